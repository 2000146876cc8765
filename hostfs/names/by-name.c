/* The calls that act on a name: looking, dating, making, removing and renaming. */
#include <stdlib.h>
#include <string.h>

#include "hostfs/files/file.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/names.h"
#include "hostfs/names/walk.h"
#include "hostfs/os/io.h"

DosError
fs_stat (FsDrive *drive, const char *path, FsEntry *entry)
{
  Place place;

  walk_begin (drive);
  DosError error = walk (drive, path, &place);
  if (!error)
    walk_report (drive, place.entry, &place.info, entry);
  return error;
}

static DosError
walk_to_change (FsDrive *drive, const char *path, Place *place)
{
  walk_begin (drive);
  DosError error = walk (drive, path, place);
  if (!error && (drive->read_only || !place->entry))
    return DOS_ERROR_ACCESS_DENIED;
  return error;
}

/* A change of ours is one that searches in progress have to notice. */
static DosError
changed (FsDrive *drive, DosError error)
{
  fs_new_epoch (drive->fs);
  return error;
}

DosError
fs_set_attributes (FsDrive *drive, const char *path, uint8_t attributes)
{
  Place place;
  DosError error = walk_to_change (drive, path, &place);

  if (error)
    return error;
  return changed (drive, drive->backend->set_attributes (place.entry, attributes & FS_SETTABLE));
}

DosError
fs_set_stamp (FsDrive *drive, const char *path, FsStamp stamp)
{
  Place place;
  DosError error = walk_to_change (drive, path, &place);

  if (error)
    return error;

  File *file = file_find (drive->fs, &place.info.id);
  if (file)
    cache_flush (file); /* or its data would date it again */
  return changed (drive, drive->backend->set_stamp (place.entry, stamp));
}

/* Goes on from a walk that was meant to find nothing. */
static DosError
draft_at (const Place *place, DosError walked, const Entry *leaving, Entry **draft)
{
  if (walked && walked != DOS_ERROR_FILE_NOT_FOUND)
    return walked;
  if (!place->folder || (walked && place->entry))
    return DOS_ERROR_ACCESS_DENIED;
  if (place->entry && place->entry != leaving)
    return DOS_ERROR_FILE_EXISTS;
  if (place->folder->drive->read_only)
    return DOS_ERROR_ACCESS_DENIED;
  cache_claim_space (place->folder->drive);
  return folder_draft (place->folder, place->text, leaving, draft);
}

DosError
entry_create (Place *place, DosError walked, uint8_t attributes, FsStamp stamp, Store **store)
{
  g_autoptr (Entry) draft = NULL;
  DosError error = draft_at (place, walked, NULL, &draft);

  if (!error)
    error = draft->folder->drive->backend->create (draft, attributes, stamp, store, &place->info);
  if (!error)
    folder_insert (place->entry = g_steal_pointer (&draft));
  return error;
}

DosError
fs_make_directory (FsDrive *drive, const char *path, FsStamp stamp)
{
  Place place;

  walk_begin (drive);
  DosError walked = walk (drive, path, &place);
  return entry_create (&place, walked, FS_DIRECTORY, stamp, NULL);
}

static DosError
remove_at (FsDrive *drive, const Place *place)
{
  DosError error = drive->backend->remove (place->entry, &place->info);

  if (!error)
    {
      handles_follow (place->entry, NULL);
      folder_retire (place->entry);
    }
  return changed (drive, error);
}

DosError
fs_remove_directory (FsDrive *drive, const char *path)
{
  Place place;
  DosError error = walk_to_change (drive, path, &place);

  if (error)
    return error;
  if (!(place.info.attributes & FS_DIRECTORY))
    return DOS_ERROR_ACCESS_DENIED;

  Folder *folder = walk_into (place.entry);
  error = folder_refresh (folder);
  if (error)
    return error;
  return folder->count ? DOS_ERROR_ACCESS_DENIED : remove_at (drive, &place);
}

DosError
fs_remove (FsDrive *drive, const char *path)
{
  Place place;
  DosError error = walk_to_change (drive, path, &place);

  if (error)
    return error;
  if (place.info.attributes & FS_DIRECTORY)
    return DOS_ERROR_ACCESS_DENIED;
  if (share_is_open (place.entry, &place.info))
    return DOS_ERROR_SHARING_VIOLATION;
  return remove_at (drive, &place);
}

static bool
is_within (const Folder *folder, const Entry *directory)
{
  while (folder->entry && folder->entry != directory)
    folder = folder->entry->folder;
  return folder->entry != NULL;
}

static void
replace_entry (Entry *entry, Entry *draft)
{
  bool stays = entry->folder == draft->folder;
  uint32_t generation = entry->generation;

  /* Renamed in place, it is met once by a search, as on a disk. */
  if (stays && draft->position == FOLDER_ANY_POSITION)
    draft->position = entry->position;
  stays = stays && draft->position == entry->position;
  draft->is_file = entry->is_file;
  draft->child = g_steal_pointer (&entry->child);
  if (draft->child)
    draft->child->entry = draft;
  handles_follow (entry, draft);
  folder_retire (entry);
  folder_insert (draft);
  if (stays)
    draft->generation = generation;
}

