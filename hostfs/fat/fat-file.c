/* Opens, reads and writes the files of a FAT volume.
 *
 * Every change is written at once, and in an order that a killed process cannot turn into damage:
 * a file grows by its data, the table and then its slot, and shrinks by its slot and then the
 * table. The worst that is left is clusters which no file uses.
 */
#include <string.h>

#include "hostfs/fat/fat-drive.h"
#include "hostfs/files/file.h"
#include "hostfs/instance.h"

typedef struct
{
  Store store;
  uint64_t offset; /* of its slot; 0 once it has been removed */
  Slot slot;
  GArray *chain;
  unsigned revision; /* of the drive, when those were read */
  bool is_displaced; /* a write by sector, or another disk, has put something else at `offset` */
} FatStore;

static FatDrive *
drive_of_store (const FatStore *self)
{
  return (FatDrive *) self->store.drive;
}

static FatVolume *
volume_of (const FatStore *self)
{
  return &drive_of_store (self)->volume;
}

static uint32_t
size_of (const FatStore *self)
{
  return GUINT32_FROM_LE (self->slot.size);
}

static FileId
id_of (const FatDrive *fat, uint64_t offset)
{
  return (FileId){ .domain = fat, .number = offset };
}

static FileId
id_of_store (const FatStore *self)
{
  return self->offset && !self->is_displaced ? id_of (drive_of_store (self), self->offset)
                                             : (FileId){ .domain = self };
}

static FatStore *
find_store (const FatDrive *fat, uint64_t offset)
{
  for (const GList *link = fat->stores; link; link = link->next)
    if (((FatStore *) link->data)->offset == offset && !((FatStore *) link->data)->is_displaced)
      return link->data;
  return NULL;
}

static void
move_store (FatStore *self, uint64_t offset, bool is_displaced)
{
  const FileId former = id_of_store (self);

  self->offset = offset;
  self->is_displaced = is_displaced;

  const FileId id = id_of_store (self);

  file_moved (self->store.drive->fs, &former, &id, NULL);
}

/* Whether a slot has the name and the first cluster that the store's file was last known by. */
static bool
is_own_slot (const FatStore *self, const Slot *slot)
{
  const uint32_t cluster = slot_cluster (&self->slot, volume_of (self));

  return memcmp (slot->name, self->slot.name, FS_NAME_SIZE) == 0
         && (!cluster || cluster == slot_cluster (slot, volume_of (self)));
}

/* Decides which open file, if any, a slot that has just been read belongs to. One that is displaced
 * gets its slot back if the disk is as it was again. */
static void
review_slot (FatDrive *fat, const Slot *slot, uint64_t offset)
{
  FatStore *holder = find_store (fat, offset);

  if (holder && (holder->revision == fat->revision || is_own_slot (holder, slot)))
    return;
  if (holder)
    move_store (holder, offset, true);
  for (const GList *link = fat->stores; link; link = link->next)
    if (((FatStore *) link->data)->offset == offset && is_own_slot (link->data, slot))
      {
        move_store (link->data, offset, false);
        return;
      }
}

void
fat_describe_slot (FatDrive *fat, const Slot *slot, uint64_t offset, Info *info)
{
  review_slot (fat, slot, offset);
  *info = (Info){ .id = id_of (fat, offset),
                  .size = slot->attributes & FS_DIRECTORY ? 0 : GUINT32_FROM_LE (slot->size),
                  .stamp = slot_stamp (slot),
                  .cluster = slot_cluster (slot, &fat->volume),
                  .attributes = slot->attributes & (FS_SETTABLE | FS_DIRECTORY) };
}

/* Whether the slot is a sound file's. After a write by sector, the chain is read again. */
static DosError
check (FatStore *self)
{
  FatVolume *volume = volume_of (self);
  unsigned revision = drive_of_store (self)->revision;

  if (!self->offset && self->chain->len && self->revision != revision)
    return DOS_ERROR_GENERAL_FAILURE; /* it was removed, and its clusters may be another's by now */
  if ((self->revision != revision
       && fat_chain_read_file (volume, slot_cluster (&self->slot, volume), size_of (self),
                               self->chain))
      || size_of (self) > (uint64_t) self->chain->len * volume->layout.cluster_size
      || self->slot.name[0] == SLOT_END || (uint8_t) self->slot.name[0] == SLOT_DELETED
      || (self->slot.attributes & (FS_DIRECTORY | FS_VOLUME)))
    return DOS_ERROR_GENERAL_FAILURE;
  self->revision = revision;
  return DOS_OK;
}

