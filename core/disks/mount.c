/* Gives a drive its letter, and takes it away. */
#include "core/disks/mount.h"

#include "core/dos.h"
#include "core/tables/cds.h"
#include "core/tables/lists.h"

void
drive_attach (Dos *dos, uint8_t drive, const Drive *how)
{
  dos->drives[drive] = *how;
  if (how->fs)
    fs_set_letter (how->fs, (char) ('A' + drive));
  tables_update_drive (dos, drive);
  cds_reset (dos, drive, how->flags);
}

void
drive_unmount (Dos *dos, uint8_t drive)
{
  if (!drive_exists (dos, drive))
    return;
  fcb_close_drive (dos, drive);
  file_table_close_drive (dos, drive);
  fs_unmount (dos->drives[drive].fs);
  g_free (dos->drives[drive].share);
  drive_attach (dos, drive, &(Drive){ 0 });
}
