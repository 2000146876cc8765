/* Answers the calls on an open handle: reading, writing, resizing, committing and closing. */
#include "hostfs/files/file.h"

#include "hostfs/files/former.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"

/* ---- Joining and leaving a file ---- */

void
handle_join (FsHandle *handle, Fs *fs, Store *store, Info *info)
{
  File *file = file_find (fs, &info->id);

  if (file)
    {
      info->size = MAX (info->size, cache_unwritten_end (file));
      cache_forget (file);
    }
  else
    {
      file = g_new (File, 1);
      *file = (File){
        .link.data = file, .fs = fs, .id = info->id, .size = info->size, .is_size_known = true
      };
      g_queue_push_tail_link (&fs->files, &file->link);
    }
  if (!file->store || (store->writable && !file->store->writable))
    file_use_store (file, store);

  handle->window = handle->former ? &handle->former->window : &file->window;
  handle->link = (GList){ .data = handle };
  handle->file = file;
  handle->store = store;
  handle->may_write = store->writable;
  g_queue_push_tail_link (&file->handles, &handle->link);
}

/* Returns the failure of a deferred write, once. */
static DosError
report_loss (File *file)
{
  DosError error = cache_flush (file);

  file->lost = DOS_OK;
  return error;
}

/* Moves a file to a remaining handle's store, if none of its handles is on the drive of its present
 * one. A file can be open through two drives, and either may be unmounted first. */
static void
review_store (File *file)
{
  Store *best = NULL;

  for (const GList *link = file->handles.head; link; link = link->next)
    {
      Store *store = ((FsHandle *) link->data)->store;

      if (store->drive == file->store->drive)
        return;
      best = best && best->writable ? best : store;
    }
  cache_flush (file);
  if (best)
    file_use_store (file, best);
}

DosError
handle_leave (FsHandle *handle)
{
  File *file = handle->file;

  g_queue_unlink (&file->handles, &handle->link);
  share_leave (handle);
  if (file->handles.length)
    review_store (file);
  DosError error = store_release (handle->store);
  if (file->handles.length)
    return error;

  cache_forget (file);
  g_queue_unlink (&file->fs->files, &file->link);
  DosError last = store_release (file->store);
  g_clear_pointer (&file->locks, g_array_unref);
  g_clear_pointer (&file->digests, g_array_unref);
  g_clear_pointer (&file->copy, former_release);
  g_free (file);
  return error ? error : last;
}

void
fs_prepare_close (FsHandle *handle)
{
  Store *store = handle->file->store;
  uint64_t size;

  store->ops->size (store, &size);
}

DosError
fs_close (FsHandle *handle)
{
  DosError lost = DOS_OK;

  /* A failed deferred write is reported to a handle that could have written, or to the last one. */
  if (handle->may_write || handle->file->handles.length == 1)
    lost = report_loss (handle->file);
  if (handle->may_write)
    fs_new_epoch (handle->file->fs);

  DosError error = handle_leave (handle);
  former_release (handle->former);
  g_free (handle);
  return lost ? lost : error;
}

/* ---- Handles ---- */

/* Whether a transfer has to heed locks. If the file is cached, none can be in its way. */
static bool
may_meet_locks (File *file)
{
  if (file->is_cached && !file->recent)
    share_review (file);
  return !file->is_cached;
}

static DosError
check_writable (FsHandle *handle)
{
  if (!handle->may_write)
    return DOS_ERROR_ACCESS_DENIED;
  return handle->may_only_read ? share_start_writing (handle) : DOS_OK;
}

/* Before a handle changes the bytes from `first` to `last`. The fast path goes on from a write only
 * to the end of the same block, so this covers what it writes too. */
