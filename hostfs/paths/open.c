/* Opens, creates or replaces the file at a path, and gives a handle for it. */
#include "hostfs/files/former.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/link.h"
#include "hostfs/os/stamp.h"
#include "hostfs/paths/walk.h"

/* How often to look again when another process makes or removes the file between two steps. */
enum
{
  OPEN_ATTEMPTS = 4
};

static FsHandle *
handle_new (Store *store, PathLookup *lookup, const FsOpen *how)
{
  const Listing *listing = lookup->entry->listing;
  FsHandle *handle = g_new (FsHandle, 1);

  *handle = (FsHandle){ .access = how->access,
                        .sharing = how->sharing,
                        .readers_agree = how->readers_agree,
                        .may_only_read = how->may_only_read };
  store_set_entry (store, lookup->entry);
  handle_join (handle, listing->drive->fs, store, &lookup->info);
  return handle;
}

static DosError
open_store (FsDrive *drive, const char *path, const FsOpen *how, PathLookup *lookup, Store **store,
            bool *created)
{
  bool write = how->access != FS_ACCESS_READ || how->existing == FS_EXISTING_REPLACE;
  bool is_protected = write && drive->read_only;
  bool may_open = how->existing != FS_EXISTING_FAIL && !is_protected;
  bool may_discard = how->existing == FS_EXISTING_REPLACE && drive->backend->discard;

  walk_begin (drive);
  lookup->entry = may_open && !may_discard ? walk_cached (drive, path) : NULL;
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
  /* Only if nothing can refuse the open afterwards, and no handle needs the bytes. */
  if (may_discard && !(lookup->info.attributes & FS_READ_ONLY)
      && !file_find (drive->fs, &lookup->info.id) && !share_is_open (lookup->entry, &lookup->info)
      && (error = drive->backend->discard (lookup->entry)))
    return error;
  return drive->backend->open (lookup->entry, write && !is_protected, store, &lookup->info);
}

/* The attributes come before the emptying, since they may be refused. */
static DosError
empty_with_attributes (FsHandle *handle, uint8_t attributes, uint8_t former)
{
  Store *store = handle->file->store;
  DosError error = store->ops->change_attributes (store, FS_SETTABLE, attributes & FS_SETTABLE);

  if (error)
    return error;
  error = former_empty (handle);
  if (error)
    store->ops->change_attributes (store, FS_SETTABLE, former & FS_SETTABLE);
  return error;
}

static DosError
replace (FsHandle *handle, const FsOpen *how, PathLookup *lookup)
{
  DosError error = former_keep (handle);

  if (!error)
    error = empty_with_attributes (handle, how->attributes, lookup->info.attributes);
  if (error != DOS_PENDING)
    g_clear_pointer (&handle->file->copy, former_release);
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
    error = share_enter (opened, lookup.info.attributes,
                         replaces            ? SHARE_REPLACE
                         : how->is_reopening ? SHARE_REOPEN
                                             : SHARE_OPEN);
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

/* Opens a handle's file again by its entry, for writing. */
static DosError
open_for_writing (const FsHandle *handle, Store **store, Info *info)
{
  FsDrive *drive = handle->store->drive;
  Entry *entry = NULL;

  if (drive->read_only)
    return DOS_ERROR_ACCESS_DENIED;
  walk_begin (drive);

  DosError error = link_follow (handle->store->link, &entry);

  if (!error)
    error = drive->backend->open (entry, true, store, info);
  if (error)
    return error;
  store_set_entry (*store, entry);
  if (file_id_equal (&info->id, &handle->file->id))
    return DOS_OK;
  store_release (*store); /* another process has put another file under the name */
  return DOS_ERROR_FILE_NOT_FOUND;
}

DosError
fs_allow_writing (FsHandle *handle)
{
  const FsAccess former = handle->access;
  const bool could_write = handle->may_write;
  Store *store = NULL;
  Info info;
  DosError error = open_for_writing (handle, &store, &info);

  if (error)
    return error;
  if (!handle->file->store->writable)
    file_use_store (handle->file, store);
  store_release (store);
  handle->access = FS_ACCESS_BOTH;
  handle->may_write = true;
  error = share_enter (handle, info.attributes, SHARE_OPEN);
  if (error)
    {
      handle->access = former;
      handle->may_write = could_write;
    }
  return error;
}
