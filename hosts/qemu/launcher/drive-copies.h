/* The scratch hard disks of a boot: copies of the drives from C: on, whose changes go back. */
#ifndef HOSTS_QEMU_LAUNCHER_DRIVE_COPIES_H
#define HOSTS_QEMU_LAUNCHER_DRIVE_COPIES_H

#include "hosts/qemu/launcher/dos-file-access.h"
#include "hosts/qemu/launcher/scratch-disks.h"

enum
{
  FIRST_COPIED_DRIVE = 'C'
};

typedef struct DriveCopies DriveCopies;

/* Borrows `drives` until it is freed. */
DriveCopies *drive_copies_new (DosFileAccess *drives, guint count, GError **error);
void drive_copies_free (DriveCopies *copies);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DriveCopies, drive_copies_free)

const ScratchDisk *drive_copies_disk (const DriveCopies *copies, guint index);

/* Copies the changes back, if the program `has_ended` and no disk is damaged. A disk with changes
 * that its drive then lacks is saved in a file. Returns the lines that tell the user of that: none
 * if all is well. */
GStrv drive_copies_finish (DriveCopies *copies, gboolean has_ended);

#endif
