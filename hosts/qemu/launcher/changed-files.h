/* Copies a drive's files to a scratch disk, and what has changed there back. Below, `drives`
 * reaches the user's drives and `disks` the scratch disks; a drive has the same letter in both. */
#ifndef HOSTS_QEMU_LAUNCHER_CHANGED_FILES_H
#define HOSTS_QEMU_LAUNCHER_CHANGED_FILES_H

#include "hosts/qemu/launcher/dos-file-access.h"

typedef struct ChangedFiles ChangedFiles;

ChangedFiles *changed_files_new (DosFileAccess *drives, char letter, GError **error);
void changed_files_free (ChangedFiles *changes);

/* How many bytes it takes up on a disk, at the most. */
uint64_t changed_files_disk_size (const ChangedFiles *changes);
gboolean changed_files_copy_to_disk (ChangedFiles *changes, DosFileAccess *drives,
                                     DosFileAccess *disks, GError **error);
/* Touches only what is no longer on the disk as it was loaded. */
gboolean changed_files_copy_back (const ChangedFiles *changes, DosFileAccess *disks,
                                  DosFileAccess *drives, GError **error);

#endif
