/* Finds the entry that a guest's path names.
 *
 * A name that is in a listing needs no check before it is tried, since the try fails if the name
 * has gone. So a walk first trusts the listings, refreshing only one that lacks a name, and goes
 * over the path again, refreshing each, only if that leads nowhere.
 */
#include "hostfs/paths/walk.h"

#include <string.h>

#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/os/stamp.h"

void
walk_begin (FsDrive *drive)
{
  fs_new_epoch (drive->fs);
  drive->walk_epoch = drive->fs->epoch;
  listings_evict (drive);
  if (drive->lower)
    listings_evict (drive->lower);
}

/* Copies the first component and returns its end. One that is too long comes out empty. */
static const char *
first_component (const char *path, char text[FS_LONG_NAME_SIZE])
{
  size_t length = strcspn (path, "\\"), kept = length < FS_LONG_NAME_SIZE ? length : 0;

  memcpy (text, path, kept);
  text[kept] = '\0';
  return path + length;
}

Entry *
walk_cached (FsDrive *drive, const char *path)
{
  char text[FS_LONG_NAME_SIZE];

  for (Listing *listing = drive->root; listing && drive->stale_entries_fail;)
    {
      const char *end = first_component (path, text);
      Entry *entry = listing_find (listing, text);

      listing->is_used = true;
      if (!entry || !*end)
        return entry;
      listing = entry->child;
      path = end + 1;
    }
  return NULL;
}

static DosError
look_up (Listing *listing, const char *text, bool trust, Entry **entry)
{
  listing->is_used = true;
  *entry = trust ? listing_find (listing, text) : NULL;
  if (*entry)
    return DOS_OK;

  DosError error = listing_refresh (listing);
  if (error)
    return error;
  *entry = listing_find (listing, text);
  return *entry ? DOS_OK : DOS_ERROR_FILE_NOT_FOUND;
}

static DosError
walk_once (FsDrive *drive, const char *path, bool trust, PathLookup *lookup)
{
  char text[FS_LONG_NAME_SIZE];

  *lookup
      = (PathLookup){ .text = path, .info = { .attributes = FS_DIRECTORY, .stamp = STAMP_FIRST } };
  if (!*path)
    return DOS_OK;
  if (strlen (path) >= FS_PATH_SIZE)
    return DOS_ERROR_PATH_NOT_FOUND;

  for (lookup->listing = drive->root;; lookup->listing = listing_of_directory (lookup->entry))
    {
      const char *end = first_component (lookup->text, text);
      DosError error = look_up (lookup->listing, text, trust, &lookup->entry);

      if (!error && (!*end || !lookup->entry->child))
        error = drive->backend->describe (lookup->entry, &lookup->info);
      if (!*end)
        return error;
      if (error)
        return error == DOS_ERROR_FILE_NOT_FOUND ? DOS_ERROR_PATH_NOT_FOUND : error;
      if (!lookup->entry->child && !(lookup->info.attributes & FS_DIRECTORY))
        return DOS_ERROR_PATH_NOT_FOUND;
      lookup->text = end + 1;
    }
}

DosError
walk_refreshing (FsDrive *drive, const char *path, PathLookup *lookup)
{
  return walk_once (drive, path, false, lookup);
}

DosError
walk (FsDrive *drive, const char *path, PathLookup *lookup)
{
  if (drive->stale_entries_fail)
    {
      DosError error = walk_once (drive, path, true, lookup);
      if (error != DOS_ERROR_PATH_NOT_FOUND
          && !(error == DOS_ERROR_FILE_NOT_FOUND && lookup->entry))
        return error;
    }
  return walk_refreshing (drive, path, lookup);
}

DosError
walk_to_listing (FsDrive *drive, const char *path, Listing **listing)
{
  PathLookup lookup;
  DosError error = walk (drive, path, &lookup);

  if (error == DOS_ERROR_FILE_NOT_FOUND || (!error && !(lookup.info.attributes & FS_DIRECTORY)))
    return DOS_ERROR_PATH_NOT_FOUND;
  if (error)
    return error;
  *listing = lookup.entry ? listing_of_directory (lookup.entry) : drive->root;
  return listing_refresh (*listing);
}

void
walk_report (FsDrive *drive, const Entry *entry, const Info *info, FsEntry *report)
{
  File *file = file_find (drive->fs, &info->id);

  report->attributes = info->attributes;
  report->stamp = info->stamp;
  report->cluster = (uint16_t) info->cluster;
  report->size
      = (uint32_t) MIN (MAX (info->size, file ? cache_unwritten_end (file) : 0), UINT32_MAX);
  if (file)
    cache_forget (file); /* what another process wrote shows from now on */
  if (entry)
    memcpy (report->name, entry->name, FS_NAME_SIZE);
  else
    memset (report->name, ' ', FS_NAME_SIZE);
  if (entry && entry->long_name)
    g_strlcpy (report->long_name, entry->long_name, FS_LONG_NAME_SIZE);
  else
    name_to_text (report->name, report->long_name);
}
