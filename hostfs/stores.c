/* Which files are open, and which store each is read and written through. */
#include "hostfs/file.h"
#include "hostfs/instance.h"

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