/* Reads the slot, which calls by name may have changed. */
static DosError
load (FatStore *self)
{
  DosError error = fat_ready (volume_of (self));

  if (error || !self->offset)
    return error ? error : check (self);

  Slot slot;

  error = fat_read_slot (volume_of (self), self->offset, &slot);
  if (error)
    return error;
  review_slot (drive_of_store (self), &slot, self->offset);
  if (self->is_displaced)
    return DOS_ERROR_GENERAL_FAILURE;
  self->slot = slot;
  return check (self);
}

static DosError
save_slot (FatStore *self)
{
  return self->offset ? fat_write (volume_of (self), self->offset, &self->slot, sizeof self->slot)
                      : DOS_OK;
}

/* Frees the clusters that the size does not need, unless they may be another slot's too. */
static void
cut_chain (FatStore *self, bool is_shared)
{
  const uint32_t length = fat_clusters_for (volume_of (self), size_of (self));

  if (!is_shared)
    fat_chain_cut (volume_of (self), self->chain, length);
  else if (!length)
    g_array_set_size (self->chain, 0);
}

/* Writes a new size, for which the chain is long enough. */
static DosError
save_size (FatStore *self, uint32_t size)
{
  const bool is_shared = self->slot.letter_case & SLOT_MOVING;

  self->slot.size = GUINT32_TO_LE (size);
  slot_set_cluster (&self->slot, volume_of (self), size ? fat_chain_first (self->chain) : 0);
  slot_set_stamp (&self->slot, FS_STAMP_NOW);
  if (!size)
    self->slot.letter_case &= (uint8_t) ~SLOT_MOVING;

  const DosError error = save_slot (self);
  if (!error || !load (self)) /* after a failure, by the size that the disk has */
    cut_chain (self, is_shared);
  return error;
}

/* Writes into the chain; zeros if `data` is NULL. */
static DosError
fill (FatStore *self, uint32_t position, const uint8_t *data, uint32_t count, uint32_t *done)
{
  FatVolume *volume = volume_of (self);

  for (*done = 0; *done < count;)
    {
      uint32_t part = count - *done;
      uint64_t offset = fat_chain_locate (volume, self->chain, position + *done, &part);
      DosError error = data ? fat_write (volume, offset, data + *done, part)
                            : fat_write_zeros (volume, offset, part);

      if (error)
        return error;
      *done += part;
    }
  return DOS_OK;
}

static DosError
read_bytes (Store *store, uint32_t position, void *data, uint32_t count, uint32_t *done)
{
  FatStore *self = (FatStore *) store;
  DosError error = load (self);

  count = MIN (count, size_of (self) - MIN (position, size_of (self)));
  for (*done = 0; *done < count && !error;)
    {
      uint32_t part = count - *done;
      uint64_t offset = fat_chain_locate (volume_of (self), self->chain, position + *done, &part);

      error = fat_read (volume_of (self), offset, (uint8_t *) data + *done, part);
      *done += error ? 0 : part;
    }
  return error;
}

/* Makes a file of `size` of what has been written to its chain, of which `linked` clusters were its
 * own before. */
static DosError
save_growth (FatStore *self, uint32_t linked, uint32_t size)
{
  g_array_set_size (self->chain, MAX (linked, fat_clusters_for (volume_of (self), size)));

  const DosError error = fat_chain_link (volume_of (self), self->chain, linked);
  return error ? error : save_size (self, size);
}

/* With a count of 0, it makes the file reach `position`. */
static DosError
write_bytes (Store *store, uint32_t position, const void *data, uint32_t count, uint32_t *done)
{
  FatStore *self = (FatStore *) store;
  FatVolume *volume = volume_of (self);
  DosError error = load (self);
  uint32_t size = size_of (self), gap;

  *done = 0;
  if (error)
    return error;

  const uint32_t linked = self->chain->len;
  fat_chain_propose (volume, self->chain, fat_clusters_for (volume, (uint64_t) position + count));

  const uint64_t room = (uint64_t) self->chain->len * volume->layout.cluster_size;
  if ((uint64_t) position + MIN (count, 1) > room)
    error = DOS_ERROR_DISK_FULL;
  if (!error && position > size)
    error = fill (self, size, NULL, position - size, &gap);
  if (!error)
    error = fill (self, position, data, (uint32_t) MIN (count, room - position), done);
  if (error && !*done)
    {
      g_array_set_size (self->chain, linked);
      return error;
    }

  const DosError saved = save_growth (self, linked, MAX (size, position + *done));
  if (saved)
    *done = 0;
  return error ? error : saved ? saved : *done < count ? DOS_ERROR_DISK_FULL : DOS_OK;
}

/* There must be free clusters for all files that have unwritten bytes, of which each may waste one.
 * The lowest will be used, so the device must have space for those. No write is deferred on a
 * device that may wait. */
