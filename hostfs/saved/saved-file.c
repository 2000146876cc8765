/* Saves an open file, and reopens it after checking that it has not changed. */
#include <sys/stat.h>

#include "hostfs/files/offline.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/paths/disk-change.h"
#include "hostfs/paths/walk.h"
#include "hostfs/saved/saved.h"

enum
{
  END_SIZE = 32 * 1024,
  NANOSECONDS = 1000000000
};

static uint64_t
digest_part (Store *store, uint64_t digest, uint32_t position, uint32_t count)
{
  g_autofree uint8_t *bytes = g_malloc (END_SIZE);
  uint32_t done = 0;

  if (count && store->ops->read (store, position, bytes, count, &done))
    done = 0;
  return digest_add (digest, bytes, done);
}

/* A DOS time has steps of two seconds, so the OS's is better where there is one. */
static uint64_t
modification_time (const Store *store, FsStamp stamp)
{
  struct stat status;

  if (store->fd < 0 || fstat (store->fd, &status) != 0)
    return stamp;
  return (uint64_t) status.st_mtim.tv_sec * NANOSECONDS + (uint64_t) status.st_mtim.tv_nsec;
}

static FsFingerprint
fingerprint_of (FsHandle *handle, FsStamp stamp)
{
  Store *store = handle->file->store;
  const uint32_t size = fs_size (handle);
  const uint32_t head = MIN (size, END_SIZE), tail = MIN (size - head, END_SIZE);

  return (FsFingerprint){
    .size = size,
    .digest = digest_part (store, digest_part (store, 0, 0, head), size - tail, tail),
    .modified = head + tail < size ? modification_time (store, stamp) : 0,
  };
}

static void
pack_lock (uint32_t position, uint32_t count, uint16_t process, void *out)
{
  pack_number (out, position);
  pack_number (out, count);
  pack_number (out, process);
}

static LockRange
unpack_lock (Packed *in)
{
  LockRange lock;

  lock.position = (uint32_t) unpack_number (in, UINT32_MAX);
  lock.count = (uint32_t) unpack_number (in, UINT32_MAX);
  lock.process = (uint16_t) unpack_number (in, UINT16_MAX);
  return lock;
}

static void
save_offline (const OfflineStore *offline, FsSavedFile *saved)
{
  saved->is_offline = true;
  g_strlcpy (saved->path, offline->path ? offline->path : "", FS_PATH_SIZE);
  saved->disk = offline->disk;
  saved->stamp = offline->stamp;
  saved->fingerprint.size = offline->size;
  for (guint i = 0; i < offline->locks->len; i++)
    {
      const LockRange *lock = &g_array_index (offline->locks, LockRange, i);

      pack_lock (lock->position, lock->count, lock->process, saved->locks);
    }
}

static void
save_online (FsHandle *handle, FsSavedFile *saved)
{
  FsDrive *drive = handle->store->drive;
  PathLookup lookup;

  cache_forget (handle->file); /* so the next write cannot take the fast path */
  handle->file->is_as_saved = true;
  fs_new_epoch (drive->fs);
  fs_handle_path (handle, saved->path);
  saved->is_gone
      = walk (drive, saved->path, &lookup) || !file_id_equal (&lookup.info.id, &handle->file->id);
  if (saved->is_gone)
    return;
  saved->is_read_only = lookup.info.attributes & FS_READ_ONLY;
  saved->fingerprint = fingerprint_of (handle, lookup.info.stamp);
  share_visit_locks (handle, pack_lock, saved->locks);
}

void
fs_save_file (FsHandle *handle, FsSavedFile *saved)
{
  *saved = (FsSavedFile){ .access = handle->access,
                          .sharing = handle->sharing,
                          .readers_agree = handle->readers_agree,
                          .process = handle->process,
                          .locks = g_string_new (NULL) };
  if (fs_is_offline (handle))
    save_offline ((OfflineStore *) handle->store, saved);
  else
    save_online (handle, saved);
}

