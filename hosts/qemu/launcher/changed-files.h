/* A drive's files on their way to a scratch disk, and what has changed on its way back. The drive
 * has the same letter for both porters. */
#ifndef HOSTS_QEMU_LAUNCHER_CHANGED_FILES_H
#define HOSTS_QEMU_LAUNCHER_CHANGED_FILES_H

#include "hosts/qemu/launcher/dos-file-access.h"

typedef struct Cargo Cargo;

Cargo *cargo_new (Porter *drives, char letter, GError **error);
void cargo_free (Cargo *cargo);

/* How many bytes it takes up on a disk, at the most. */
uint64_t cargo_size (const Cargo *cargo);
gboolean cargo_load (Cargo *cargo, Porter *drives, Porter *disks, GError **error);
/* Touches only what is no longer on the disk as it was loaded. */
gboolean cargo_return (const Cargo *cargo, Porter *disks, Porter *drives, GError **error);

#endif
