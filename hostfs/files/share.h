/* Enforces sharing modes and locks, between an instance's handles and with other processes. */
#ifndef HOSTFS_FILES_SHARE_H
#define HOSTFS_FILES_SHARE_H

#include "hostfs/files/file.h"

/* Checks a handle that has just joined its file against all others, and publishes its mode. One
 * that `replaces` the file is checked as a writer, whatever its access. */
DosError share_enter (FsHandle *handle, uint8_t attributes, bool replaces);
/* Drops the mode and the locks of a handle that has just left its file. */
void share_leave (FsHandle *handle);
/* Decides again whether the file may be cached. */
void share_review (File *file);

/* Whether anyone but `handle` and its process has locked any of these bytes. */
bool share_is_locked (const FsHandle *handle, uint32_t position, uint32_t count);
/* Whether sharing is on and anyone has the file open. */
bool share_is_open (Entry *entry, const Info *info);

void share_visit_locks (const FsHandle *handle,
                        void (*visit) (uint32_t position, uint32_t count, uint16_t process,
                                       void *context),
                        void *context);

#endif
