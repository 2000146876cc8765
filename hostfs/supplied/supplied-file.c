/* Opens, reads and writes the files of a drive that the host supplies. The host knows files by
 * path alone, so each entry counts as a file of its own. */
#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/link.h"
#include "hostfs/os/stamp.h"
#include "hostfs/supplied/parts.h"

typedef struct
{
  Store store;
  void *file;
  uint64_t size; /* as last known */
} SuppliedStore;

static const DosplugFiles *
files_of (const Entry *entry)
{
  return &((const SuppliedDrive *) entry->listing->drive)->files;
}

char *
supplied_path (const Entry *entry)
{
  if (!entry || !entry->listing->entry)
    return g_strdup (entry ? entry->spelling : "");

  g_autofree char *parent = supplied_path (entry->listing->entry);
  return g_strconcat (parent, "/", entry->spelling, NULL);
}

DosError
supplied_describe (Entry *entry, Info *info)
{
  const DosplugFiles *files = files_of (entry);
  g_autofree char *path = supplied_path (entry);
  DosplugFileInfo given = { .stamp = STAMP_FIRST };
  DosError error = supplied_error (files->describe (files->context, path, &given));

  *info = (Info){ .id = { .domain = entry->listing->drive, .number = entry->serial },
                  .size = given.attributes & FS_DIRECTORY ? 0 : given.size,
                  .stamp = given.stamp,
                  .attributes = given.attributes & (FS_SETTABLE | FS_DIRECTORY) };
  return error;
}

DosError
supplied_set_attributes (Entry *entry, uint8_t attributes)
{
  if (!entry || !files_of (entry)->set_attributes)
    return DOS_OK;

  const DosplugFiles *files = files_of (entry);
  g_autofree char *path = supplied_path (entry);

  return supplied_error (files->set_attributes (files->context, path, attributes));
}

DosError
supplied_set_stamp (Entry *entry, FsStamp stamp)
{
  if (!entry || !files_of (entry)->set_stamp)
    return DOS_OK;

  const DosplugFiles *files = files_of (entry);
  g_autofree char *path = supplied_path (entry);

  return supplied_error (files->set_stamp (files->context, path, stamp_resolve (stamp)));
}

/* ---- Stores ---- */

static SuppliedDrive *
supplied_of (const Store *store)
{
  return (SuppliedDrive *) store->drive;
}

static DosError
read_bytes (Store *store, uint32_t position, void *data, uint32_t count, uint32_t *done)
{
  const DosplugFiles *files = &supplied_of (store)->files;
  uint32_t given = 0;
  DosplugDriveError error = count ? files->read (files->context, ((SuppliedStore *) store)->file,
                                                 position, data, count, &given)
                                  : DOSPLUG_DRIVE_OK;

  *done = MIN (given, count);
  return supplied_error (error);
}

static DosError
write_bytes (Store *store, uint32_t position, const void *data, uint32_t count, uint32_t *done)
{
  SuppliedStore *self = (SuppliedStore *) store;
  const DosplugFiles *files = &supplied_of (store)->files;
  uint32_t taken = 0;
  DosplugDriveError error
      = files->write (files->context, self->file, position, data, count, &taken);

  *done = MIN (taken, count);
  if (*done)
    self->size = MAX (self->size, (uint64_t) position + *done);
  return !error && *done < count ? DOS_ERROR_DISK_FULL : supplied_error (error);
}

/* The host can promise space only by saying what is free, on a drive that nothing else writes. Each
 * file may need a new cluster besides, of any size up to the cache's blocks. */
static uint32_t
reserve (Store *store, uint32_t position G_GNUC_UNUSED, uint32_t count)
{
  const DosplugFiles *files = &supplied_of (store)->files;
  const uint64_t writers = cache_count_unwritten (store->drive->fs) + 1;
  uint64_t total_bytes = 0, free_bytes = 0;

  if (store->drive->counts_space)
    files->space (files->context, &total_bytes, &free_bytes);
  return free_bytes >= writers * 2 * CACHE_BLOCK_SIZE ? count : 0;
}

static DosError
get_size (Store *store, uint64_t *size)
{
  SuppliedStore *self = (SuppliedStore *) store;
  Info info = { .size = self->size };
  DosError error = store->link->entry ? supplied_describe (store->link->entry, &info) : DOS_OK;

  if (!error)
    self->size = info.size;
  *size = self->size;
  return error == DOS_ERROR_FILE_NOT_FOUND ? DOS_OK : error;
}

static DosError
resize (Store *store, uint32_t size)
{
  SuppliedStore *self = (SuppliedStore *) store;
  const DosplugFiles *files = &supplied_of (store)->files;
  DosError error = supplied_error (files->resize (files->context, self->file, size));

  if (!error)
    self->size = size;
  return error;
}

static DosError
set_stamp (Store *store, FsStamp stamp)
{
  return supplied_set_stamp (store->link->entry, stamp);
}

static DosError
change_attributes (Store *store, uint8_t clear, uint8_t set)
{
  Entry *entry = store->link->entry;
  Info info = { 0 };
  DosError error = entry ? supplied_describe (entry, &info) : DOS_OK;
  uint8_t attributes = (uint8_t) ((info.attributes & ~clear) | set);

  if (error || attributes == info.attributes)
    return error;
  return supplied_set_attributes (entry, attributes);
}

static DosError
commit (Store *store)
{
  const DosplugFiles *files = &supplied_of (store)->files;

  return files->commit
             ? supplied_error (files->commit (files->context, ((SuppliedStore *) store)->file))
             : DOS_OK;
}

static DosError
close_store (Store *store)
{
  g_autofree SuppliedStore *self = (SuppliedStore *) store;
  SuppliedDrive *supplied = supplied_of (store);

  return supplied_error (supplied->files.close (supplied->files.context, self->file));
}

DosError
supplied_open (Entry *entry, bool write, uint64_t size, Store **store)
{
  static const StoreOps ops = { read_bytes,        write_bytes, get_size,    resize,  set_stamp,
                                change_attributes, commit,      close_store, reserve, NULL };
  const DosplugFiles *files = files_of (entry);
  g_autofree char *path = supplied_path (entry);
  void *file = NULL;
  DosError error = supplied_error (files->open (files->context, path, write, &file));

  if (error)
    return error;

  SuppliedStore *self = g_new (SuppliedStore, 1);
  *self = (SuppliedStore){ .store = { &ops, entry->listing->drive, link_to (entry), .fd = -1,
                                      .writable = write, .users = 1 },
                           .file = file,
                           .size = size };
  *store = &self->store;
  return DOS_OK;
}
