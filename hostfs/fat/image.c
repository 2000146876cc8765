/* A drive that is a FAT12 or FAT16 disk image. */
#include "hostfs/fat/image.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

#include "hostfs/fat/fat.h"
#include "hostfs/instance.h"
#include "hostfs/io.h"
#include "hostfs/os/os.h"
#include "hostfs/refusal.h"

static DosError
describe (Entry *entry, Info *info)
{
  uint64_t offset;
  Slot slot;
  DosError error = image_read_entry (entry, &slot, &offset);

  if (!error)
    image_describe_slot (image_of (entry->folder), &slot, offset, info);
  return error;
}

/* The first cluster of a folder, as ".." has it. */
static DosError
cluster_of (const Folder *folder, uint16_t *cluster)
{
  Info info = { 0 };
  DosError error = folder->entry ? describe (folder->entry, &info) : DOS_OK;

  *cluster = info.cluster;
  return error;
}

static uint64_t
start_of (const FatVolume *volume, const GArray *chain)
{
  uint32_t count = 1;

  return fat_chain_locate (volume, chain, 0, &count);
}

static DosError
start_directory (const Folder *parent, GArray *chain, FsStamp stamp)
{
  FatVolume *volume = &image_of (parent)->volume;
  uint16_t above;
  DosError error = cluster_of (parent, &above);

  fat_chain_resize (volume, chain, 1);
  if (error || !chain->len)
    return error ? error : DOS_ERROR_CANNOT_MAKE;

  g_autofree Slot *slots = g_malloc0 (volume->cluster_size);
  slots[0] = slot_new (".          ", FS_DIRECTORY, stamp, fat_chain_first (chain));
  slots[1] = slot_new ("..         ", FS_DIRECTORY, stamp, above);
  error = fat_write (volume, start_of (volume, chain), slots, volume->cluster_size);
  return error ? error : fat_save_table (volume);
}

static DosError
free_chain (FatVolume *volume, GArray *chain)
{
  fat_chain_resize (volume, chain, 0);
  return fat_save_table (volume);
}

static DosError
create (Entry *draft, uint8_t attributes, FsStamp stamp, Store **store, Info *info)
{
  Image *image = image_of (draft->folder);
  g_autoptr (GArray) chain = fat_chain_new ();
  DosError error = store ? DOS_OK : start_directory (draft->folder, chain, stamp);
  Slot slot = slot_new (draft->name, attributes, stamp, fat_chain_first (chain));

  if (!error)
    error = image_write_entry (draft, &slot, NULL);
  if (error)
    {
      free_chain (&image->volume, chain);
      return error;
    }

  uint64_t offset = image_slot_offset (draft->folder, draft->position);
  draft->is_file = store != NULL;
  image_describe_slot (image, &slot, offset, info);
  return store ? image_open_slot (image, offset, store) : DOS_OK;
}

static DosError
remove_entry (Entry *entry, const Info *info)
{
  Image *image = image_of (entry->folder);
  DosError error = image_erase_entry (entry);

  if (error || image_slot_moved (image, info->id.number, 0))
    return error;

  g_autoptr (GArray) chain = fat_chain_new ();
  fat_chain_read (&image->volume, info->cluster,
                  chain); /* a damaged one goes as far as it is sound */
  return free_chain (&image->volume, chain);
}

static DosError
set_parent (const Folder *parent, uint16_t cluster)
{
  FatVolume *volume = &image_of (parent)->volume;
  g_autoptr (GArray) chain = fat_chain_new ();
  uint16_t above;
  Slot slot;

  if (fat_chain_read (volume, cluster, chain) || !chain->len || cluster_of (parent, &above))
    return DOS_OK; /* it was damaged before */

  uint64_t offset = start_of (volume, chain) + FAT_SLOT_SIZE;
  DosError error = fat_read_slot (volume, offset, &slot);
  slot.cluster = GUINT16_TO_LE (above);
  return error || slot.name[0] != '.' ? error : fat_write (volume, offset, &slot, sizeof slot);
}

static DosError
rename_entry (Entry *entry, const Info *info, Entry *draft)
{
  uint64_t offset;
  Slot slot;
  DosError error = image_read_entry (entry, &slot, &offset);

  if (!error)
    error = image_write_entry (draft, &slot, entry);
  if (error)
    return error;
  image_slot_moved (image_of (entry->folder), offset,
                    image_slot_offset (draft->folder, draft->position));
  if ((info->attributes & FS_DIRECTORY) && draft->folder != entry->folder)
    return set_parent (draft->folder, info->cluster);
  return DOS_OK;
}

/* Either may be NULL. */
static DosError
change_slot (const Entry *entry, const uint8_t *attributes, const FsStamp *stamp)
{
  uint64_t offset;
  Slot slot;
  DosError error = image_read_entry (entry, &slot, &offset);

  if (error)
    return error;
  if (attributes)
    slot.attributes = (uint8_t) ((slot.attributes & ~FS_SETTABLE) | *attributes);
  if (stamp)
    slot_set_stamp (&slot, *stamp);
  return fat_write (&image_of (entry->folder)->volume, offset, &slot, sizeof slot);
}

