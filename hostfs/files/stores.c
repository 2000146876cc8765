/* Keeps track of the open files: the store that each is read through, and each handle's entry. */
#include <string.h>

#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/listing.h"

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
  return --store->users ? DOS_OK : store->ops->close (store);
}

void
file_use_store (File *file, Store *store)
{
  store->users++;
  if (file->store)
    store_release (file->store);
  file->store = store;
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

void
handles_set_entry (const Entry *entry, const Entry *successor)
{
  const FsDrive *drive = entry->listing->drive;

  for (const GList *file = drive->fs->files.head; file; file = file->next)
    for (const GList *link = ((File *) file->data)->handles.head; link; link = link->next)
      {
        FsHandle *handle = link->data;

        if (handle->store->drive != drive || handle->listing_id != entry->listing->id
            || memcmp (handle->name, entry->name, FS_NAME_SIZE) != 0)
          continue;
        handle->listing_id = successor ? successor->listing->id : 0;
        if (successor)
          memcpy (handle->name, successor->name, FS_NAME_SIZE);
      }
}

bool
handle_path (const FsHandle *handle, char path[FS_PATH_SIZE])
{
  Listing *listing;
  const Entry *entry = listing_by_id (handle->store->drive, handle->listing_id, &listing)
                           ? NULL
                           : listing_find_name (listing, handle->name);

  return entry && entry_short_path (entry, path);
}
