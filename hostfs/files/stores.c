/* Keeps track of the open files: the store that each is read through, and which file a handle is
 * on. */
#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/link.h"

File *
file_find (const Fs *fs, const FileId *id)
{
  for (const GList *link = fs->files.head; link; link = link->next)
    if (file_id_equal (&((File *) link->data)->id, id))
      return link->data;
  return NULL;
}

DosError
store_release (Store *store)
{
  if (--store->users)
    return DOS_OK;

  Link *link = store->link;
  FsDrive *drive = store->drive;
  const bool was_writable = store->writable;
  const DosError error = store->ops->close (store);

  if (error && was_writable && link) /* a file server may store nothing until the close */
    loss_note (drive, link, error);
  link_release (link);
  return error;
}

void
store_set_entry (Store *store, Entry *entry)
{
  Link *former = store->link;

  store->link = link_to (entry);
  link_release (former);
}

void
file_use_store (File *file, Store *store)
{
  Store *former = file->store;

  store->users++;
  if (file->has_reserved)
    cache_flush (file);
  file->store = store;
  if (file->modes)
    os_locks_move (former, store, file->modes, file->locks);
  if (former)
    store_release (former);
}

void
file_moved (Fs *fs, const FileId *from, const FileId *to, Store *store)
{
  File *file = file_find (fs, from);

  if (file)
    file->id = *to;
  if (file && store)
    file_use_store (file, store);
  if (store)
    store_release (store);
}

bool
fs_is_offline (const FsHandle *handle)
{
  return handle->store->is_offline;
}

bool
fs_is_same_file (const FsHandle *a, const FsHandle *b)
{
  return a->file == b->file;
}

/* The device's number goes into the bits that a file's own number is least likely to use. */
uint64_t
fs_file_index (const FsHandle *handle)
{
  const FileId *id = &handle->file->id;

  if (!id->number) /* no entry leads to it, so it need only differ from the other open files */
    return UINT64_MAX - (uint64_t) g_queue_index (&handle->file->fs->files, handle->file);
  return id->number ^ GUINT64_SWAP_LE_BE (id->device);
}

void
fs_handle_path (const FsHandle *handle, char path[FS_PATH_SIZE])
{
  link_path (handle->store->link, path);
}

FsLink *
fs_keep_link (const FsHandle *handle)
{
  handle->store->link->users++;
  return handle->store->link;
}

bool
fs_link_path (const FsLink *link, char path[FS_PATH_SIZE])
{
  return link->entry && entry_short_path (link->entry, path);
}

void
fs_release_link (FsLink *link)
{
  link_release (link);
}