static DosError
set_attributes (Entry *entry, uint8_t attributes)
{
  return change_slot (entry, &attributes, NULL);
}

static DosError
set_stamp (Entry *entry, FsStamp stamp)
{
  return change_slot (entry, NULL, &stamp);
}

/* ---- The whole volume ---- */

static FatVolume *
volume_of (FsDrive *drive)
{
  return &((Image *) drive)->volume;
}

static DosError
describe_volume (FsDrive *drive, FsVolume *facts)
{
  const FatVolume *volume = volume_of (drive);

  if (!volume->table)
    return DOS_ERROR_NOT_DOS_DISK;
  *facts = volume->facts;
  facts->is_read_only = drive->read_only;
  facts->total_bytes = (uint64_t) facts->clusters * volume->cluster_size;
  facts->free_bytes = (uint64_t) facts->free_clusters * volume->cluster_size;
  return DOS_OK;
}

static DosError
set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE])
{
  return fat_set_serial (volume_of (drive), serial, label);
}

/* Each file may waste most of a cluster. */
static uint64_t
space (FsDrive *drive, unsigned files)
{
  const FatVolume *volume = volume_of (drive);

  return (uint64_t) (MAX (volume->facts.free_clusters, files) - files) * volume->cluster_size;
}

static bool
has_sectors (const FatVolume *volume, uint32_t first, uint32_t count)
{
  /* While the boot record is being rewritten, it cannot say where the volume ends. */
  uint64_t total = volume->table ? volume->facts.total_sectors
                                 : (volume->end - volume->start) / FS_SECTOR_SIZE;

  return (uint64_t) first + count <= total && count <= UINT32_MAX / FS_SECTOR_SIZE;
}

static DosError
read_sectors (FsDrive *drive, uint32_t first, uint32_t count, void *data)
{
  if (!has_sectors (volume_of (drive), first, count))
    return DOS_ERROR_SECTOR_NOT_FOUND;
  return fat_read (volume_of (drive), (uint64_t) first * FS_SECTOR_SIZE, data,
                   count * FS_SECTOR_SIZE);
}

static DosError
write_sectors (FsDrive *drive, uint32_t first, uint32_t count, const void *data)
{
  FatVolume *volume = volume_of (drive);
  uint64_t offset = (uint64_t) first * FS_SECTOR_SIZE;

  if (!has_sectors (volume, first, count))
    return DOS_ERROR_SECTOR_NOT_FOUND;

  DosError error = fat_write (volume, offset, data, count * FS_SECTOR_SIZE);
  if (!volume->table || offset < volume->root_offset)
    fat_load (volume);
  ((Image *) drive)->revision++;
  folder_doubt_all (drive);
  return error == DOS_ERROR_DISK_FULL ? DOS_ERROR_WRITE_FAULT : error;
}

/* ---- Mounting ---- */

static void
unmount (FsDrive *drive)
{
  host_close (volume_of (drive)->fd);
  g_free (volume_of (drive)->table);
  g_free (drive);
}

/* What is known of an image is kept in memory, so nobody else may write it meanwhile. */
static bool
open_image (Image *image, const DriveOptions *options, GError **error)
{
  const char *path = options->path;
  struct stat status;
  int fd = options->read_only ? -1 : open (path, O_RDWR | O_CLOEXEC | O_NONBLOCK);

  image->drive.read_only = fd < 0;
  if (fd < 0 && (options->read_only || errno == EACCES || errno == EROFS || errno == EPERM))
    fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  image->volume.fd = fd;
  if (fd < 0 || fstat (fd, &status) != 0)
    return refuse_from_errno (error, path);
  if (!(status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
    image->drive.read_only = true;
  if (!os_lock_file (fd, !image->drive.read_only))
    return refuse (error, path,
                   "the image is in use; it can be shared only if every user maps it with ',ro'");

  const char *fault = fat_find (&image->volume, (uint64_t) status.st_size);
  return !fault || refuse (error, path, "not a usable FAT image: %s", fault);
}

FsDrive *
image_drive_new (const DriveOptions *options, GError **error)
{
  static const Backend backend = {
    .refresh = image_refresh,
    .forget = image_forget,
    .describe = describe,
    .open = image_open,
    .create = create,
    .remove = remove_entry,
    .rename = rename_entry,
    .set_attributes = set_attributes,
    .set_stamp = set_stamp,
    .volume = describe_volume,
    .set_serial = set_serial,
    .unmount = unmount,
    .set_label = image_set_label,
    .space = space,
    .read_sectors = read_sectors,
    .write_sectors = write_sectors,
  };
  Image *image = g_new0 (Image, 1);

  image->drive.backend = &backend;
  image->has_own_label = options->has_label;
  if (open_image (image, options, error))
    return &image->drive;
  unmount (&image->drive);
  return NULL;
}