static uint32_t
reserve (Store *store, uint32_t position, uint32_t count)
{
  FatStore *self = (FatStore *) store;
  FatVolume *volume = volume_of (self);

  if (volume->device->may_wait || load (self))
    return 0;

  const uint32_t first = position / volume->layout.cluster_size;
  const uint32_t end = fat_clusters_for (volume, (uint64_t) position + count);
  const uint32_t needed = (cache_count_unwritten (store->drive->fs) + 1)
                          * (fat_clusters_for (volume, CACHE_BLOCK_SIZE) + 1);
  if (!fat_chain_reserve (volume, self->chain, first, end - first))
    return 0;
  if (end <= self->chain->len)
    return count;

  g_autoptr (GArray) lowest = fat_chain_new ();
  if (volume->free_clusters < needed)
    return 0;
  fat_chain_propose (volume, lowest, needed);
  return fat_chain_reserve (volume, lowest, 0, needed) ? count : 0;
}

static DosError
get_size (Store *store, uint64_t *size)
{
  DosError error = load ((FatStore *) store);

  *size = size_of ((FatStore *) store);
  return error;
}

static DosError
resize (Store *store, uint32_t size)
{
  FatStore *self = (FatStore *) store;
  DosError error = load (self);
  uint32_t done;

  if (error)
    return error;
  return size > size_of (self) ? write_bytes (store, size, NULL, 0, &done) : save_size (self, size);
}

static DosError
set_stamp (Store *store, FsStamp stamp)
{
  FatStore *self = (FatStore *) store;
  DosError error = load (self);

  slot_set_stamp (&self->slot, stamp);
  return error ? error : save_slot (self);
}

static DosError
change_attributes (Store *store, uint8_t clear, uint8_t set)
{
  FatStore *self = (FatStore *) store;
  DosError error = load (self);
  uint8_t former = self->slot.attributes;

  self->slot.attributes = (uint8_t) ((former & ~clear) | set);
  return error || self->slot.attributes == former ? error : save_slot (self);
}

static DosError
commit (Store *store)
{
  FsDevice *device = volume_of ((FatStore *) store)->device;

  return store->drive->read_only || !device->commit ? DOS_OK : device->commit (device);
}

static DosError
close_store (Store *store)
{
  FatStore *self = (FatStore *) store;
  FatDrive *fat = drive_of_store (self);

  /* After a write by sector, a removed file's clusters may be another's. */
  DosError error = !self->offset && self->revision == fat->revision ? save_size (self, 0) : DOS_OK;
  fat->stores = g_list_remove (fat->stores, self);
  g_array_unref (self->chain);
  g_free (self);
  return error;
}

/* All openings of a file share one store, so that there is one copy of its chain. */
DosError
fat_open_slot (FatDrive *fat, const Slot *slot, uint64_t offset, Store **store)
{
  static const StoreOps ops = { read_bytes,        write_bytes, get_size,    resize,  set_stamp,
                                change_attributes, commit,      close_store, reserve, NULL };
  FatStore *self = find_store (fat, offset);

  if (!self)
    {
      self = g_new (FatStore, 1);
      *self = (FatStore){
        .store = { .ops = &ops, .drive = &fat->drive, .fd = -1, .writable = !fat->drive.read_only },
        .offset = offset,
        .chain = fat_chain_new (),
        .revision = fat->revision - 1
      };
      fat->stores = g_list_prepend (fat->stores, self);
    }
  self->store.users++;
  self->slot = *slot;
  *store = &self->store;

  DosError error = check (self);
  if (error)
    store_release (*store);
  return error;
}

DosError
fat_open (Entry *entry, bool write, Store **store, Info *info)
{
  FatDrive *fat = fat_drive_of (entry->listing);
  uint64_t offset;
  Slot slot;
  DosError error = fat_read_entry (entry, &slot, &offset);

  if (error)
    return error;
  if (write && (slot.attributes & FS_READ_ONLY))
    return DOS_ERROR_ACCESS_DENIED;
  fat_describe_slot (fat, &slot, offset, info);
  return fat_open_slot (fat, &slot, offset, store);
}

bool
fat_slot_moved (FatDrive *fat, uint64_t from, uint64_t to, const Slot *slot)
{
  FatStore *self = find_store (fat, from);
  FatStore *other = to && to != from ? find_store (fat, to) : NULL;

  if (other) /* the slot was free, so a write by sector had removed that file */
    move_store (other, to, true);
  if (self && slot)
    memcpy (self->slot.name, slot->name, FS_NAME_SIZE);
  if (self)
    move_store (self, to, false);
  return self != NULL;
}