static FsOpen
request_of (const FsSavedFile *saved)
{
  return (FsOpen){ .access = saved->access,
                   .sharing = saved->sharing,
                   .readers_agree = saved->readers_agree };
}

/* A file that was made read-only while it was open, or as it was created, stays writable. */
static DosError
reopen (FsDrive *drive, const FsSavedFile *saved, FsHandle **handle, FsEntry *entry)
{
  const FsOpen how = request_of (saved);
  bool created = false;
  DosError error = fs_open (drive, saved->path, &how, handle, entry, &created);

  if (error != DOS_ERROR_ACCESS_DENIED || !saved->is_read_only
      || fs_stat (drive, saved->path, entry))
    return error;

  const uint8_t attributes = entry->attributes;

  if ((attributes & (FS_READ_ONLY | FS_DIRECTORY)) != FS_READ_ONLY
      || fs_set_attributes (drive, saved->path, attributes & (uint8_t) ~FS_READ_ONLY))
    return error;
  error = fs_open (drive, saved->path, &how, handle, entry, &created);
  fs_set_attributes (drive, saved->path, attributes);
  return error;
}

static bool
is_unchanged (FsHandle *handle, FsStamp stamp, const FsFingerprint *before)
{
  const FsFingerprint now = fingerprint_of (handle, stamp);

  return now.size == before->size && now.digest == before->digest
         && now.modified == before->modified;
}

static bool
lock_again (FsHandle *handle, Packed locks)
{
  while (locks.left)
    {
      const LockRange lock = unpack_lock (&locks);

      fs_use_as (handle, lock.process);
      if (locks.failed || fs_lock (handle, lock.position, lock.count))
        return false;
    }
  return true;
}

static FsReopening
restore_online (FsDrive *drive, const FsSavedFile *saved, bool even_if_changed, FsHandle **handle)
{
  FsEntry entry;
  FsReopening result = FS_REOPENED;
  const DosError error
      = saved->is_gone ? DOS_ERROR_FILE_NOT_FOUND : reopen (drive, saved, handle, &entry);

  if (error)
    return error == DOS_ERROR_FILE_NOT_FOUND || error == DOS_ERROR_PATH_NOT_FOUND ? FS_FILE_GONE
                                                                                  : FS_FILE_REFUSED;
  if (!even_if_changed && !is_unchanged (*handle, entry.stamp, &saved->fingerprint))
    result = FS_FILE_CHANGED;
  else if (!lock_again (*handle, packed_in (saved->locks)))
    result = FS_FILE_REFUSED;
  if (result != FS_REOPENED)
    fs_close (*handle);
  return result;
}

static void
await_disk (FsHandle *handle, FsDrive *drive, const FsSavedFile *saved)
{
  OfflineStore *offline = (OfflineStore *) handle->store;

  offline->path = g_strdup (saved->path);
  offline->disk = saved->disk;
  offline->stamp = saved->stamp;
  for (Packed locks = packed_in (saved->locks); locks.left;)
    {
      const LockRange lock = unpack_lock (&locks);

      g_array_append_val (offline->locks, lock);
    }
  handle_reopen (handle, drive);
}

FsReopening
fs_restore_file (FsDrive *drive, const FsSavedFile *saved, bool even_if_changed, FsHandle **handle)
{
  const FsOpen how = request_of (saved);
  const FsReopening result
      = saved->is_offline ? FS_REOPENED : restore_online (drive, saved, even_if_changed, handle);

  if (saved->is_offline || result != FS_REOPENED)
    *handle = handle_new_offline (drive, &how, saved->fingerprint.size, saved->path,
                                  DOS_ERROR_GENERAL_FAILURE);
  if (saved->is_offline && *saved->path)
    await_disk (*handle, drive, saved);
  fs_use_as (*handle, saved->process);
  (*handle)->file->is_as_saved = true;
  return result;
}

bool
fs_is_as_saved (const FsHandle *handle)
{
  return handle->file->is_as_saved;
}
