/* Keeps the locks on a file's bytes.
 *
 * Without SHARE a run's locks bind only other runs, so they may overlap one another.
 */
#include "hostfs/files/share.h"
#include "hostfs/instance.h"

static guint
lock_count (const File *file)
{
  return file->locks ? file->locks->len : 0;
}

static const Lock *
lock_at (const File *file, guint index)
{
  return &g_array_index (file->locks, Lock, index);
}

static uint64_t
end_of (const Lock *lock)
{
  return (uint64_t) lock->position + lock->count;
}

static bool
is_held_by (const Lock *lock, const FsHandle *handle)
{
  return handle && lock->owner == handle && lock->process == handle->process;
}

static bool
is_writing (const File *file)
{
  return file->modes & MODES_WRITING;
}

/* One of this run's locks, other than those of `except`, that covers any of these bytes. */
static const Lock *
find_overlap (const File *file, const FsHandle *except, uint64_t position, uint64_t end)
{
  for (guint i = 0; i < lock_count (file); i++)
    {
      const Lock *lock = lock_at (file, i);

      if (!is_held_by (lock, except) && MAX (position, lock->position) < MIN (end, end_of (lock)))
        return lock;
    }
  return NULL;
}

static bool
find_exact (const FsHandle *handle, uint32_t position, uint32_t count, guint *index)
{
  for (*index = 0; *index < lock_count (handle->file); ++*index)
    {
      const Lock *lock = lock_at (handle->file, *index);

      if (is_held_by (lock, handle) && lock->position == position && lock->count == count)
        return true;
    }
  return false;
}

bool
locks_are_in_way (const FsHandle *handle, uint32_t position, uint32_t count)
{
  const File *file = handle->file;

  if (file->fs->share && find_overlap (file, handle, position, (uint64_t) position + count))
    return true;
  return count && os_locks_are_in_way (file->store, is_writing (file), position, count);
}

/* Lets other runs have those of these bytes that none of this run's locks covers. */
static void
release_uncovered (const File *file, uint64_t position, uint64_t end)
{
  while (position < end)
    {
      const Lock *lock = find_overlap (file, NULL, position, end);

      if (!lock)
        {
          os_locks_release (file->store, position, end - position);
          return;
        }
      release_uncovered (file, position, lock->position);
      position = end_of (lock);
    }
}

/* On an overlay the lock may have to be in two places: whoever takes it in one looks in the other
 * afterwards, so that of two runs at least one sees the other. */
static bool
take_from_others (File *file, uint32_t position, uint32_t count)
{
  const bool was_in_base = file->store->is_in_base;

  if (!os_locks_take (file->store, is_writing (file), position, count))
    return false;
  share_follow_copy (file);
  if (was_in_base && !file->store->is_in_base)
    return take_from_others (file, position, count);
  if (!file->store->base_locks.start
      || !os_locks_are_in_way (file->store, is_writing (file), position, count))
    return true;
  release_uncovered (file, position, (uint64_t) position + count);
  return false;
}

DosError
fs_lock (FsHandle *handle, uint32_t position, uint32_t count)
{
  File *file = handle->file;
  const Lock lock = { handle, handle->process, position, count };
  const bool is_full = lock_count (file) >= LOCKS_MAX;
  guint index = 0;

  if (file->fs->share && is_full)
    return DOS_ERROR_SHARING_BUFFER_FULL;
  if ((file->fs->share && find_overlap (file, NULL, position, end_of (&lock)))
      || (count && !take_from_others (file, position, count)))
    return DOS_ERROR_LOCK_VIOLATION;
  if (!file->locks)
    file->locks = g_array_new (FALSE, FALSE, sizeof (Lock));
  /* One that is not in the list lasts until it is unlocked, or the run has closed the file. */
  if (!is_full && !find_exact (handle, position, count, &index))
    g_array_append_val (file->locks, lock);
  share_forget_files (file->fs, (MODES_ALL & ~MODES_DENYING_WRITE) | MODES_WRITING);
  if (file->fs->share)
    share_review (file);
  return DOS_OK;
}

static void
remove_lock (File *file, guint index)
{
  const Lock lock = *lock_at (file, index);

  g_array_remove_index_fast (file->locks, index);
  release_uncovered (file, lock.position, end_of (&lock));
}

DosError
fs_unlock (FsHandle *handle, uint32_t position, uint32_t count)
{
  File *file = handle->file;
  guint index = 0;

  share_flush_files (file->fs, MODES_ALL);
  if (!find_exact (handle, position, count, &index))
    {
      release_uncovered (file, position, (uint64_t) position + count);
      return DOS_ERROR_LOCK_VIOLATION;
    }
  remove_lock (file, index);
  if (file->fs->share)
    share_review (file);
  return DOS_OK;
}

void
fs_unlock_all (FsHandle *handle)
{
  File *file = handle->file;

  if (!fs_count_locks (handle))
    return;
  share_flush_files (file->fs, MODES_ALL);
  for (guint i = lock_count (file); i-- > 0;)
    if (lock_at (file, i)->owner == handle)
      remove_lock (file, i);
  share_review (file);
}

uint32_t
fs_count_locks (const FsHandle *handle)
{
  uint32_t count = 0;

  for (guint i = 0; i < lock_count (handle->file); i++)
    count += lock_at (handle->file, i)->owner == handle;
  return count;
}

void
locks_pass (const FsHandle *from, const FsHandle *to)
{
  for (guint i = 0; i < lock_count (from->file); i++)
    if (lock_at (from->file, i)->owner == from)
      g_array_index (from->file->locks, Lock, i).owner = to;
}

void
share_visit_locks (const FsHandle *handle,
                   void (*visit) (uint32_t position, uint32_t count, uint16_t process,
                                  void *context),
                   void *context)
{
  for (guint i = 0; i < lock_count (handle->file); i++)
    {
      const Lock *lock = lock_at (handle->file, i);

      if (lock->owner == handle)
        visit (lock->position, lock->count, lock->process, context);
    }
}

void
fs_use_as (FsHandle *handle, uint16_t process)
{
  handle->process = process;
}
