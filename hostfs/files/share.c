/* Enforces sharing modes and locks.
 *
 * An instance checks its own handles first. Other instances and processes see open-file-description
 * locks on each handle's own descriptor, which vanish with their holder: a DOS lock is a lock on
 * the same bytes, and an open mode is a shared lock on one byte far beyond any DOS file.
 */
#include "hostfs/files/share.h"

#include <errno.h>
#include <unistd.h>

#include "hostfs/instance.h"
#include "hostfs/names/listing.h"
#include "hostfs/os/os.h"

#define MODE_BYTES ((int64_t) 1 << 40)

enum
{
  ACCESS_KINDS = FS_ACCESS_BOTH + 1,
  MODE_COUNT = (FS_DENY_NONE + 1) * ACCESS_KINDS,
  CLAIM_ATTEMPTS = 4
};

typedef struct
{
  const FsHandle *owner;
  uint16_t process;
  uint32_t position, count;
} Lock;

/* ---- The OS's locks ---- */

/* False if someone else's lock is in the way. A file system without locks leaves only our own. */
static bool
set_os_lock (int fd, short type, int64_t start, int64_t length)
{
  struct flock lock = { .l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = length };

  return fd < 0 || os_set_lock (fd, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

static bool
has_os_lock (int fd, int64_t start, int64_t length)
{
  struct flock lock
      = { .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = start, .l_len = length };

  if (fd < 0 || os_get_lock (fd, &lock) != 0 || lock.l_type == F_UNLCK)
    return false;
  /* A Unix program's read lock on a whole file covers the modes' bytes, but is not a mode. */
  return start < MODE_BYTES || lock.l_start >= MODE_BYTES || lock.l_type == F_WRLCK;
}

typedef bool (*Contested) (const FsHandle *handle, int64_t start, int64_t length);

/* Takes a shared lock, which is all that a descriptor for reading can, and keeps it only if nobody
 * contests it. If two claim at once, both unlock and look again, and the first to retry wins. */
static bool
claim (const FsHandle *handle, int64_t start, int64_t length, Contested is_contested)
{
  int fd = handle->store->fd;

  for (int attempt = 0; attempt < CLAIM_ATTEMPTS && set_os_lock (fd, F_RDLCK, start, length);
       attempt++)
    {
      if (!is_contested (handle, start, length))
        return true;
      set_os_lock (fd, F_UNLCK, start, length);
      if (is_contested (handle, start, length))
        break;
    }
  return false;
}

/* ---- Modes ---- */

static bool
denies (FsSharing sharing, FsAccess access)
{
  return sharing == FS_DENY_ALL || (sharing == FS_DENY_WRITE && access != FS_ACCESS_READ)
         || (sharing == FS_DENY_READ && access != FS_ACCESS_WRITE);
}

static bool
clashes (const FsHandle *handle, FsSharing sharing, FsAccess access)
{
  FsSharing own = handle->sharing;

  if (own == FS_COMPATIBLE || sharing == FS_COMPATIBLE)
    {
      if (own == sharing || !handle->readers_agree || own == FS_DENY_READ
          || sharing == FS_DENY_READ)
        return own != sharing;
      *(own == FS_COMPATIBLE ? &own : &sharing) = FS_DENY_WRITE;
    }
  return denies (own, access) || denies (sharing, handle->access);
}

static bool
mode_is_contested (const FsHandle *handle, int64_t start G_GNUC_UNUSED,
                   int64_t length G_GNUC_UNUSED)
{
  int fd = handle->store->fd;

  if (!has_os_lock (fd, MODE_BYTES, MODE_COUNT))
    return false;
  for (int mode = 0; mode < MODE_COUNT; mode++)
    if (clashes (handle, (FsSharing) (mode / ACCESS_KINDS), (FsAccess) (mode % ACCESS_KINDS))
        && has_os_lock (fd, MODE_BYTES + mode, 1))
      return true;
  return false;
}

DosError
share_enter (FsHandle *handle, uint8_t attributes, bool replaces)
{
  File *file = handle->file;

  if (file->fs->share)
    {
      if (replaces && handle->access == FS_ACCESS_READ)
        handle->access = FS_ACCESS_BOTH;
      if (handle->sharing == FS_COMPATIBLE && handle->access == FS_ACCESS_READ
          && (attributes & FS_READ_ONLY))
        handle->sharing = FS_DENY_WRITE;

      for (const GList *link = file->handles.head; link; link = link->next)
        {
          const FsHandle *other = link->data;
          if (other != handle && clashes (handle, other->sharing, other->access))
            return DOS_ERROR_SHARING_VIOLATION;
        }
      if (!claim (handle, MODE_BYTES + handle->sharing * ACCESS_KINDS + handle->access, 1,
                  mode_is_contested))
        return DOS_ERROR_SHARING_VIOLATION;
    }
  share_review (file);
  return DOS_OK;
}

static void
forget_locks (const FsHandle *handle)
{
  GArray *locks = handle->file->locks;

  for (guint i = locks ? locks->len : 0; i-- > 0;)
    if (g_array_index (locks, Lock, i).owner == handle)
      g_array_remove_index_fast (locks, i);
}

void
share_leave (FsHandle *handle)
{
  File *file = handle->file;

  if (!file->fs->share)
    return;
  cache_flush (file);
  forget_locks (handle);
  set_os_lock (handle->store->fd, F_UNLCK, 0, 0); /* the descriptor may outlive the handle */
  if (file->handles.length)
    share_review (file);
}

static bool
may_cache (const File *file)
{
  if (!file->fs->share)
    return true;
  if (file->locks && file->locks->len)
    return false;
  for (const GList *link = file->handles.head; link; link = link->next)
    {
      const FsHandle *handle = link->data;
      if (handle->store->fd < 0 || denies (handle->sharing, FS_ACCESS_WRITE))
        return !has_os_lock (handle->store->fd, 0, MODE_BYTES);
    }
  return false;
}

void
share_review (File *file)
{
  bool is_cached = may_cache (file);

  if (is_cached != file->is_cached && file->fs->share)
    cache_forget (file);
  file->is_cached = is_cached;
}

bool
share_is_open (Entry *entry, const Info *info)
{
  FsDrive *drive = entry->listing->drive;
  Store *store;
  Info opened;

  if (!drive->fs->share || (info->attributes & FS_DIRECTORY))
    return false;
  if (file_find (drive->fs, &info->id))
    return true;
  if (drive->backend->open (entry, false, &store, &opened))
    return false;

  bool is_open = has_os_lock (store->fd, MODE_BYTES, MODE_COUNT);
  store_release (store);
  return is_open;
}

/* ---- Locks ---- */

static bool
is_held_by (const Lock *lock, const FsHandle *handle)
{
  return handle && lock->owner == handle && lock->process == handle->process;
}

/* Whether any of this instance's locks but those of `except` covers any of these bytes. */
static bool
overlaps (const File *file, const FsHandle *except, uint32_t position, uint32_t count)
{
  for (guint i = 0; file->locks && i < file->locks->len; i++)
    {
      const Lock *lock = &g_array_index (file->locks, Lock, i);
      if (!is_held_by (lock, except)
          && MAX (position, lock->position)
                 < MIN ((uint64_t) position + count, (uint64_t) lock->position + lock->count))
        return true;
    }
  return false;
}

static bool
bytes_are_contested (const FsHandle *handle, int64_t start, int64_t length)
{
  return has_os_lock (handle->store->fd, start, length);
}

bool
share_is_locked (const FsHandle *handle, uint32_t position, uint32_t count)
{
  return count
         && (overlaps (handle->file, handle, position, count)
             || bytes_are_contested (handle, position, count));
}

void
share_visit_locks (const FsHandle *handle,
                   void (*visit) (uint32_t position, uint32_t count, uint16_t process,
                                  void *context),
                   void *context)
{
  const GArray *locks = handle->file->locks;

  for (guint i = 0; locks && i < locks->len; i++)
    {
      const Lock *lock = &g_array_index (locks, Lock, i);
      if (lock->owner == handle)
        visit (lock->position, lock->count, lock->process, context);
    }
}

static bool
lock_for_others (const FsHandle *handle, uint32_t position, uint32_t count)
{
  if (count == 0) /* to fcntl, 0 would mean all the rest of the file */
    return true;
  if (handle->store->writable)
    return set_os_lock (handle->store->fd, F_WRLCK, position, count);
  return claim (handle, position, count, bytes_are_contested);
}

DosError
fs_lock (FsHandle *handle, uint32_t position, uint32_t count)
{
  File *file = handle->file;
  Lock lock = { handle, handle->process, position, count };

  if (!file->fs->share)
    return DOS_OK;
  if (!file->locks)
    file->locks = g_array_new (FALSE, FALSE, sizeof (Lock));
  if (file->locks->len >= LOCKS_MAX)
    return DOS_ERROR_SHARING_BUFFER_FULL;
  if (overlaps (file, NULL, position, count) || !lock_for_others (handle, position, count))
    return DOS_ERROR_LOCK_VIOLATION;
  g_array_append_val (file->locks, lock);
  share_review (file);
  return DOS_OK;
}

DosError
fs_unlock (FsHandle *handle, uint32_t position, uint32_t count)
{
  File *file = handle->file;

  if (!file->fs->share)
    return DOS_OK;
  for (guint i = 0; file->locks && i < file->locks->len; i++)
    {
      const Lock *lock = &g_array_index (file->locks, Lock, i);
      if (!is_held_by (lock, handle) || lock->position != position || lock->count != count)
        continue;
      g_array_remove_index_fast (file->locks, i);
      if (count)
        set_os_lock (handle->store->fd, F_UNLCK, position, count);
      share_review (file);
      return DOS_OK;
    }
  return DOS_ERROR_LOCK_VIOLATION;
}

void
fs_unlock_all (FsHandle *handle)
{
  if (!handle->file->locks)
    return;
  forget_locks (handle);
  set_os_lock (handle->store->fd, F_UNLCK, 0, MODE_BYTES);
  share_review (handle->file);
}

uint32_t
fs_count_locks (const FsHandle *handle)
{
  const GArray *locks = handle->file->locks;
  uint32_t count = 0;

  for (guint i = 0; locks && i < locks->len; i++)
    count += g_array_index (locks, Lock, i).owner == handle;
  return count;
}

void
fs_use_as (FsHandle *handle, uint16_t process)
{
  handle->process = process;
}
