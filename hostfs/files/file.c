/* Opening and closing files, and the calls on their handles. */
#include "hostfs/files/file.h"

#include <string.h>

#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/walk.h"
#include "hostfs/os/stamp.h"

/* How often to look again when another process makes or removes the file between two steps. */
enum
{
  OPEN_ATTEMPTS = 4
};

/* ---- Opening and closing ---- */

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

  handle->window = &file->window;
  handle->link = (GList){ .data = handle };
  handle->file = file;
  handle->store = store;
  g_queue_push_tail_link (&file->handles, &handle->link);
}

static FsHandle *
handle_new (Store *store, PathLookup *lookup, const FsOpen *how)
{
  const Listing *listing = lookup->entry->listing;
  FsHandle *handle = g_new (FsHandle, 1);

  *handle = (FsHandle){ .access = how->access,
                        .sharing = how->sharing,
                        .readers_agree = how->readers_agree,
                        .listing_id = listing->id };
  memcpy (handle->name, lookup->entry->name, FS_NAME_SIZE);
  handle_join (handle, listing->drive->fs, store, &lookup->info);
  return handle;
}

/* Returns the failure of a deferred write, once. */
static DosError
report_loss (File *file)
{
  DosError error = cache_flush (file);

  file->lost = DOS_OK;
  return error;
}

/* A file that is open through two drives outlives the mount of either. */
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
  g_free (file);
  return error ? error : last;
}

DosError
fs_close (FsHandle *handle)
{
  DosError lost = DOS_OK;

  /* A loss is news for a handle that could have written. */
  if (handle->store->writable || handle->file->handles.length == 1)
    lost = report_loss (handle->file);
  if (handle->store->writable)
    fs_new_epoch (handle->file->fs);

  DosError error = handle_leave (handle);
  g_free (handle);
  return lost ? lost : error;
}

static DosError
open_store (FsDrive *drive, const char *path, const FsOpen *how, PathLookup *lookup, Store **store,
            bool *created)
{
  bool write = how->access != FS_ACCESS_READ || how->existing == FS_EXISTING_REPLACE;
  bool is_protected = write && drive->read_only;
  bool may_open = how->existing != FS_EXISTING_FAIL && !is_protected;

  walk_begin (drive);
  lookup->entry = may_open ? walk_cached (drive, path) : NULL;
  if (lookup->entry && lookup->entry->is_file
      && !drive->backend->open (lookup->entry, write, store, &lookup->info))
    return DOS_OK;

  DosError error = walk (drive, path, lookup);
  if (error == DOS_ERROR_FILE_NOT_FOUND && how->create)
    {
      error = entry_create (lookup, error, how->attributes & FS_SETTABLE, how->stamp, store);
      *created = !error;
      return error;
    }
  if (error)
    return error;
  if (how->existing == FS_EXISTING_FAIL)
    return DOS_ERROR_FILE_EXISTS;
  if ((lookup->info.attributes & FS_DIRECTORY) || lookup->info.size > UINT32_MAX)
    return DOS_ERROR_ACCESS_DENIED;
  /* Opening writes nothing, so on a write-protected drive it is the first write that fails. */
  if (is_protected
      && (how->existing == FS_EXISTING_REPLACE || lookup->info.attributes & FS_READ_ONLY))
    return DOS_ERROR_ACCESS_DENIED;
  return drive->backend->open (lookup->entry, write && !is_protected, store, &lookup->info);
}

static DosError
replace (FsHandle *handle, const FsOpen *how, PathLookup *lookup)
{
  Store *store = handle->file->store;
  DosError error = fs_resize (handle, 0);

  if (!error)
    error = store->ops->change_attributes (store, FS_SETTABLE, how->attributes & FS_SETTABLE);
  if (!error)
    error = fs_update_entry (handle, how->stamp, false);
  lookup->info
      = (Info){ .attributes = how->attributes & FS_SETTABLE, .stamp = stamp_resolve (how->stamp) };
  return error;
}

DosError
fs_open (FsDrive *drive, const char *path, const FsOpen *how, FsHandle **handle, FsEntry *entry,
         bool *created)
{
  PathLookup lookup;
  Store *store = NULL;
  DosError error;
  int attempts = OPEN_ATTEMPTS;

  *created = false;
  do
    error = open_store (drive, path, how, &lookup, &store, created);
  while (error == DOS_ERROR_FILE_EXISTS && how->existing != FS_EXISTING_FAIL && --attempts);
  if (error)
    return attempts ? error : DOS_ERROR_ACCESS_DENIED;

  FsHandle *opened = handle_new (store, &lookup, how);
  bool replaces = !*created && how->existing == FS_EXISTING_REPLACE;

  if (lookup.info.size > UINT32_MAX)
    error = DOS_ERROR_ACCESS_DENIED;
  if (!error)
    error = share_enter (opened, lookup.info.attributes, replaces);
  if (!error && replaces)
    error = replace (opened, how, &lookup);
  if (error)
    {
      handle_leave (opened);
      g_free (opened);
      return error;
    }
  if (*created)
    opened->file->is_written = how->stamp == FS_STAMP_NOW;
  walk_report (drive, lookup.entry, &lookup.info, entry);
  *handle = opened;
  return DOS_OK;
}

/* ---- Handles ---- */

DosError
fs_read (FsHandle *handle, uint32_t position, void *data, uint32_t count, uint32_t *done)
{
  *done = 0;
  count = MIN (count, UINT32_MAX - position);
  if (!handle->file->is_cached && share_is_locked (handle, position, count))
    return DOS_ERROR_LOCK_VIOLATION;
  return cache_read (handle->file, position, data, count, done);
}

DosError
fs_write (FsHandle *handle, uint32_t position, const void *data, uint32_t count, uint32_t *done)
{
  File *file = handle->file;

  *done = 0;
  count = MIN (count, UINT32_MAX - position);
  if (!handle->store->writable)
    return DOS_ERROR_ACCESS_DENIED;
  if (!file->is_cached && share_is_locked (handle, position, count))
    return DOS_ERROR_LOCK_VIOLATION;

  file->is_as_saved = false;

  DosError error = file->lost ? file->lost : cache_write (file, position, data, count, done);
  return error == DOS_ERROR_DISK_FULL ? DOS_OK : error;
}

uint32_t
fs_size (FsHandle *handle)
{
  uint64_t size = cache_size (handle->file);

  return (uint32_t) MIN (size, UINT32_MAX);
}

DosError
fs_resize (FsHandle *handle, uint32_t size)
{
  File *file = handle->file;

  if (!handle->store->writable)
    return DOS_ERROR_ACCESS_DENIED;
  if (!file->is_cached)
    {
      uint32_t former = fs_size (handle);
      if (share_is_locked (handle, MIN (size, former), MAX (size, former) - MIN (size, former)))
        return DOS_ERROR_LOCK_VIOLATION;
    }
  cache_flush_before_allocating (file->store->drive);
  cache_forget (file);

  DosError error = file->store->ops->resize (file->store, size);
  if (!error)
    {
      file->size = size;
      file->is_size_known = file->is_written = true;
      file->is_as_saved = false;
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

  return lost ? lost : error;
}
