/* Instances and drives: mounting with its options, and the calls on a drive as a whole. */
#include <string.h>
#include <sys/stat.h>

#include "hostfs/directory/directory.h"
#include "hostfs/empty/empty.h"
#include "hostfs/fat/fat.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/listing.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/os/stamp.h"
#include "hostfs/refusal.h"
#include "hostfs/supplied/supplied.h"

Fs *
fs_new (const Codepage *codepage, bool share)
{
  Fs *fs = g_new (Fs, 1);

  *fs = (Fs){ .codepage = codepage,
              .share = share,
              .eviction_interval = EVICTION_INTERVAL,
              .cached_names_max = CACHED_NAMES_MAX };
  fs_new_epoch (fs);
  return fs;
}

void
fs_free (Fs *fs)
{
  if (fs)
    cache_free_spare_blocks (fs);
  g_free (fs);
}

void
fs_tick (Fs *fs)
{
  cache_free_spare_blocks (fs); /* those that nothing has wanted since the last tick */
  for (const GList *link = fs->files.head; link; link = link->next)
    {
      cache_forget (link->data);
      share_review (link->data);
    }
  fs_new_epoch (fs);
  for (const GList *link = fs->drives.head; link; link = link->next)
    {
      FsDrive *drive = link->data;
      if (drive->backend->tick)
        drive->backend->tick (drive);
    }
}

/* ---- Mounting ---- */

static const char *
value_of (const char *option, const char *key)
{
  return g_str_has_prefix (option, key) && option[strlen (key)] ? option + strlen (key) : NULL;
}

static bool
parse_option (const Fs *fs, char *option, DriveOptions *options, GError **error)
{
  const char *label = value_of (option, "label=");
  const char *partition = value_of (option, "partition=");
  guint64 number = 0;

  if (strcmp (option, "ro") == 0)
    options->read_only = true;
  else if (strcmp (option, "cdrom") == 0)
    options->read_only = options->is_cdrom = true;
  else if (strcmp (option, "follow-links") == 0)
    options->follow_links = true;
  else if (strcmp (option, "long-names") == 0)
    options->long_names = true;
  else if (strcmp (option, "case=lower") == 0 || strcmp (option, "case=upper") == 0)
    options->upper_case = strcmp (option, "case=upper") == 0;
  else if (value_of (option, "overlay="))
    options->overlay = strchr (option, '=') + 1;
  else if (partition && g_ascii_string_to_unsigned (partition, 10, 1, UINT8_MAX, &number, NULL))
    options->partition = (unsigned) number;
  else if (partition)
    return refuse (error, options->path, "partition '%s' is not a number from 1 to 255", partition);
  else if (label && name_parse_label (fs->codepage, label, options->label))
    options->has_label = true;
  else if (label)
    return refuse (error, options->path,
                   "label '%s' is not up to 11 characters that DOS allows in a name", label);
  else if (*option)
    return refuse (error, options->path,
                   "unknown drive option '%s' (known: ro, cdrom, overlay=DIR, label=NAME, "
                   "case=lower, case=upper, long-names, follow-links, partition=N)",
                   option);
  return true;
}

/* `options` points into the list that is returned. NULL on failure. */
static GStrv
parse_options (const Fs *fs, const char *text, DriveOptions *options, GError **error)
{
  g_auto (GStrv) list = g_strsplit (text ? text : "", ",", -1);

  for (char **option = list; *option; option++)
    if (!parse_option (fs, *option, options, error))
      return NULL;
  return g_steal_pointer (&list);
}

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
  drive->listings = g_hash_table_new (NULL, NULL);
  drive->root = listing_new (drive, NULL);
  return drive;
}

static FsDrive *
drive_on_image (const DriveOptions *options, GError **error)
{
  DriveOptions of_file = *options;

  of_file.read_only |= options->overlay != NULL;

  FsDevice *device = file_device_new (&of_file, error);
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

/* `overlay` may be NULL. */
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
  g_auto (GStrv) list = parse_options (fs, options, &parsed, error);

  return list ? mount_path (fs, &parsed, error) : NULL;
}

/* One of `files`, `disk` and `device` is given. It is not touched unless all is well. */
static FsDrive *
mount_given (Fs *fs, const DosplugFiles *files, const DosplugDisk *disk, FsDevice *device,
             const char *options, GError **error)
{
  DriveOptions parsed = { .path = "the disk" };
  g_auto (GStrv) list = parse_options (fs, options, &parsed, error);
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
  drive->backend->unmount (drive);
  fs_unmount (lower);
}

FsDrive *
fs_change_disk (FsDrive *old, FsDrive *next)
{
  if (!next)
    {
      next = fs_mount_nothing (old->fs);
      next->is_cdrom = old->is_cdrom;
    }

  /* No search on the old disk may name a directory of the new one. */
  listing_free (next->root);
  next->last_listing_id = old->last_listing_id;
  next->root = listing_new (next, NULL);

  handles_change_disk (old, next);
  fs_unmount (old);
  return next;
}

/* ---- Whole drives ---- */

FsDiskName
fs_wanted_disk (const FsDrive *drive)
{
  return drive->wanted;
}

DosError
fs_volume (FsDrive *drive, FsVolume *volume)
{
  cache_flush_before_allocating (drive);
  *volume = (FsVolume){ .sector_size = FS_SECTOR_SIZE, .is_read_only = drive->read_only };
  return drive->backend->volume (drive, volume);
}

bool
fs_is_cdrom (const FsDrive *drive)
{
  return drive->is_cdrom;
}

DosError
fs_set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE])
{
  return drive->read_only ? DOS_ERROR_ACCESS_DENIED
                          : drive->backend->set_serial (drive, serial, label);
}

DosError
fs_set_label (FsDrive *drive, const char *label, FsStamp stamp)
{
  if (drive->read_only)
    return DOS_ERROR_ACCESS_DENIED;
  stamp = stamp_resolve (stamp);

  DosError error
      = drive->backend->set_label ? drive->backend->set_label (drive, label, stamp) : DOS_OK;
  if (error)
    return error;
  drive->has_label = label != NULL;
  drive->label_attributes = FS_VOLUME | FS_ARCHIVE;
  drive->label_stamp = stamp;
  if (label)
    memcpy (drive->label, label, FS_NAME_SIZE);
  return DOS_OK;
}

DosError
fs_read_sectors (FsDrive *drive, uint32_t first, uint32_t count, void *data)
{
  if (!drive->backend->read_sectors)
    return DOS_ERROR_NOT_SUPPORTED;
  fs_flush (drive->fs);
  return drive->backend->read_sectors (drive, first, count, data);
}

DosError
fs_write_sectors (FsDrive *drive, uint32_t first, uint32_t count, const void *data)
{
  if (!drive->backend->write_sectors)
    return DOS_ERROR_NOT_SUPPORTED;
  if (drive->read_only)
    return DOS_ERROR_WRITE_PROTECT;
  fs_tick (drive->fs); /* what is cached of any file may be about to change */
  return drive->backend->write_sectors (drive, first, count, data);
}

DosError
fs_reload (FsDrive *drive, const uint8_t parameters[FS_PARAMETERS_SIZE])
{
  if (drive->lower)
    return fs_reload (drive->lower, parameters);
  if (!drive->backend->reload)
    return DOS_ERROR_NOT_SUPPORTED;
  fs_tick (drive->fs);
  drive->backend->reload (drive, parameters);
  return DOS_OK;
}
