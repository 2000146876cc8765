/* Changing the disk in a drive. Files that are open on it stay open, and wait for it. */
#ifndef CORE_DISKS_CHANGE_H
#define CORE_DISKS_CHANGE_H

#include "core/disks/drive-letters.h"

/* Puts a disk in a drive, which is made if need be; with NULL it is left empty. */
void drive_insert (Dos *dos, uint8_t drive, FsDrive *disk);
/* Takes the disk and the letter away. */
void drive_withdraw (Dos *dos, uint8_t drive);
/* False also for a drive that has been withdrawn, and is kept only for its open files. */
bool drive_has_letter (const Dos *dos, uint8_t drive);

#endif