static void
note_change (FsHandle *handle, uint32_t first, uint32_t last)
{
  File *file = handle->file;

  file->is_as_saved = false;
  if (file->store->fd < 0)
    file->digested_at = 0;
  for (uint32_t part = first / DIGESTED_PART_SIZE;
       file->digests && part < file->digests->len && part <= last / DIGESTED_PART_SIZE; part++)
    g_array_index (file->digests, uint64_t, part) = 0;
  g_clear_pointer (&file->copy, former_release);
  if (handle->former)
    handle_set_former (handle, NULL);
}

DosError
fs_read (FsHandle *handle, uint32_t position, void *data, uint32_t count, uint32_t *done)
{
  *done = 0;
  count = MIN (count, UINT32_MAX - position);
  if (handle->former)
    return former_read (handle->former, position, data, count, done);
  if (may_meet_locks (handle->file) && locks_are_in_way (handle, position, count))
    {
      const uint32_t size = fs_size (handle);

      count = MIN (count, size - MIN (size, position)); /* a lock beyond the end is in no way */
      if (locks_are_in_way (handle, position, count))
        return DOS_ERROR_LOCK_VIOLATION;
    }
  return cache_read (handle->file, position, data, count, done);
}

DosError
fs_write (FsHandle *handle, uint32_t position, const void *data, uint32_t count, uint32_t *done)
{
  File *file = handle->file;
  const DosError refusal = check_writable (handle);

  *done = 0;
  count = MIN (count, UINT32_MAX - position);
  if (refusal)
    return refusal;
  if (may_meet_locks (file) && locks_are_in_way (handle, position, count))
    return DOS_ERROR_LOCK_VIOLATION;

  note_change (handle, position, position + count);

  DosError error = file->lost ? file->lost : cache_write (file, position, data, count, done);
  return error == DOS_ERROR_DISK_FULL ? DOS_OK : error;
}

uint32_t
fs_size (FsHandle *handle)
{
  uint64_t size = handle->former ? handle->former->size : cache_size (handle->file);

  return (uint32_t) MIN (size, UINT32_MAX);
}

DosError
fs_resize (FsHandle *handle, uint32_t size)
{
  File *file = handle->file;
  const DosError refusal = check_writable (handle);

  if (refusal)
    return refusal;
  if (may_meet_locks (file))
    {
      uint32_t former = (uint32_t) MIN (cache_size (file), UINT32_MAX);
      if (locks_are_in_way (handle, MIN (size, former), MAX (size, former) - MIN (size, former)))
        return DOS_ERROR_LOCK_VIOLATION;
    }
  cache_flush_before_allocating (file->store->drive);
  cache_forget (file);
  note_change (handle, size, UINT32_MAX);

  /* Zeros would pass for the bytes that are missing. */
  if (file->lost && size > fs_size (handle))
    return file->lost;

  DosError error = file->store->ops->resize (file->store, size);
  if (error == DOS_ERROR_DISK_FULL && size < fs_size (handle)) /* which no guest would be told */
    return DOS_ERROR_WRITE_FAULT;
  if (!error)
    {
      file->size = size;
      file->is_size_known = file->is_written = true;
      fs_new_epoch (file->fs);
    }
  return error;
}

DosError
fs_update_entry (FsHandle *handle, FsStamp stamp, bool archive)
{
  File *file = handle->file;
  DosError lost = cache_flush (file), error = DOS_OK;

  if (handle->store->drive->read_only)
    return DOS_ERROR_ACCESS_DENIED;
  if (archive)
    error = file->store->ops->change_attributes (file->store, 0, FS_ARCHIVE);
  if (!error && (stamp != FS_STAMP_NOW || !file->is_written))
    {
      error = file->store->ops->set_stamp (file->store, stamp);
      file->is_written = stamp == FS_STAMP_NOW;
    }
  fs_new_epoch (file->fs);
  return lost ? lost : error;
}

DosError
fs_commit (FsHandle *handle)
{
  File *file = handle->file;
  DosError lost = report_loss (file);
  DosError error = file->store->ops->commit (file->store);

  if (error && file->store->writable && !fs_is_offline (handle))
    fs_note_loss (handle, error);
  return lost ? lost : error;
}
