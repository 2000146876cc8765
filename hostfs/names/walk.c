/* From a guest's path to an entry.
 *
 * A name that is in a table needs no check before it is tried, since the try fails if the name has
 * gone. So a walk first trusts the tables, refreshing only one that lacks a name, and goes over the
 * path again, refreshing each, only if that leads nowhere.
 */
#include "hostfs/names/walk.h"

#include <string.h>

#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/names.h"
#include "hostfs/os/stamp.h"

void
walk_begin (FsDrive *drive)
{
  fs_new_epoch (drive->fs);
  drive->walk_epoch = drive->fs->epoch;
  folder_sweep (drive);
}

Folder *
walk_into (Entry *entry)
{
  if (!entry->child)
    entry->child = folder_new (entry->folder->drive, entry);
  return entry->child;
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
walk_from_memory (FsDrive *drive, const char *path)
{
  char text[FS_LONG_NAME_SIZE];

  for (Folder *folder = drive->root; folder && drive->entries_hold;)
    {
      const char *end = first_component (path, text);
      Entry *entry = folder_find (folder, text);

      folder->is_used = true;
      if (!entry || !*end)
        return entry;
      folder = entry->child;
      path = end + 1;
    }
  return NULL;
}

static DosError
look_up (Folder *folder, const char *text, bool trust, Entry **entry)
{
  folder->is_used = true;
  *entry = trust ? folder_find (folder, text) : NULL;
  if (*entry)
    return DOS_OK;

  DosError error = folder_refresh (folder);
  if (error)
    return error;
  *entry = folder_find (folder, text);
  return *entry ? DOS_OK : DOS_ERROR_FILE_NOT_FOUND;
}

static DosError
walk_once (FsDrive *drive, const char *path, bool trust, Place *place)
{
  char text[FS_LONG_NAME_SIZE];

  *place = (Place){ .text = path, .info = { .attributes = FS_DIRECTORY, .stamp = STAMP_FIRST } };
  if (!*path)
    return DOS_OK;
  if (strlen (path) >= FS_PATH_SIZE)
    return DOS_ERROR_PATH_NOT_FOUND;

  for (place->folder = drive->root;; place->folder = walk_into (place->entry))
    {
      const char *end = first_component (place->text, text);
      DosError error = look_up (place->folder, text, trust, &place->entry);

      if (!error && (!*end || !place->entry->child))
        error = drive->backend->describe (place->entry, &place->info);
      if (!*end)
        return error;
      if (error)
        return error == DOS_ERROR_FILE_NOT_FOUND ? DOS_ERROR_PATH_NOT_FOUND : error;
      if (!place->entry->child && !(place->info.attributes & FS_DIRECTORY))
        return DOS_ERROR_PATH_NOT_FOUND;
      place->text = end + 1;
    }
}

DosError
walk_thoroughly (FsDrive *drive, const char *path, Place *place)
{
  return walk_once (drive, path, false, place);
}

DosError
walk (FsDrive *drive, const char *path, Place *place)
{
  if (drive->entries_hold)
    {
      DosError error = walk_once (drive, path, true, place);
      if (error != DOS_ERROR_PATH_NOT_FOUND && !(error == DOS_ERROR_FILE_NOT_FOUND && place->entry))
        return error;
    }
  return walk_thoroughly (drive, path, place);
}

DosError
walk_to_folder (FsDrive *drive, const char *path, Folder **folder)
{
  Place place;
  DosError error = walk (drive, path, &place);

  if (error == DOS_ERROR_FILE_NOT_FOUND || (!error && !(place.info.attributes & FS_DIRECTORY)))
    return DOS_ERROR_PATH_NOT_FOUND;
  if (error)
    return error;
  *folder = place.entry ? walk_into (place.entry) : drive->root;
  return folder_refresh (*folder);
}

bool
walk_back (const Entry *entry, char path[FS_PATH_SIZE])
{
  char text[NAME_TEXT_SIZE];

  path[0] = '\0';
  if (!entry)
    return true;
  if (!walk_back (entry->folder->entry, path))
    return false;
  if (path[0])
    g_strlcat (path, "\\", FS_PATH_SIZE);
  name_format (entry->name, text);
  return g_strlcat (path, text, FS_PATH_SIZE) < FS_PATH_SIZE;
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
    name_format (report->name, report->long_name);
}
