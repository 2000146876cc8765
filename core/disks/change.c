/* Changes the disk in a drive, or withdraws the drive, while files are open on it. */
#include "core/disks/change.h"

#include <string.h>

#include "core/disks/mount.h"
#include "core/dos.h"
#include "core/tables/cds.h"
#include "core/tables/lists.h"

bool
drive_has_letter (const Dos *dos, uint8_t drive)
{
  return drive_exists (dos, drive) && dos->drives[drive].flags;
}

/* An alias in a current directory is the last disk's. This disk may have another for that name. As
 * on DOS, a directory that it lacks becomes the root. */
static void
check_directory (Dos *dos, uint8_t number, Letter *letter)
{
  char path[FS_PATH_SIZE];
  char *on_drive = letter->path + ROOT_LENGTH;
  /* The directory that SUBST has made the root, and its separator, cannot change. */
  const size_t substituted
      = letter->root > ROOT_LENGTH ? (size_t) letter->root - ROOT_LENGTH + 1 : 0;
  const DosError error = fs_find_directory_again (dos->drives[letter->drive].fs, on_drive, path);

  if (error ? error != DOS_ERROR_PATH_NOT_FOUND : strcmp (path, on_drive) == 0)
    return;
  if (error || strlen (path) >= DIRECTORY_SIZE - ROOT_LENGTH
      || strncmp (path, on_drive, substituted) != 0)
    letter->path[letter->root] = '\0';
  else
    g_strlcpy (on_drive, path, DIRECTORY_SIZE - ROOT_LENGTH);
  cds_set_directory (dos, number, letter->path);
}

static void
check_directories (Dos *dos, uint8_t drive)
{
  for (uint8_t number = 0; number < DRIVE_COUNT; number++)
    {
      Letter letter;

      if (letter_load (dos, number, &letter) && !letter.is_remote && letter.drive == drive
          && letter.path[letter.root])
        check_directory (dos, number, &letter);
    }
}

static FsDrive *
swap (Dos *dos, uint8_t drive, FsDrive *disk)
{
  Drive *state = &dos->drives[drive];

  g_clear_pointer (&state->share, g_free);
  if (state->fs)
    state->fs = fs_change_disk (state->fs, disk);
  else
    state->fs = disk ? disk : fs_mount_nothing (dos_file_system (dos));
  fs_set_letter (state->fs, (char) ('A' + drive));
  return state->fs;
}

void
drive_insert (Dos *dos, uint8_t drive, FsDrive *disk)
{
  FsDrive *fs = swap (dos, drive, disk);
  const uint16_t flags = LETTER_PHYSICAL | (fs_is_cdrom (fs) ? LETTER_NETWORK | LETTER_CDROM : 0);

  if (flags != dos->drives[drive].flags)
    {
      drive_attach (dos, drive, &(Drive){ .fs = fs, .flags = flags });
      return;
    }
  tables_update_drive (dos, drive);
  check_directories (dos, drive);
}

void
drive_withdraw (Dos *dos, uint8_t drive)
{
  FsDrive *empty = swap (dos, drive, NULL);

  if (fs_has_open_files (empty))
    drive_attach (dos, drive, &(Drive){ .fs = empty });
  else
    drive_unmount (dos, drive);
}
