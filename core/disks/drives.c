/* Drive letters and their current directories. */
#include "core/disks/drives.h"

#include <string.h>

#include "core/dos.h"

enum
{
  FEWEST_DRIVES = 5
};

bool
drive_exists (const Dos *dos, uint8_t drive)
{
  return drive < DRIVE_COUNT && dos->drives[drive].fs;
}

uint8_t
drive_current (const Dos *dos)
{
  return guest_byte (&dos->guest, SDA_FIELD (dos, drive));
}

void
drive_select (Dos *dos, uint8_t drive)
{
  if (drive_exists (dos, drive))
    guest_set_byte (&dos->guest, SDA_FIELD (dos, drive), drive);
}

DosError
drive_numbered (const Dos *dos, uint8_t number, uint8_t *drive)
{
  *drive = number ? (uint8_t) (number - 1) : drive_current (dos);
  return drive_exists (dos, *drive) ? DOS_OK : DOS_ERROR_INVALID_DRIVE;
}

bool
drive_is_at (const Dos *dos, const char *path)
{
  const uint8_t drive = (uint8_t) (path[0] - 'A');

  return drive_exists (dos, drive) && strcmp (dos->drives[drive].directory, path) == 0;
}

void
dos_write_back (Dos *dos)
{
  output_flush (dos);
  if (dos->fs)
    fs_flush (dos->fs);
}

DosError
dos_reset_disks (Dos *dos, Registers *r G_GNUC_UNUSED)
{
  dos_write_back (dos);
  return DOS_OK;
}

DosError
dos_reset_drive (Dos *dos, Registers *r)
{
  return dos_reset_disks (dos, r);
}

DosError
dos_select_drive (Dos *dos, Registers *r)
{
  drive_select (dos, r->dl);
  r->al = has_quirk (dos, QUIRK_FIVE_DRIVES) ? FEWEST_DRIVES : DRIVE_COUNT;
  return DOS_OK;
}

DosError
dos_get_drive (Dos *dos, Registers *r)
{
  r->al = drive_current (dos);
  return DOS_OK;
}

DosError
dos_get_boot_drive (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->dl = DRIVE_C + 1;
  return DOS_OK;
}
