/* Makes on the user's drives the changes that a program made on the scratch disks. */
#ifndef HOSTS_QEMU_LAUNCHER_COPY_BACK_H
#define HOSTS_QEMU_LAUNCHER_COPY_BACK_H

#include "hosts/qemu/launcher/changed-files.h"

/* `changes` are those of all the disks. `drives` must be the mount from which the disks were
 * filled, since the names on them are its aliases. Each change that cannot be made gets a
 * `failure`. */
void copy_back (DosFileAccess *drives, GPtrArray *changes);

#endif
