/* Implements `mount` and the drive extension, which adds the host's own drives and changes
 * disks. */
#include "plugin/drive.h"

#include <string.h>

#include "core/disks/change.h"
#include "hostfs/device.h"
#include "plugin/instance.h"

enum
{
  SECTOR_SIZE_MIN = 128,
  SECTOR_SIZE_MAX = 8192
};

/* Sets the message if the letter is not the host's to use. */
static bool
take_letter (Dosplug *instance, char letter, uint8_t *drive)
{
  *drive = (uint8_t) (g_ascii_toupper (letter) - 'A');
  if (*drive >= DRIVE_COUNT)
    instance_fail (instance, DOSPLUG_ERROR_INVALID, "a drive needs a letter from A to Z");
  else if (instance->dos.drives[*drive].unit)
    instance_fail (instance, DOSPLUG_ERROR_INVALID,
                   "drive %c: belongs to a driver that the guest has loaded", 'A' + *drive);
  else
    return true;
  return false;
}

/* `error` is set if there is no `disk`. */
static DosplugStatus
insert (Dosplug *instance, uint8_t drive, FsDrive *disk, GError **error)
{
  DosplugStatus status = DOSPLUG_ERROR_IO;

  if (disk)
    {
      drive_insert (&instance->dos, drive, disk);
      return DOSPLUG_OK;
    }
  if (g_error_matches (*error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
    status = DOSPLUG_ERROR_NOT_FOUND;
  else if (g_error_matches (*error, G_FILE_ERROR, G_FILE_ERROR_INVAL))
    status = DOSPLUG_ERROR_INVALID;
  return instance_fail (instance, status, "drive %c: %s", 'A' + drive, (*error)->message);
}

static DosplugStatus
insert_path (Dosplug *instance, char letter, const char *path, const char *options)
{
  g_autoptr (GError) error = NULL;
  uint8_t drive;

  if (!path)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID,
                          "a drive needs a letter from A to Z and a path");
  if (!take_letter (instance, letter, &drive))
    return DOSPLUG_ERROR_INVALID;
  return insert (instance, drive,
                 fs_mount (dos_file_system (&instance->dos), path, options, &error), &error);
}

DosplugStatus
drive_mount (Dosplug *instance, char letter, const char *path, const char *options)
{
  const uint8_t drive = (uint8_t) (g_ascii_toupper (letter) - 'A');

  if (drive_has_letter (&instance->dos, drive))
    return instance_fail (instance, DOSPLUG_ERROR_INVALID, "drive %c: is mapped twice",
                          'A' + drive);
  return insert_path (instance, letter, path, options);
}

static bool
files_are_valid (const DosplugFiles *files)
{
  const int writers
      = !!files->make + !!files->write + !!files->resize + !!files->remove + !!files->rename;

  return files->list && files->describe && files->open && files->read && files->close
         && (writers == 0 || writers == 5);
}

static DosplugStatus
insert_files (Dosplug *instance, char letter, const DosplugFiles *files, const char *options)
{
  g_autoptr (GError) error = NULL;
  DosplugFiles known = { 0 };
  uint8_t drive;

  if (files)
    memcpy (&known, files, MIN (files->size, sizeof known));
  if (!files_are_valid (&known))
    return instance_fail (instance, DOSPLUG_ERROR_INVALID,
                          "a drive by files needs its size, list, describe, open, read and close, "
                          "and all or none of make, write, resize, remove and rename");
  if (!take_letter (instance, letter, &drive))
    return DOSPLUG_ERROR_INVALID;
  return insert (instance, drive,
                 fs_mount_files (dos_file_system (&instance->dos), &known, options, &error),
                 &error);
}

static DosplugStatus
insert_disk (Dosplug *instance, char letter, const DosplugDisk *disk, const char *options)
{
  g_autoptr (GError) error = NULL;
  DosplugDisk known = { 0 };
  uint8_t drive;

  if (disk)
    memcpy (&known, disk, MIN (disk->size, sizeof known));
  if (!known.read || known.sector_size < SECTOR_SIZE_MIN || known.sector_size > SECTOR_SIZE_MAX
      || (known.sector_size & (known.sector_size - 1)))
    return instance_fail (instance, DOSPLUG_ERROR_INVALID,
                          "a drive by sectors needs its size, read, and a sector size that is a "
                          "power of two from 128 to 8192");
  if (!take_letter (instance, letter, &drive))
    return DOSPLUG_ERROR_INVALID;
  return insert (instance, drive,
                 fs_mount_disk (dos_file_system (&instance->dos), &known, options, &error), &error);
}

static DosplugStatus
eject (Dosplug *instance, char letter)
{
  uint8_t drive;

  if (!take_letter (instance, letter, &drive))
    return DOSPLUG_ERROR_INVALID;
  drive_insert (&instance->dos, drive, NULL);
  return DOSPLUG_OK;
}

static DosplugStatus
find_drive (Dosplug *instance, char letter, uint8_t *drive)
{
  if (!take_letter (instance, letter, drive))
    return DOSPLUG_ERROR_INVALID;
  if (!drive_has_letter (&instance->dos, *drive))
    return instance_fail (instance, DOSPLUG_ERROR_NOT_FOUND, "there is no drive %c:", 'A' + *drive);
  return DOSPLUG_OK;
}

static DosplugStatus
unmount (Dosplug *instance, char letter)
{
  uint8_t drive;
  const DosplugStatus status = find_drive (instance, letter, &drive);

  if (status == DOSPLUG_OK)
    drive_withdraw (&instance->dos, drive);
  return status;
}

static DosplugStatus
changed (Dosplug *instance, char letter)
{
  uint8_t drive;
  const DosplugStatus status = find_drive (instance, letter, &drive);

  if (status == DOSPLUG_OK)
    fs_reload (instance->dos.drives[drive].fs, NULL);
  return status;
}

const DosplugDriveApi plugin_drive_api = {
  .size = sizeof plugin_drive_api,
  .insert_path = insert_path,
  .insert_files = insert_files,
  .insert_disk = insert_disk,
  .eject = eject,
  .unmount = unmount,
  .changed = changed,
};
