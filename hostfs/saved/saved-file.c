/* Saves an open file, and finds it again if it has not changed. */
#include <string.h>

#include "hostfs/files/former.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/link.h"
#include "hostfs/names/listing.h"
#include "hostfs/paths/walk.h"
#include "hostfs/saved/offline.h"

G_STATIC_ASSERT ((int) FS_SAVED_FORMER_MAX == (int) FORMER_BUFFER_SIZE);

static void
pack_lock (uint32_t position, uint32_t count, uint16_t process, void *out)
{
  pack_number (out, position);
  pack_number (out, count);
  pack_number (out, process);
}

/* The entry that leads to a handle's file, if the drive's listings have one. */
static Entry *
entry_of (const FsHandle *handle, Info *info)
{
  Entry *entry = NULL;

  if (link_follow (handle->store->link, &entry)
      || handle->store->drive->backend->describe (entry, info))
    return NULL;
  return file_id_equal (&info->id, &handle->file->id) ? entry : NULL;
}

void
file_describe (FsHandle *handle, FsSavedFile *saved)
{
  FsDrive *drive = handle->store->drive;
  PathLookup lookup;
  Info info;

  *saved = (FsSavedFile){ .access = handle->access,
                          .sharing = handle->sharing,
                          .readers_agree = handle->readers_agree,
                          .may_only_read = handle->may_only_read,
                          .process = handle->process,
                          .locks = g_string_new (NULL) };
  share_follow_copy (handle->file);
  cache_forget (handle->file); /* so the next write cannot take the fast path */
  fs_new_epoch (drive->fs);
  fs_handle_path (handle, saved->path);

  Entry *entry = entry_of (handle, &info);

  /* The listing may not have the overlay's copy yet. */
  if (!entry && handle->store->is_in_base && !walk_refreshing (drive, saved->path, &lookup))
    entry = entry_of (handle, &info);
  saved->is_gone = !entry;
  if (saved->is_gone)
    {
      saved->fingerprint.size = fs_size (handle);
      return;
    }
  saved->long_names = long_names_of (entry);
  saved->is_read_only = info.attributes & FS_READ_ONLY;
  saved->fingerprint = fingerprint_take (handle->file, info.stamp);
  share_visit_locks (handle, pack_lock, saved->locks);
}

/* A state has room only for the former bytes of a small file. */
static void
save_former (const Former *former, FsSavedFile *saved)
{
  if (former->fd < 0)
    {
      saved->former = g_string_new_len ((const char *) former->buffer, (gssize) former->size);
      return;
    }
  saved->is_gone = true;
  saved->is_offline = false;
}

void
fs_save_file (FsHandle *handle, FsSavedFile *saved)
{
  if (fs_is_offline (handle))
    *saved = saved_file_copy (&((OfflineStore *) handle->store)->file);
  else
    file_describe (handle, saved);
  saved->process = handle->process;
  handle->file->is_as_saved = true;
  if (handle->former)
    save_former (handle->former, saved);
}

static FsOpen
request_of (const FsSavedFile *saved)
{
  return (FsOpen){ .access = saved->access,
                   .sharing = saved->sharing,
                   .readers_agree = saved->readers_agree,
                   .may_only_read = saved->may_only_read,
                   .is_reopening = true };
}

/* A file that was made read-only while it was open, or as it was created, stays writable. */
static DosError
reopen (FsDrive *drive, const char *path, const FsSavedFile *saved, FsHandle **handle,
        FsEntry *entry)
{
  const FsOpen how = request_of (saved);
  bool created = false;
  DosError error = fs_open (drive, path, &how, handle, entry, &created);

  if (error != DOS_ERROR_ACCESS_DENIED || !saved->is_read_only || fs_stat (drive, path, entry))
    return error;

  const uint8_t attributes = entry->attributes;

  if ((attributes & (FS_READ_ONLY | FS_DIRECTORY)) != FS_READ_ONLY
      || fs_set_attributes (drive, path, attributes & (uint8_t) ~FS_READ_ONLY))
    return error;
  error = fs_open (drive, path, &how, handle, entry, &created);
  fs_set_attributes (drive, path, attributes);
  return error;
}

static bool
lock_again (FsHandle *handle, Packed locks)
{
  while (locks.left)
    {
      const uint32_t position = (uint32_t) unpack_number (&locks, UINT32_MAX);
      const uint32_t count = (uint32_t) unpack_number (&locks, UINT32_MAX);

      fs_use_as (handle, (uint16_t) unpack_number (&locks, UINT16_MAX));
      if (locks.failed || fs_lock (handle, position, count))
        return false;
    }
  return true;
}

