/* Finds the drive behind a letter, and answers the calls that select, reset and disable drives:
 * 0Dh, 0Eh, 19h, 5F07h and 5F08h. */
#include "core/disks/drive-letters.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/tables/cds.h"

enum
{
  FEWEST_DRIVES = 5
};

bool
letter_load (const Dos *dos, uint8_t letter, Letter *state)
{
  cds_load (dos, letter, state);
  if (state->flags & LETTER_JOINED)
    *state = (Letter){ 0 };
  return state->flags;
}

bool
letter_exists (const Dos *dos, uint8_t letter)
{
  Letter state;

  return letter_load (dos, letter, &state);
}

uint8_t
letter_current (const Dos *dos)
{
  return guest_byte (&dos->guest, SDA_FIELD (dos, drive));
}

void
letter_select (Dos *dos, uint8_t letter)
{
  if (letter_exists (dos, letter))
    guest_set_byte (&dos->guest, SDA_FIELD (dos, drive), letter);
}

DosError
letter_numbered (const Dos *dos, uint8_t number, uint8_t *letter)
{
  *letter = number ? (uint8_t) (number - 1) : letter_current (dos);
  return letter_exists (dos, *letter) ? DOS_OK : DOS_ERROR_INVALID_DRIVE;
}

DosError
drive_numbered (Dos *dos, uint8_t number, uint8_t *drive)
{
  Letter state;
  const bool exists
      = letter_load (dos, number ? (uint8_t) (number - 1) : letter_current (dos), &state);

  *drive = state.drive;
  return exists && !state.is_remote && block_make_ready (dos, &state) ? DOS_OK
                                                                      : DOS_ERROR_INVALID_DRIVE;
}

bool
letter_is_at (const Dos *dos, const char *path)
{
  Letter state;

  for (uint8_t letter = 0; letter < DRIVE_COUNT; letter++)
    {
      cds_load (dos, letter, &state);
      if (state.flags && strcmp (state.path, path) == 0)
        return true;
    }
  return false;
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
  if (dos->guest_calls.has_redirector)
    defer_call (dos, DEFERRED_FLUSH_REMOTE, dos->kernel.sda, 0);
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
  letter_select (dos, r->dl);
  r->al = has_quirk (dos, QUIRK_FIVE_DRIVES) ? FEWEST_DRIVES : DRIVE_COUNT;
  return DOS_OK;
}

DosError
dos_get_drive (Dos *dos, Registers *r)
{
  r->al = letter_current (dos);
  return DOS_OK;
}

DosError
dos_get_boot_drive (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->dl = DRIVE_C + 1;
  return DOS_OK;
}

/* 5F07h and 5F08h. The drive stays mounted, with its files open. */
DosError
dos_enable_drive (Dos *dos, Registers *r)
{
  if (!drive_exists (dos, r->dl))
    return DOS_ERROR_INVALID_DRIVE;
  if (!letter_exists (dos, r->dl))
    cds_reset (dos, r->dl, dos->drives[r->dl].flags);
  return DOS_OK;
}

DosError
dos_disable_drive (Dos *dos, Registers *r)
{
  if (!drive_exists (dos, r->dl))
    return DOS_ERROR_INVALID_DRIVE;
  cds_reset (dos, r->dl, 0);
  return DOS_OK;
}
