/* Open files on host directories. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "hostfs/directory/layers.h"
#include "hostfs/files/file.h"
#include "hostfs/instance.h"

enum
{
  KEEP_MICROSECONDS = 100000
};

static HostDrive *
host_of_store (const Store *store)
{
  return (HostDrive *) store->drive;
}

static DosError
read_bytes (Store *store, uint32_t position, void *data, uint32_t count, uint32_t *done)
{
  Store *lower = ((HostStore *) store)->lower;

  return lower ? lower->ops->read (lower, position, data, count, done)
               : host_read (store->fd, position, data, count, done);
}

static DosError
write_bytes (Store *store, uint32_t position, const void *data, uint32_t count, uint32_t *done)
{
  return host_write (store->fd, position, data, count, done);
}

static DosError
get_size (Store *store, uint64_t *size)
{
  Store *lower = ((HostStore *) store)->lower;
  struct stat status;

  if (lower)
    return lower->ops->size (lower, size);
  if (fstat (store->fd, &status) != 0)
    return DOS_ERROR_READ_FAULT;
  *size = (uint64_t) status.st_size;
  return DOS_OK;
}

static DosError
resize (Store *store, uint32_t size)
{
  return host_result (ftruncate (store->fd, size));
}

/* An overlay changes a base file through its entry, which copies it up. NULL if that has gone. */
static Entry *
base_entry (const HostStore *self)
{
  Folder *folder;
  Entry *entry = folder_by_id (self->store.drive, self->folder, &folder)
                     ? NULL
                     : folder_find_name (folder, self->name);

  return entry && host_layer_of (entry) == BASE ? entry : NULL;
}

static DosError
set_stamp (Store *store, FsStamp stamp)
{
  const HostStore *self = (HostStore *) store;

  if (self->file.info.id.domain)
    {
      Entry *entry = base_entry (self);
      return entry ? store->drive->backend->set_stamp (entry, stamp) : DOS_OK;
    }

  /* Only its owner may date a file, and that must not fail the close of one that others write. */
  DosError error = host_set_stamp (store->fd, stamp);
  return error && errno == EPERM && store->writable ? DOS_OK : error;
}

static DosError
change_attributes (Store *store, uint8_t clear, uint8_t set)
{
  HostStore *self = (HostStore *) store;
  HostDrive *host = host_of_store (store);
  uint8_t former = self->file.info.attributes, attributes = (uint8_t) ((former & ~clear) | set);

  if (attributes == former && self->attribute_changes == host->attribute_changes)
    return DOS_OK;
  if (self->file.info.id.domain)
    {
      Entry *entry = base_entry (self);
      return entry ? store->drive->backend->set_attributes (entry, attributes) : DOS_OK;
    }
  return host_change_attributes (host, store->fd, clear, set);
}

static DosError
commit (Store *store)
{
  if (store->fd < 0 || fsync (store->fd) == 0 || errno == EINVAL || errno == EROFS)
    return DOS_OK;
  return host_error () == DOS_ERROR_DISK_FULL ? DOS_ERROR_DISK_FULL : DOS_ERROR_WRITE_FAULT;
}

static DosError
close_store (Store *store)
{
  g_autofree HostStore *self = (HostStore *) store;
  HostDrive *host = host_of_store (store);

  if (self->lower)
    return store_release (self->lower);
  if (self->file.opened && self->attribute_changes == host->attribute_changes)
    {
      host_drop_kept_file (host);
      host->kept = self->file;
      return DOS_OK;
    }
  return close (store->fd) == 0 || errno == EINTR ? DOS_OK : host_error ();
}

static Store *
store_new (const Entry *entry, const KeptFile *file, bool write)
{
  static const StoreOps ops = { read_bytes, write_bytes,       get_size, resize,
                                set_stamp,  change_attributes, commit,   close_store };
  HostStore *self = g_new (HostStore, 1);

  *self = (HostStore){
    .store
    = { .ops = &ops, .drive = entry->folder->drive, .fd = file->fd, .writable = write, .users = 1 },
    .file = *file,
    .attribute_changes = host_of (entry->folder)->attribute_changes,
    .folder = entry->folder->id
  };
  memcpy (self->name, entry->name, FS_NAME_SIZE);
  return &self->store;
}

DosError
host_store_new (Entry *entry, int fd, bool write, Store **store, Info *info)
{
  KeptFile file = { .fd = fd };
  DosError error = host_describe_open (entry, fd, &file.status, &file.info);

  if (!error && (file.info.attributes & FS_DIRECTORY))
    error = DOS_ERROR_ACCESS_DENIED;
  if (error)
    {
      host_close (fd);
      return error;
    }
  if (!write && host_is_settled (&file.status))
    file.opened = entry->folder->drive->fs->now;
  *info = file.info;
  *store = store_new (entry, &file, write);
  return DOS_OK;
}

DosError
host_open_lower (const Entry *entry, Store **store, Info *info)
{
  Store *lower = NULL;
  DosError error = lower_open (entry, &lower, info);

  if (error)
    return error;
  *store = store_new (entry, &(KeptFile){ .fd = -1, .info = *info }, false);
  ((HostStore *) *store)->lower = lower;
  return DOS_OK;
}

/* The look by name is not confined, and need not be: all it can do is show that the name still
 * leads to the very file that was opened within the drive a moment ago. */
static bool
is_kept (const HostDrive *host, const Entry *entry)
{
  const KeptFile *kept = &host->kept;
  const Memo *memo = entry->memo;
  char path[PATH_MAX];
  struct stat status;

  return kept->fd >= 0 && memo && file_id_equal (&memo->info.id, &kept->info.id)
         && host->drive.fs->now - kept->opened < KEEP_MICROSECONDS && host_path (entry, path)
         && fstatat (host->roots[host_layer_of (entry)].fd, path, &status, AT_SYMLINK_NOFOLLOW) == 0
         && host_is_unchanged (&kept->status, &status);
}

DosError
host_open (Entry *entry, bool write, Store **store, Info *info)
{
  HostDrive *host = host_of (entry->folder);

  if (!write && is_kept (host, entry))
    {
      *info = host->kept.info;
      *store = store_new (entry, &host->kept, false);
      host->kept.fd = -1;
      return DOS_OK;
    }

  int fd = host_open_entry (entry, (write ? O_RDWR : O_RDONLY) | OS_HARMLESSLY);
  DosError error = fd < 0 ? host_error () : host_store_new (entry, fd, write, store, info);

  /* The host would let root write it. */
  if (!error && write && (info->attributes & FS_READ_ONLY))
    {
      close_store (*store);
      return DOS_ERROR_ACCESS_DENIED;
    }
  return error;
}
