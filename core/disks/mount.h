/* Giving a drive its letter, and taking it away. */
#ifndef CORE_DISKS_MOUNT_H
#define CORE_DISKS_MOUNT_H

#include "core/disks/drive-letters.h"

/* Drives count from 0 for A:. The letter must be free. */
void drive_attach (Dos *dos, uint8_t drive, const Drive *how);
/* Closes its files too. */
void drive_unmount (Dos *dos, uint8_t drive);

#endif
