/* Reads an overlay's base when that is a drive of another kind, through that drive's listings. */
#include <string.h>

#include "hostfs/directory/layers.h"
#include "hostfs/files/file.h"

enum
{
  COPY_STEP = 256 * 1024
};

static DosError
lower_entry (const Entry *entry, Entry **found)
{
  Listing *listing = NULL;
  DosError error = lower_listing (entry->listing, &listing);

  *found = listing ? listing_find_spelling (listing, entry->spelling) : NULL;
  return error || *found ? error : DOS_ERROR_FILE_NOT_FOUND;
}

/* The label is the lower drive's, until the overlay has one. */
static DosError
lower_root (FsDrive *drive, Listing **found)
{
  const FsDrive *lower = drive->lower;
  bool is_first = !lower->root->is_loaded;
  DosError error = listing_refresh (lower->root);

  if (!error && is_first && !drive->has_label && lower->has_label)
    {
      drive->has_label = true;
      drive->label_stamp = lower->label_stamp;
      memcpy (drive->label, lower->label, FS_NAME_SIZE);
    }
  *found = error ? NULL : lower->root;
  return error;
}

DosError
lower_listing (const Listing *listing, Listing **found)
{
  FsDrive *lower = listing->drive->lower;
  Info info = { .attributes = FS_DIRECTORY };
  Entry *entry = NULL;

  *found = NULL;
  if (!lower || (listing->entry && !(listing->entry->layers & IN_BASE)))
    return DOS_OK;
  if (!listing->entry)
    return lower_root (listing->drive, found);

  DosError error = lower_entry (listing->entry, &entry);
  if (!error && !entry->child)
    error = lower->backend->describe (entry, &info);
  if (error || !(info.attributes & FS_DIRECTORY))
    return error == DOS_ERROR_FILE_NOT_FOUND ? DOS_OK : error;
  error = listing_refresh (listing_of_directory (entry));
  *found = error ? NULL : entry->child;
  return error;
}

DosError
lower_describe (const Entry *entry, Info *info)
{
  Entry *found = NULL;
  DosError error = lower_entry (entry, &found);

  return error ? error : found->listing->drive->backend->describe (found, info);
}

DosError
lower_open (const Entry *entry, Store **store, Info *info)
{
  Entry *found = NULL;
  DosError error = lower_entry (entry, &found);

  return error ? error : found->listing->drive->backend->open (found, false, store, info);
}

DosError
lower_copy (const Entry *entry, int to)
{
  Store *store = NULL;
  Info info;
  DosError error = lower_open (entry, &store, &info);

  if (error)
    return error;

  g_autofree void *buffer = g_malloc (COPY_STEP);
  for (uint32_t position = 0, count = 0, written; !error && position < info.size; position += count)
    {
      error = store->ops->read (store, position, buffer,
                                (uint32_t) MIN (info.size - position, COPY_STEP), &count);
      if (!error && !count)
        error = DOS_ERROR_READ_FAULT;
      if (!error)
        error = os_write (to, position, buffer, count, &written);
    }
  store_release (store);
  return error;
}
