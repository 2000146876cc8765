/* Opens, reads and writes the files of a drive that the host supplies. The host knows files by
 * path, so each open one keeps its path. */
#include <string.h>

#include "hostfs/os/io.h"
#include "hostfs/os/stamp.h"
#include "hostfs/supplied/parts.h"

typedef struct
{
  Store store;
  void *file;
  char *path;      /* NULL once it has been removed */
  uint64_t number; /* the same for all openings of a file */
  uint64_t size;   /* as last known */
} SuppliedStore;

/* 0 if the file is not open. */
static uint64_t
number_of (const SuppliedDrive *supplied, const char *path)
{
  for (const GList *link = supplied->stores; link; link = link->next)
    if (g_strcmp0 (((SuppliedStore *) link->data)->path, path) == 0)
      return ((SuppliedStore *) link->data)->number;
  return 0;
}

DosError
supplied_describe (SuppliedDrive *supplied, const char *path, Info *info)
{
  DosplugFileInfo given = { .stamp = STAMP_FIRST };
  DosError error
      = supplied_error (supplied->files.describe (supplied->files.context, path, &given));

  *info = (Info){ .id = { .domain = supplied, .number = number_of (supplied, path) },
                  .size = given.attributes & FS_DIRECTORY ? 0 : given.size,
                  .stamp = given.stamp,
                  .attributes = given.attributes & (FS_SETTABLE | FS_DIRECTORY) };
  return error;
}

DosError
supplied_set_attributes (SuppliedDrive *supplied, const char *path, uint8_t attributes)
{
  const DosplugFiles *files = &supplied->files;

  return path && files->set_attributes
             ? supplied_error (files->set_attributes (files->context, path, attributes))
             : DOS_OK;
}

DosError
supplied_set_stamp (SuppliedDrive *supplied, const char *path, FsStamp stamp)
{
  const DosplugFiles *files = &supplied->files;

  return path && files->set_stamp
             ? supplied_error (files->set_stamp (files->context, path, stamp_resolve (stamp)))
             : DOS_OK;
}

void
supplied_moved (SuppliedDrive *supplied, const char *from, const char *to)
{
  for (const GList *link = supplied->stores; link; link = link->next)
    {
      SuppliedStore *self = link->data;
      const char *rest = os_relative_path (from, self->path);

      if (rest)
        {
          g_autofree char *former = self->path;
          self->path = to ? g_strconcat (to, former + strlen (from), NULL) : NULL;
        }
    }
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

static DosError
get_size (Store *store, uint64_t *size)
{
  SuppliedStore *self = (SuppliedStore *) store;
  Info info = { .size = self->size };
  DosError error = self->path ? supplied_describe (supplied_of (store), self->path, &info) : DOS_OK;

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
  return supplied_set_stamp (supplied_of (store), ((SuppliedStore *) store)->path, stamp);
}

static DosError
change_attributes (Store *store, uint8_t clear, uint8_t set)
{
  const char *path = ((SuppliedStore *) store)->path;
  Info info = { 0 };
  DosError error = path ? supplied_describe (supplied_of (store), path, &info) : DOS_OK;
  uint8_t attributes = (uint8_t) ((info.attributes & ~clear) | set);

  if (error || attributes == info.attributes)
    return error;
  return supplied_set_attributes (supplied_of (store), path, attributes);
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

  supplied->stores = g_list_remove (supplied->stores, self);
  g_free (self->path);
  return supplied_error (supplied->files.close (supplied->files.context, self->file));
}

DosError
supplied_open (SuppliedDrive *supplied, const char *path, bool write, Store **store, Info *info)
{
  static const StoreOps ops = { read_bytes, write_bytes,       get_size, resize,
                                set_stamp,  change_attributes, commit,   close_store };
  void *file = NULL;
  DosError error
      = supplied_error (supplied->files.open (supplied->files.context, path, write, &file));

  if (error)
    return error;
  if (!info->id.number)
    info->id.number = ++supplied->last_file_number;

  SuppliedStore *self = g_new (SuppliedStore, 1);
  *self = (SuppliedStore){ .store
                           = { &ops, &supplied->drive, .fd = -1, .writable = write, .users = 1 },
                           .file = file,
                           .path = g_strdup (path),
                           .number = info->id.number,
                           .size = info->size };
  supplied->stores = g_list_prepend (supplied->stores, self);
  *store = &self->store;
  return DOS_OK;
}