FsReopening
file_find_again (FsDrive *drive, const FsSavedFile *saved, bool even_if_changed, FsHandle **handle)
{
  char path[FS_PATH_SIZE];
  FsEntry entry;
  FsReopening result = FS_REOPENED;
  DosError error = saved->is_gone
                       ? DOS_ERROR_FILE_NOT_FOUND
                       : path_find_again (drive, saved->path, packed_in (saved->long_names), path);

  if (!error)
    error = reopen (drive, path, saved, handle, &entry);
  if (error)
    return error == DOS_ERROR_FILE_NOT_FOUND || error == DOS_ERROR_PATH_NOT_FOUND ? FS_FILE_GONE
                                                                                  : FS_FILE_REFUSED;
  if (!even_if_changed && !fingerprint_matches ((*handle)->file, entry.stamp, &saved->fingerprint))
    result = FS_FILE_CHANGED;
  else if (!lock_again (*handle, packed_in (saved->locks)))
    result = FS_FILE_REFUSED;
  if (result != FS_REOPENED)
    fs_close (*handle);
  return result;
}

/* A file that the load could not have is lost for good. One whose disk was out waits for that. */
static FsHandle *
restore_offline (FsDrive *drive, const FsSavedFile *saved)
{
  FsHandle *handle = g_new (FsHandle, 1);

  *handle = (FsHandle){ .access = saved->access, .sharing = saved->sharing };

  OfflineStore *offline = handle_join_offline (handle, drive, saved);

  offline->file.is_gone |= !saved->is_offline;
  if (!offline->file.is_gone)
    handle_bring_online (handle);
  return handle;
}

FsReopening
fs_restore_file (FsDrive *drive, const FsSavedFile *saved, bool even_if_changed, FsHandle **handle)
{
  const FsReopening result
      = saved->is_offline ? FS_REOPENED : file_find_again (drive, saved, even_if_changed, handle);

  if (saved->is_offline || result != FS_REOPENED)
    *handle = restore_offline (drive, saved);
  if (saved->former && result == FS_REOPENED)
    handle_set_former (*handle,
                       former_from_bytes (saved->former->str, (uint32_t) saved->former->len));
  fs_use_as (*handle, saved->process);
  (*handle)->file->is_as_saved = true;
  return result;
}

bool
fs_is_as_saved (const FsHandle *handle)
{
  return handle->file->is_as_saved;
}

/* ---- Files whose disk comes back ---- */

DosError
drive_read_disk_name (FsDrive *drive, FsDiskName *name)
{
  FsVolume volume = { .sector_size = FS_SECTOR_SIZE };
  DosError error = listing_refresh (drive->root); /* which has the label */

  if (!error)
    error = drive->backend->volume (drive, &volume);
  *name = (FsDiskName){ .serial = volume.serial, .label = "NO NAME    " };
  if (drive->has_label)
    memcpy (name->label, drive->label, FS_NAME_SIZE);
  return error;
}

/* Makes `handle` what `found` is, and frees that. */
static void
replace_handle (FsHandle *handle, FsHandle *found)
{
  const DosError lost = handle->file->lost;
  const uint16_t process = handle->process;
  Former *former = handle->former;

  handle_leave (handle);
  g_queue_unlink (&found->file->handles, &found->link);
  *handle = *found;
  locks_pass (found, handle);
  g_free (found);
  handle->link.data = handle;
  g_queue_push_tail_link (&handle->file->handles, &handle->link);
  handle_set_former (handle, former);
  if (lost)
    handle->file->lost = lost;
  fs_use_as (handle, process);
}

void
handle_bring_online (FsHandle *handle)
{
  OfflineStore *offline = (OfflineStore *) handle->store;
  FsDrive *drive = offline->store.drive;
  FsHandle *found = NULL;
  FsDiskName disk;

  offline->error = drive_read_disk_name (drive, &disk) == DOS_ERROR_NOT_READY
                       ? DOS_ERROR_NOT_READY
                       : DOS_ERROR_WRONG_DISK;
  if (disk.serial == offline->file.disk.serial && strcmp (disk.label, offline->file.disk.label) == 0
      && file_find_again (drive, &offline->file, false, &found) == FS_REOPENED)
    replace_handle (handle, found);
}
