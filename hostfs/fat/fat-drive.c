/* Implements the backend for a drive that is a FAT volume. */
#include "hostfs/fat/fat-drive.h"

#include "hostfs/fat/fat.h"
#include "hostfs/files/file.h"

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

static DosError
start_directory (const Listing *parent, GArray *chain, FsStamp stamp)
{
  FatVolume *volume = &fat_drive_of (parent)->volume;
  uint32_t above, size = volume->layout.cluster_size;
  DosError error = fat_directory_cluster (parent, &above);

  if (!error)
    fat_chain_propose (volume, chain, 1);
  if (error || !chain->len)
    return error ? error : DOS_ERROR_CANNOT_MAKE;

  g_autofree Slot *slots = g_malloc0 (size);
  const uint64_t offset = fat_chain_locate (volume, chain, 0, &size);
  slots[0] = slot_new (".          ", FS_DIRECTORY, stamp, fat_chain_first (chain));
  slots[1] = slot_new ("..         ", FS_DIRECTORY, stamp, above);
  error = fat_write (volume, offset, slots, size);
  if (error)
    return error;
  fat_keep (volume, offset, size);
  return fat_chain_link (volume, chain, 0);
}

static DosError
create (Entry *draft, uint8_t attributes, FsStamp stamp, Store **store, Info *info)
{
  FatDrive *fat = fat_drive_of (draft->listing);
  g_autoptr (GArray) chain = fat_chain_new ();
  DosError error = store ? DOS_OK : start_directory (draft->listing, chain, stamp);
  Slot slot = slot_new (draft->name, attributes, stamp, fat_chain_first (chain));

  if (error)
    return error;
  error = fat_write_entry (draft, &slot);
  if (error)
    {
      fat_chain_cut (&fat->volume, chain, 0);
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
  uint64_t offset;
  Slot slot;

  cache_flush_before_allocating (&fat->drive); /* in the clusters that were reserved for it */

  DosError error = fat_read_entry (entry, &slot, &offset);
  if (!error)
    error = fat_erase_entry (entry);
  if (error || fat_slot_moved (fat, offset, 0, NULL) || slot.letter_case & SLOT_MOVING)
    return error;

  /* A chain that loops is freed too. */
  g_autoptr (GArray) chain = fat_chain_new ();
  fat_chain_read_file (&fat->volume, info->cluster, (uint32_t) info->size, chain);
  fat_chain_cut (&fat->volume, chain, 0);
  return DOS_OK;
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

/* Finds sectors in the volume. With no valid boot record, as while one is being rewritten, they go
 * up to the end of the partition or device. */
static DosError
locate_sectors (FatVolume *volume, FsSectors sectors, uint64_t *offset, uint32_t *bytes)
{
  const DosError error = fat_ready (volume);
  const uint64_t end = error ? fat_present (volume) : volume->layout.size;
  const uint64_t length = (uint64_t) sectors.count * sectors.size;

  *offset = (uint64_t) sectors.first * sectors.size;
  *bytes = (uint32_t) length;
  if (error && error != DOS_ERROR_NOT_DOS_DISK)
    return error;
  return *offset + length <= end && length <= UINT32_MAX ? DOS_OK : DOS_ERROR_SECTOR_NOT_FOUND;
}

static DosError
read_sectors (FsDrive *drive, FsSectors sectors, void *data)
{
  uint64_t offset;
  uint32_t bytes;
  DosError error = locate_sectors (volume_of (drive), sectors, &offset, &bytes);

  return error ? error : fat_read_padded (volume_of (drive), offset, data, bytes);
}

static DosError
write_sectors (FsDrive *drive, FsSectors sectors, const void *data)
{
  FatVolume *volume = volume_of (drive);
  uint64_t offset;
  uint32_t bytes;
  DosError error = locate_sectors (volume, sectors, &offset, &bytes);

  if (error)
    return error;
  error = fat_write (volume, offset, data, bytes);
  if (offset == 0)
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
    .rename = fat_rename,
    .set_attributes = set_attributes,
    .set_stamp = set_stamp,
    .volume = describe_volume,
    .set_serial = set_serial,
    .unmount = unmount,
    .set_label = fat_set_label,
    .read_sectors = read_sectors,
    .write_sectors = write_sectors,
    .reload = reload,
  };
  FatDrive *fat = g_new0 (FatDrive, 1);

  fat->drive.backend = &backend;
  fat->drive.counts_space = true;
  fat->drive.stores_positions = true;
  fat->has_own_label = options->has_label;
  fat->drive.read_only = device->is_read_only;
  fat->volume.device = device;
  fat->volume.partition = options->partition;
  return &fat->drive;
}
