/* Opens, reads and writes the files of a directory drive or an overlay. */
#include <errno.h>
#include <unistd.h>

#include "hostfs/directory/layers.h"
#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/link.h"

enum
{
  KEEP_MICROSECONDS = 100000
};

static DirectoryDrive *
drive_of_store (const Store *store)
{
  return (DirectoryDrive *) store->drive;
}

static DosError
read_bytes (Store *store, uint32_t position, void *data, uint32_t count, uint32_t *done)
{
  Store *lower = ((DirectoryStore *) store)->lower;

  return lower ? lower->ops->read (lower, position, data, count, done)
               : os_read (store->fd, position, data, count, done);
}

static DosError
write_bytes (Store *store, uint32_t position, const void *data, uint32_t count, uint32_t *done)
{
  const DosError error = os_write (store->fd, position, data, count, done);

  space_note_write (&((DirectoryStore *) store)->space, position, *done);
  return error;
}

static uint32_t
reserve (Store *store, uint32_t position, uint32_t count)
{
  return space_reserve (&((DirectoryStore *) store)->space, store->fd, position, count);
}

/* Releasing cuts the file at its end, which would take away what another run adds meanwhile. */
static bool
release (Store *store)
{
  FileSpace *space = &((DirectoryStore *) store)->space;

  return space->reserved_end && !(os_locks_modes_of_others (store) & MODES_WRITING)
         && space_release (space, store->fd);
}

static DosError
get_size (Store *store, uint64_t *size)
{
  Store *lower = ((DirectoryStore *) store)->lower;
  struct stat status;

  if (lower)
    return lower->ops->size (lower, size);
  if (fstat (store->fd, &status) != 0)
    return DOS_ERROR_READ_FAULT;
  *size = (uint64_t) status.st_size;
  space_note_size (&((DirectoryStore *) store)->space, *size);
  return DOS_OK;
}

static DosError
resize (Store *store, uint32_t size)
{
  ((DirectoryStore *) store)->space = (FileSpace){ 0 };
  return os_result (ftruncate (store->fd, size));
}

/* The entry of a store that is open on an overlay's base; NULL if it has gone. Changes go through
 * the entry, so that the file is copied up. */
static Entry *
base_entry (const DirectoryStore *self)
{
  Entry *entry = NULL;

  return !link_follow (self->store.link, &entry) && layer_of (entry) == BASE ? entry : NULL;
}

static DosError
set_stamp (Store *store, FsStamp stamp)
{
  const DirectoryStore *self = (DirectoryStore *) store;

  if (self->file.info.id.domain)
    {
      Entry *entry = base_entry (self);
      return entry ? store->drive->backend->set_stamp (entry, stamp) : DOS_OK;
    }

  /* Only its owner may date a file, and that must not fail the close of one that others write. */
  DosError error = set_file_stamp (store->fd, stamp);
  return error && errno == EPERM && store->writable ? DOS_OK : error;
}

static DosError
change_attributes (Store *store, uint8_t clear, uint8_t set)
{
  DirectoryStore *self = (DirectoryStore *) store;
  DirectoryDrive *dir_drive = drive_of_store (store);
  uint8_t former = self->file.info.attributes, attributes = (uint8_t) ((former & ~clear) | set);

  if (attributes == former && self->attribute_changes == dir_drive->attribute_changes)
    return DOS_OK;
  if (self->file.info.id.domain)
    {
      Entry *entry = base_entry (self);
      return entry ? store->drive->backend->set_attributes (entry, attributes) : DOS_OK;
    }
  return attributes_change (dir_drive, store->fd, clear, set);
}

static DosError
commit (Store *store)
{
  if (store->fd < 0 || fsync (store->fd) == 0 || errno == EINVAL || errno == EROFS)
    return DOS_OK;
  return os_error () == DOS_ERROR_DISK_FULL ? DOS_ERROR_DISK_FULL : DOS_ERROR_WRITE_FAULT;
}

static DosError
close_store (Store *store)
{
  g_autofree DirectoryStore *self = (DirectoryStore *) store;
  DirectoryDrive *dir_drive = drive_of_store (store);

  g_free (self->base_path);
  if (store->fd < 0)
    return self->lower ? store_release (self->lower) : DOS_OK;
  if (self->file.opened && self->attribute_changes == dir_drive->attribute_changes)
    {
      close_kept_file (dir_drive);
      dir_drive->kept = self->file;
      return DOS_OK;
    }
  return close (store->fd) == 0 || errno == EINTR ? DOS_OK : os_error ();
}

