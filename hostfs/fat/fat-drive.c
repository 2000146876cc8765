/* Implements the backend for a drive that is a FAT volume. */
#include "hostfs/fat/fat-drive.h"

#include "hostfs/fat/fat.h"

static DosError
describe (Entry *entry, Info *info)
{
  uint64_t offset;
  Slot slot;
  DosError error = fat_read_entry (entry, &slot, &offset);

  if (!error)
    fat_describe_slot (fat_drive_of (entry->listing), &slot, offset, info);
  return error;
}

/* The first cluster of a directory, as ".." has it. */
static DosError
cluster_of (const Listing *listing, uint32_t *cluster)
{
  Info info = { 0 };
  DosError error = listing->entry ? describe (listing->entry, &info) : DOS_OK;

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
start_directory (const Listing *parent, GArray *chain, FsStamp stamp)
{
  FatVolume *volume = &fat_drive_of (parent)->volume;
  uint32_t above;
  DosError error = cluster_of (parent, &above);

  if (!error)
    fat_chain_resize (volume, chain, 1);
  if (error || !chain->len)
    return error ? error : DOS_ERROR_CANNOT_MAKE;

  g_autofree Slot *slots = g_malloc0 (volume->layout.cluster_size);
  slots[0] = slot_new (".          ", FS_DIRECTORY, stamp, fat_chain_first (chain));
  slots[1] = slot_new ("..         ", FS_DIRECTORY, stamp, above);
  error = fat_write (volume, start_of (volume, chain), slots, volume->layout.cluster_size);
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
  FatDrive *fat = fat_drive_of (draft->listing);
  g_autoptr (GArray) chain = fat_chain_new ();
  DosError error = store ? DOS_OK : start_directory (draft->listing, chain, stamp);
  Slot slot = slot_new (draft->name, attributes, stamp, fat_chain_first (chain));

  if (!error)
    error = fat_write_entry (draft, &slot, NULL);
  if (error)
    {
      free_chain (&fat->volume, chain);
      return error;
    }

  uint64_t offset = fat_slot_offset (draft->listing, draft->position);
  draft->is_file = store != NULL;
  fat_describe_slot (fat, &slot, offset, info);
  return store ? fat_open_slot (fat, &slot, offset, store) : DOS_OK;
}

static DosError
remove_entry (Entry *entry, const Info *info)
{
  FatDrive *fat = fat_drive_of (entry->listing);
  DosError error = fat_erase_entry (entry);

  if (error || fat_slot_moved (fat, info->id.number, 0))
    return error;

  g_autoptr (GArray) chain = fat_chain_new ();
  fat_chain_read (&fat->volume, info->cluster, chain); /* one that loops is freed too */
  return free_chain (&fat->volume, chain);
}

/* The ".." of a directory as it will be under a new parent. `*offset` stays 0 if it has none. */
static DosError
read_parent_link (const Listing *parent, uint32_t cluster, Slot *link, uint64_t *offset)
{
  FatVolume *volume = &fat_drive_of (parent)->volume;
  g_autoptr (GArray) chain = fat_chain_new ();
  uint32_t above;

  if (fat_chain_read (volume, cluster, chain) || !chain->len)
    return DOS_OK; /* it was damaged before */

  DosError error = cluster_of (parent, &above);
  if (!error)
    error = fat_read_slot (volume, start_of (volume, chain) + FAT_SLOT_SIZE, link);
  if (error || link->name[0] != '.')
    return error;
  slot_set_cluster (link, volume, above);
  *offset = start_of (volume, chain) + FAT_SLOT_SIZE;
  return DOS_OK;
}

/* As in every change, all is read before anything is written. */
static DosError
rename_entry (Entry *entry, const Info *info, Entry *draft)
{
  FatDrive *fat = fat_drive_of (entry->listing);
  uint64_t offset, link_offset = 0;
  Slot slot, link;
  DosError error = fat_read_entry (entry, &slot, &offset);

  if (!error && (info->attributes & FS_DIRECTORY) && draft->listing != entry->listing)
    error = read_parent_link (draft->listing, info->cluster, &link, &link_offset);
  if (!error)
    error = fat_write_entry (draft, &slot, entry);
  if (error)
    return error;
  fat_slot_moved (fat, offset, fat_slot_offset (draft->listing, draft->position));
  return link_offset ? fat_write (&fat->volume, link_offset, &link, sizeof link) : DOS_OK;
}

/* Either may be NULL. */
static DosError
change_slot (const Entry *entry, const uint8_t *attributes, const FsStamp *stamp)
{
  uint64_t offset;
  Slot slot;
  DosError error = fat_read_entry (entry, &slot, &offset);

  if (error)
    return error;
  if (attributes)
    slot.attributes = (uint8_t) ((slot.attributes & ~FS_SETTABLE) | *attributes);
  if (stamp)
    slot_set_stamp (&slot, *stamp);
  return fat_write (&fat_drive_of (entry->listing)->volume, offset, &slot, sizeof slot);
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
  return &((FatDrive *) drive)->volume;
}

static DosError
describe_volume (FsDrive *drive, FsVolume *facts)
{
  FatVolume *volume = volume_of (drive);
  const FatLayout *layout = &volume->layout;
  DosError error = fat_ready (volume);

  if (error)
    return error;
  *facts = layout->facts;
  facts->is_read_only = drive->read_only;
  facts->total_bytes = (uint64_t) layout->clusters * layout->cluster_size;
  facts->free_bytes = (uint64_t) volume->free_clusters * layout->cluster_size;
  facts->free_clusters = (uint16_t) volume->free_clusters;
  if (facts->is_fat32)
    {
      facts->fat32.free_clusters = volume->free_clusters;
      facts->fat32.next_free = volume->lowest_free;
      volume_set_fat16_geometry (facts, layout->cluster_size);
    }
  return DOS_OK;
}

static DosError
set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE])
{
  DosError error = fat_ready (volume_of (drive));

  return error ? error : fat_set_serial (volume_of (drive), serial, label);
}

