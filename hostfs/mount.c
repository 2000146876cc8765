/* Mounts and unmounts drives, choosing the backend for each. */
#include <string.h>
#include <sys/stat.h>

#include "hostfs/directory/directory.h"
#include "hostfs/empty/empty.h"
#include "hostfs/fat/fat.h"
#include "hostfs/instance.h"
#include "hostfs/names/listing.h"
#include "hostfs/os/stamp.h"
#include "hostfs/refusal.h"
#include "hostfs/supplied/supplied.h"

/* Gives a backend's new drive what all drives have. */
static FsDrive *
init_drive (Fs *fs, FsDrive *drive, const DriveOptions *options)
{
  drive->fs = fs;
  drive->read_only |= options->read_only;
  drive->is_cdrom = options->is_cdrom;
  drive->spells_in_capitals = options->upper_case;
  drive->makes_long_names = options->long_names;
  drive->has_label = options->has_label;
  memcpy (drive->label, options->label, FS_NAME_SIZE);
  drive->label_attributes = FS_VOLUME | FS_ARCHIVE;
  drive->label_stamp = STAMP_FIRST;
  drive->next_eviction = SIZE_MAX;
  drive->former_disks = g_string_new (NULL);
  drive->listings = g_hash_table_new (NULL, NULL);
  drive->root = listing_new (drive, NULL);
  return drive;
}

static FsDrive *
drive_on_image (const DriveOptions *options, GError **error)
{
  const bool read_only = options->read_only || options->overlay;

  FsDevice *device = file_device_new (options->path, read_only, error);
  FsDrive *drive = device ? fat_drive_new (device, options) : NULL;
  const char *fault = drive ? fat_drive_examine (drive) : NULL;
  if (!fault)
    return drive;
  refuse (error, options->path, "%snot a usable FAT image: %s",
          options->overlay ? "an overlay needs a directory or a disk as its base; " : "", fault);
  drive->backend->unmount (drive);
  return NULL;
}

/* Makes the overlay that the options ask for, if they do, to go on a drive that is no directory. */
static bool
prepare_overlay (const DriveOptions *options, FsDrive **overlay, GError **error)
{
  *overlay = options->overlay ? overlay_drive_new (options, true, error) : NULL;
  return *overlay || !options->overlay;
}

/* Adds a drive to the instance, beneath `overlay` unless that is NULL. Returns the topmost. */
static FsDrive *
install (Fs *fs, FsDrive *drive, FsDrive *overlay, const DriveOptions *options)
{
  init_drive (fs, drive, options);
  if (overlay)
    {
      overlay->lower = drive;
      drive = init_drive (fs, overlay, options);
    }
  g_queue_push_tail (&fs->drives, drive);
  return drive;
}

static FsDrive *
mount_path (Fs *fs, const DriveOptions *options, GError **error)
{
  FsDrive *drive = NULL, *overlay = NULL;
  struct stat status;

  if (stat (options->path, &status) != 0)
    refuse_from_errno (error, options->path);
  else if (S_ISDIR (status.st_mode) && options->partition)
    refuse (error, options->path, "a directory has no partitions");
  else if (S_ISDIR (status.st_mode))
    drive = options->overlay ? overlay_drive_new (options, false, error)
                             : directory_drive_new (options, error);
  else if (!S_ISREG (status.st_mode))
    refuse (error, options->path, "neither a directory nor a disk image file");
  else if ((drive = drive_on_image (options, error)) && !prepare_overlay (options, &overlay, error))
    {
      drive->backend->unmount (drive);
      return NULL;
    }
  return drive ? install (fs, drive, overlay, options) : NULL;
}

FsDrive *
fs_mount (Fs *fs, const char *os_path, const char *options, GError **error)
{
  DriveOptions parsed = { .path = os_path };
  g_auto (GStrv) list = drive_options_parse (fs, options, &parsed, error);

  return list ? mount_path (fs, &parsed, error) : NULL;
}

/* One of `files`, `disk` and `device` is given. It is not used unless the mount succeeds. */
static FsDrive *
mount_given (Fs *fs, const DosplugFiles *files, const DosplugDisk *disk, FsDevice *device,
             const char *options, GError **error)
{
  DriveOptions parsed = { .path = "the disk" };
  g_auto (GStrv) list = drive_options_parse (fs, options, &parsed, error);
  FsDrive *overlay = NULL;

  if (!list || !prepare_overlay (&parsed, &overlay, error))
    return NULL;

  FsDrive *drive = files ? supplied_drive_new (files, &parsed)
                         : fat_drive_new (disk ? supplied_device_new (disk) : device, &parsed);
  return install (fs, drive, overlay, &parsed);
}

FsDrive *
fs_mount_files (Fs *fs, const DosplugFiles *files, const char *options, GError **error)
{
  return mount_given (fs, files, NULL, NULL, options, error);
}

FsDrive *
fs_mount_disk (Fs *fs, const DosplugDisk *disk, const char *options, GError **error)
{
  return mount_given (fs, NULL, disk, NULL, options, error);
}

FsDrive *
fs_mount_device (Fs *fs, FsDevice *device, const char *options, GError **error)
{
  FsDrive *drive = mount_given (fs, NULL, NULL, device, options, error);

  if (!drive)
    device->close (device);
  return drive;
}

FsDrive *
fs_mount_nothing (Fs *fs)
{
  return install (fs, empty_drive_new (), NULL, &(DriveOptions){ 0 });
}

void
fs_unmount (FsDrive *drive)
{
  if (!drive)
    return;

  FsDrive *lower = drive->lower;
  g_queue_remove (&drive->fs->drives, drive);
  listing_free (drive->root);
  g_hash_table_unref (drive->listings);
  g_string_free (drive->former_disks, TRUE);
  drive->backend->unmount (drive);
  fs_unmount (lower);
}