void
fs_keep_case (Fs *fs, bool on)
{
  fs->keeps_case = on;
}

/* For a draft that is another name of the entry itself. */
static bool
is_spelled_already (const Entry *entry, const Entry *draft, const char *text)
{
  if (draft->spelling)
    return strcmp (draft->spelling, entry->spelling) == 0;

  const Fs *fs = entry->folder->drive->fs;
  g_autofree char *capitals = codepage_to_utf8 (fs->codepage, text);

  return !fs->keeps_case || strcmp (capitals, entry->spelling) == 0;
}

DosError
fs_rename (FsDrive *drive, const char *from, const char *to)
{
  g_autoptr (Entry) draft = NULL;
  Place source, target;

  walk_begin (drive);
  DosError error = walk_thoroughly (drive, from, &source);
  if (error)
    return error;
  if (!source.entry)
    return DOS_ERROR_ACCESS_DENIED;
  if (strcmp (from, to) == 0 && !drive->fs->keeps_case)
    return DOS_ERROR_FILE_EXISTS;

  error = walk_thoroughly (drive, to, &target);
  error = draft_at (&target, error, source.entry, &draft);
  if (error)
    return error;
  if (is_within (target.folder, source.entry))
    return DOS_ERROR_ACCESS_DENIED;
  if (share_is_open (source.entry, &source.info))
    return DOS_ERROR_SHARING_VIOLATION;
  if (target.entry && is_spelled_already (source.entry, draft, target.text))
    return DOS_OK;

  error = drive->backend->rename (source.entry, &source.info, draft);
  if (!error)
    replace_entry (source.entry, g_steal_pointer (&draft));
  return changed (drive, error);
}

/* ---- From the host's names ---- */

/* DOS programs write all of a name in capitals, or the extension that they add, and mean nothing
 * by that. Those parts get the drive's case. */
static char *
spell_new_name (const FsDrive *drive, const char *text)
{
  const Codepage *codepage = drive->fs->codepage;
  const char *rest = name_is_upper (codepage, text) ? text : strrchr (text, '.');
  g_autofree char *lower = NULL;
  g_autofree char *tail = NULL;

  if (drive->spells_in_capitals || !rest || !name_is_upper (codepage, rest))
    return g_strdup (text);
  lower = name_to_lower_utf8 (codepage, rest);
  tail = codepage_from_utf8 (codepage, lower);
  return g_strdup_printf ("%.*s%s", (int) (rest - text), text, tail ? tail : rest);
}

bool
fs_short_name (FsDrive *drive, const char *directory, const char *text, char name[FS_NAME_SIZE])
{
  char own[FS_NAME_SIZE];
  const Entry *entry;
  Folder *folder;

  if (name_parse (drive->fs->codepage, text, own) || !name_is_legal (text))
    return false;
  walk_begin (drive);
  if (walk_to_folder (drive, directory, &folder))
    return false;
  entry = folder_find (folder, text);
  if (!entry)
    entry = folder_recall (folder, text);
  if (!entry && drive->makes_long_names && !drive->read_only && !strchr (text, ' '))
    {
      g_autofree char *spelled = spell_new_name (drive, text);

      entry = folder_reserve (folder, spelled);
    }
  if (entry)
    memcpy (name, entry->name, FS_NAME_SIZE);
  return entry != NULL;
}

static char *
short_path_of (FsDrive *drive, const char *relative)
{
  g_auto (GStrv) spellings = g_strsplit (relative, "/", -1);
  char path[FS_PATH_SIZE];
  Entry *entry = NULL;
  Info info;

  for (char **spelling = spellings; *spelling; spelling++)
    {
      Folder *folder = entry ? walk_into (entry) : drive->root;

      entry = folder_refresh (folder) ? NULL : folder_find_spelling (folder, *spelling);
      if (!entry || drive->backend->describe (entry, &info))
        return NULL;
    }
  return walk_back (entry, path) ? g_strdup (path) : NULL;
}

char *
fs_path_of_host_file (FsDrive *drive, const char *host_path)
{
  /* A link keeps its own name where it can, since a program finds its files beside that. */
  g_autofree char *directory = g_path_get_dirname (host_path);
  g_autofree char *name = g_path_get_basename (host_path);
  g_autofree char *real_directory = realpath (directory, NULL);
  g_autofree char *as_named = real_directory ? g_build_filename (real_directory, name, NULL) : NULL;
  g_autofree char *real = realpath (host_path, NULL);
  const char *candidates[] = { as_named, real };

  walk_begin (drive);
  for (size_t i = 0; i < G_N_ELEMENTS (candidates); i++)
    for (size_t layer = 0; layer < G_N_ELEMENTS (drive->real_paths); layer++)
      {
        const char *relative = host_relative_path (drive->real_paths[layer], candidates[i]);
        char *path = relative ? short_path_of (drive, relative) : NULL;
        if (path)
          return path;
      }
  return NULL;
}