/* Leaves out a cluster for each file, which may waste most of one. A device that may wait reports
 * no space, so that no write to it is deferred. */
static uint64_t
space (FsDrive *drive, unsigned files)
{
  const FatVolume *volume = volume_of (drive);

  if (volume->device->may_wait)
    return 0;
  return (uint64_t) (MAX (volume->free_clusters, files) - files) * volume->layout.cluster_size;
}

/* ---- Sectors ---- */

static void
invalidate_all (FsDrive *drive)
{
  ((FatDrive *) drive)->revision++;
  listings_invalidate (drive);
}

static void
reload (FsDrive *drive, const uint8_t *parameters)
{
  FatVolume *volume = volume_of (drive);

  g_free (volume->parameters);
  volume->parameters = g_memdup2 (parameters, FS_PARAMETERS_SIZE);
  fat_unload (volume);
  invalidate_all (drive);
}

/* Finds sectors in the volume. With no valid boot record, as while one is being rewritten, it takes
 * 512-byte sectors up to the end of the partition or device. */
static DosError
locate_sectors (FatVolume *volume, uint32_t first, uint32_t count, uint64_t *offset,
                uint32_t *bytes)
{
  DosError error = fat_ready (volume);
  uint64_t size = error ? FS_SECTOR_SIZE : volume->layout.facts.sector_size;
  uint64_t end = error ? fat_present (volume) : volume->layout.size;

  *offset = first * size;
  *bytes = (uint32_t) (count * size);
  if (error && error != DOS_ERROR_NOT_DOS_DISK)
    return error;
  return *offset + count * size <= end && count * size <= UINT32_MAX ? DOS_OK
                                                                     : DOS_ERROR_SECTOR_NOT_FOUND;
}

static DosError
read_sectors (FsDrive *drive, uint32_t first, uint32_t count, void *data)
{
  uint64_t offset;
  uint32_t bytes;
  DosError error = locate_sectors (volume_of (drive), first, count, &offset, &bytes);

  return error ? error : fat_read_padded (volume_of (drive), offset, data, bytes);
}

static DosError
write_sectors (FsDrive *drive, uint32_t first, uint32_t count, const void *data)
{
  FatVolume *volume = volume_of (drive);
  uint64_t offset;
  uint32_t bytes;
  DosError error = locate_sectors (volume, first, count, &offset, &bytes);

  if (error)
    return error;
  error = fat_write (volume, offset, data, bytes);
  if (first == 0)
    g_clear_pointer (&volume->parameters, g_free);
  if (offset < volume->layout.root_offset)
    fat_unload (volume);
  invalidate_all (drive);
  return error == DOS_ERROR_DISK_FULL ? DOS_ERROR_WRITE_FAULT : error;
}

/* ---- A drive's life ---- */

static void
unmount (FsDrive *drive)
{
  fat_unload (volume_of (drive));
  volume_of (drive)->device->close (volume_of (drive)->device);
  g_free (volume_of (drive)->parameters);
  g_free (drive);
}

/* Whether writing could run into the next partition, or turn data that is missing into zeros. */
static bool
is_unfit_to_write (const FatVolume *volume)
{
  return volume->layout.size > volume->end - volume->start || fat_lacks_data (volume);
}

const char *
fat_drive_examine (FsDrive *drive)
{
  FatVolume *volume = volume_of (drive);
  DosError error = fat_ready (volume);

  if (error)
    return error == DOS_ERROR_NOT_DOS_DISK ? volume->fault
                                           : "its boot record or FAT cannot be read";
  drive->read_only |= is_unfit_to_write (volume);
  return NULL;
}

FsDrive *
fat_drive_new (FsDevice *device, const DriveOptions *options)
{
  static const Backend backend = {
    .refresh = fat_refresh,
    .forget = fat_forget,
    .describe = describe,
    .open = fat_open,
    .create = create,
    .remove = remove_entry,
    .rename = rename_entry,
    .set_attributes = set_attributes,
    .set_stamp = set_stamp,
    .volume = describe_volume,
    .set_serial = set_serial,
    .unmount = unmount,
    .set_label = fat_set_label,
    .space = space,
    .read_sectors = read_sectors,
    .write_sectors = write_sectors,
    .reload = reload,
  };
  FatDrive *fat = g_new0 (FatDrive, 1);

  fat->drive.backend = &backend;
  fat->has_own_label = options->has_label;
  fat->drive.read_only = device->is_read_only;
  fat->volume.device = device;
  fat->volume.partition = options->partition;
  return &fat->drive;
}
