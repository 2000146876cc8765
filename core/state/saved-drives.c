/* Saves and loads drives and their letters.
 *
 * The host mounts its drives, and a load leaves them mounted. It replaces only those that the guest
 * has made: the drives of block drivers, and shares, which must be ones that the host has
 * declared. */
#include <string.h>

#include "core/disks/mount.h"
#include "core/state/snapshot.h"

enum
{
  SHARE_NAME_LIMIT = 128
};

#define ROWS_OF Letter
const SavedRow letter_rows[] = {
  TEXT ("path", path),
  NUMBER ("root", root),
  NUMBER ("flags", flags),
  NUMBER ("drive", drive),
  FLAG ("is-remote", is_remote),
  FLAG ("has-foreign-dpb", has_foreign_dpb),
  BYTES ("dpb", dpb),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedDrive
const SavedRow drive_rows[] = {
  BLOB ("folders", fs.listings, INT32_MAX),
  NUMBER ("last-folder", fs.last_listing),
  BLOB ("former-disks", fs.former_disks, INT32_MAX),
  FLAG ("has-label", fs.has_label),
  BYTES ("label", fs.label),
  NUMBER ("label-stamp", fs.label_stamp),
  FLAG ("has-serial", fs.has_serial),
  NUMBER ("serial", fs.serial),
  BYTES ("boot-label", fs.boot_label),
  STRING ("share", share, SHARE_NAME_LIMIT),
  NUMBER ("user-value", user_value),
  POINTER ("unit", unit, unit_rows),
  END_OF_ROWS,
};
#undef ROWS_OF

void
drives_save (const Dos *dos, Snapshot *snapshot)
{
  for (uint8_t index = 0; index < DRIVE_COUNT; index++)
    {
      const Drive *drive = &dos->drives[index];

      if (!drive->fs)
        continue;

      SavedDrive *saved = snapshot->drives[index] = g_new0 (SavedDrive, 1);

      fs_save_drive (drive->fs, &saved->fs);
      saved->share = g_strdup (drive->share);
      saved->user_value = drive->user_value;
      saved->unit = drive->unit ? unit_save (drive) : NULL;
    }
}

/* It must be one that cds_load could have given. */
static bool
letter_is_valid (const Letter *letter)
{
  if (letter->drive >= DRIVE_COUNT && !letter->has_foreign_dpb)
    return false;
  return !letter->flags
         || (letter->root >= ROOT_LENGTH && letter->root <= strlen (letter->path)
             && (letter->is_remote || g_str_has_prefix (letter->path + 1, ":\\")));
}

bool
drives_are_valid (const Snapshot *snapshot)
{
  for (uint8_t index = 0; index < DRIVE_COUNT; index++)
    {
      const SavedDrive *saved = snapshot->drives[index];

      if (!letter_is_valid (&snapshot->dos->letters[index])
          || (saved && !fs_saved_drive_is_valid (&saved->fs))
          || (saved && saved->unit && !unit_is_valid (saved->unit)))
        return false;
    }
  return true;
}

bool
drive_is_as_saved (const Dos *dos, const Snapshot *snapshot, uint8_t index)
{
  const Drive *drive = &dos->drives[index];
  const SavedDrive *saved = snapshot->drives[index];

  return saved && drive->fs && !saved->unit == !drive->unit
         && g_strcmp0 (saved->share, drive->share) == 0;
}

void
drives_load (Dos *dos, const Snapshot *snapshot)
{
  for (uint8_t index = 0; index < DRIVE_COUNT; index++)
    {
      const SavedDrive *saved = snapshot->drives[index];
      Drive *drive = &dos->drives[index];

      if (drive->unit || (drive->share && !drive_is_as_saved (dos, snapshot, index)))
        drive_unmount (dos, index);
      if (saved && saved->unit && !drive->fs)
        *drive = unit_load (dos, saved->unit);
      else if (saved && saved->share && !drive->fs)
        network_attach (dos, index, saved->share);
      if (!drive_is_as_saved (dos, snapshot, index))
        continue;
      drive->user_value = saved->user_value;
      fs_restore_drive (drive->fs, &saved->fs);
    }
}

/* The letter of a drive that has come or gone since the save is made to say so. */
void
drives_reconcile (Dos *dos, const Snapshot *snapshot, GPtrArray *losses)
{
  for (uint8_t index = 0; index < DRIVE_COUNT; index++)
    {
      const Drive drive = dos->drives[index];

      if (drive_is_as_saved (dos, snapshot, index) || (!drive.fs && !snapshot->drives[index]))
        continue;
      if (snapshot->drives[index])
        g_ptr_array_add (losses, g_strdup_printf (drive.fs ? "drive %c: is another drive now"
                                                           : "drive %c: is not mounted",
                                                  'A' + index));
      drive_attach (dos, index, &drive);
    }
}