/* Says in a new store, of an entry that a base has, where the locks on the base's file are. */
static void
set_base_locks (const Entry *entry, Store *store)
{
  char path[PATH_MAX];

  if (!layer_path (entry, path))
    return;
  store->base_locks = os_locks_for_base (dir_drive_of (entry->listing)->roots[TOP].fd, path);
  store->is_in_base = layer_of (entry) == BASE;
  if (store->is_in_base)
    ((DirectoryStore *) store)->base_path = g_strdup (path);
}

Store *
directory_store_of (const Entry *entry, const KeptFile *file, bool write)
{
  static const StoreOps ops = { read_bytes,        write_bytes, get_size,    resize,  set_stamp,
                                change_attributes, commit,      close_store, reserve, release };
  DirectoryStore *self = g_new (DirectoryStore, 1);

  *self = (DirectoryStore){ .store = { .ops = &ops,
                                       .drive = entry->listing->drive,
                                       .fd = file->fd,
                                       .writable = write,
                                       .users = 1 },
                            .file = *file,
                            .attribute_changes = dir_drive_of (entry->listing)->attribute_changes };
  if (entry->layers & IN_BASE)
    set_base_locks (entry, &self->store);
  return &self->store;
}

DosError
directory_store_new (Entry *entry, int fd, bool write, Store **store, Info *info)
{
  KeptFile file = { .fd = fd };
  DosError error = directory_describe_fd (entry, fd, &file.status, &file.info);

  if (!error && (file.info.attributes & FS_DIRECTORY))
    error = DOS_ERROR_ACCESS_DENIED;
  if (error)
    {
      os_close (fd);
      return error;
    }
  if (!write && stat_is_settled (&file.status))
    file.opened = entry->listing->drive->fs->now;
  *info = file.info;
  *store = directory_store_of (entry, &file, write);
  return DOS_OK;
}

DosError
directory_open_lower (const Entry *entry, Store **store, Info *info)
{
  Store *lower = NULL;
  DosError error = lower_open (entry, &lower, info);

  if (error)
    return error;
  *store = directory_store_of (entry, &(KeptFile){ .fd = -1, .info = *info }, false);
  ((DirectoryStore *) *store)->lower = lower;
  return DOS_OK;
}

/* Whether the kept descriptor is this entry's file, unchanged. The stat is not confined to the
 * drive, and need not be: it only shows that the path still leads to a file that was opened within
 * it. */
static bool
is_kept (const DirectoryDrive *dir_drive, const Entry *entry)
{
  const KeptFile *kept = &dir_drive->kept;
  const Memo *memo = entry->memo;
  char path[PATH_MAX];
  struct stat status;

  return kept->fd >= 0 && memo && file_id_equal (&memo->info.id, &kept->info.id)
         && dir_drive->drive.fs->now - kept->opened < KEEP_MICROSECONDS && layer_path (entry, path)
         && fstatat (dir_drive->roots[layer_of (entry)].fd, path, &status, AT_SYMLINK_NOFOLLOW) == 0
         && stat_is_unchanged (&kept->status, &status);
}

DosError
directory_open (Entry *entry, bool write, Store **store, Info *info)
{
  DirectoryDrive *dir_drive = dir_drive_of (entry->listing);

  if (!write && is_kept (dir_drive, entry))
    {
      *info = dir_drive->kept.info;
      *store = directory_store_of (entry, &dir_drive->kept, false);
      dir_drive->kept.fd = -1;
      return DOS_OK;
    }

  int fd = open_entry_fd (entry, (write ? O_RDWR : O_RDONLY) | OS_HARMLESSLY);
  DosError error = fd < 0 ? os_error () : directory_store_new (entry, fd, write, store, info);

  /* The OS would let root write a read-only file. */
  if (!error && write && (info->attributes & FS_READ_ONLY))
    {
      close_store (*store);
      return DOS_ERROR_ACCESS_DENIED;
    }
  return error;
}

DosError
directory_open_for_locks (Entry *entry, Store **store)
{
  Info info;

  return directory_open (entry, false, store, &info);
}
