/* Giving a drive its letter, and taking it away. */
#include "core/disks/mount.h"

#include "core/dos.h"
#include "core/system/tables.h"

bool
drive_mount (Dos *dos, uint8_t drive, const char *host_path, const char *options, GError **error)
{
  if (!dos->fs)
    dos->fs = fs_new (dos->codepage, dos->share);
  dos->drives[drive] = (Drive){ .fs = fs_mount (dos->fs, host_path, options, error),
                                .directory = { (char) ('A' + drive), ':', '\\' } };
  tables_update (dos);
  return dos->drives[drive].fs;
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
  dos->drives[drive] = (Drive){ 0 };
  tables_update (dos);
}
