/* The calls that act on a name: looking, dating, making, removing and renaming. */
#include <stdlib.h>
#include <string.h>

#include "hostfs/files/file.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/names/walk.h"
#include "hostfs/os/io.h"

DosError
fs_stat (FsDrive *drive, const char *path, FsEntry *entry)
{
  PathLookup lookup;

  walk_begin (drive);
  DosError error = walk (drive, path, &lookup);
  if (!error)
    walk_report (drive, lookup.entry, &lookup.info, entry);
  return error;
}

static DosError
walk_to_change (FsDrive *drive, const char *path, PathLookup *lookup)
{
  walk_begin (drive);
  DosError error = walk (drive, path, lookup);
  if (!error && (drive->read_only || !lookup->entry))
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
  PathLookup lookup;
  DosError error = walk_to_change (drive, path, &lookup);

  if (error)
    return error;
  return changed (drive, drive->backend->set_attributes (lookup.entry, attributes & FS_SETTABLE));
}

DosError
fs_set_stamp (FsDrive *drive, const char *path, FsStamp stamp)
{
  PathLookup lookup;
  DosError error = walk_to_change (drive, path, &lookup);

  if (error)
    return error;

  File *file = file_find (drive->fs, &lookup.info.id);
  if (file)
    cache_flush (file); /* or its data would date it again */
  return changed (drive, drive->backend->set_stamp (lookup.entry, stamp));
}

/* Goes on from a walk that was meant to find nothing. */
static DosError
draft_at (const PathLookup *lookup, DosError walked, const Entry *leaving, Entry **draft)
{
  if (walked && walked != DOS_ERROR_FILE_NOT_FOUND)
    return walked;
  if (!lookup->listing || (walked && lookup->entry))
    return DOS_ERROR_ACCESS_DENIED;
  if (lookup->entry && lookup->entry != leaving)
    return DOS_ERROR_FILE_EXISTS;
  if (lookup->listing->drive->read_only)
    return DOS_ERROR_ACCESS_DENIED;
  cache_flush_before_allocating (lookup->listing->drive);
  return listing_draft (lookup->listing, lookup->text, leaving, draft);
}

DosError
entry_create (PathLookup *lookup, DosError walked, uint8_t attributes, FsStamp stamp, Store **store)
{
  g_autoptr (Entry) draft = NULL;
  DosError error = draft_at (lookup, walked, NULL, &draft);

  if (!error)
    error = draft->listing->drive->backend->create (draft, attributes, stamp, store, &lookup->info);
  if (!error)
    listing_insert (lookup->entry = g_steal_pointer (&draft));
  return error;
}

DosError
fs_make_directory (FsDrive *drive, const char *path, FsStamp stamp)
{
  PathLookup lookup;

  walk_begin (drive);
  DosError walked = walk (drive, path, &lookup);
  return entry_create (&lookup, walked, FS_DIRECTORY, stamp, NULL);
}

static DosError
remove_at (FsDrive *drive, const PathLookup *lookup)
{
  DosError error = drive->backend->remove (lookup->entry, &lookup->info);

  if (!error)
    {
      handles_set_entry (lookup->entry, NULL);
      listing_unlink (lookup->entry);
    }
  return changed (drive, error);
}

DosError
fs_remove_directory (FsDrive *drive, const char *path)
{
  PathLookup lookup;
  DosError error = walk_to_change (drive, path, &lookup);

  if (error)
    return error;
  if (!(lookup.info.attributes & FS_DIRECTORY))
    return DOS_ERROR_ACCESS_DENIED;

  Listing *listing = listing_of_directory (lookup.entry);
  error = listing_refresh (listing);
  if (error)
    return error;
  return listing->count ? DOS_ERROR_ACCESS_DENIED : remove_at (drive, &lookup);
}

DosError
fs_remove (FsDrive *drive, const char *path)
{
  PathLookup lookup;
  DosError error = walk_to_change (drive, path, &lookup);

  if (error)
    return error;
  if (lookup.info.attributes & FS_DIRECTORY)
    return DOS_ERROR_ACCESS_DENIED;
  if (share_is_open (lookup.entry, &lookup.info))
    return DOS_ERROR_SHARING_VIOLATION;
  return remove_at (drive, &lookup);
}

static bool
is_within (const Listing *listing, const Entry *directory)
{
  while (listing->entry && listing->entry != directory)
    listing = listing->entry->listing;
  return listing->entry != NULL;
}

static void
replace_entry (Entry *entry, Entry *draft)
{
  bool stays = entry->listing == draft->listing;
  uint32_t generation = entry->generation;

  /* Renamed in place, it is met once by a search, as on a disk. */
  if (stays && draft->position == LISTING_ANY_POSITION)
    draft->position = entry->position;
  stays = stays && draft->position == entry->position;
  draft->is_file = entry->is_file;
  draft->child = g_steal_pointer (&entry->child);
  if (draft->child)
    draft->child->entry = draft;
  handles_set_entry (entry, draft);
  listing_unlink (entry);
  listing_insert (draft);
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

  const Fs *fs = entry->listing->drive->fs;
  g_autofree char *capitals = codepage_to_utf8 (fs->codepage, text);

  return !fs->keeps_case || strcmp (capitals, entry->spelling) == 0;
}

DosError
fs_rename (FsDrive *drive, const char *from, const char *to)
{
  g_autoptr (Entry) draft = NULL;
  PathLookup source, target;

  walk_begin (drive);
  DosError error = walk_refreshing (drive, from, &source);
  if (error)
    return error;
  if (!source.entry)
    return DOS_ERROR_ACCESS_DENIED;
  if (strcmp (from, to) == 0 && !drive->fs->keeps_case)
    return DOS_ERROR_FILE_EXISTS;

  error = walk_refreshing (drive, to, &target);
  error = draft_at (&target, error, source.entry, &draft);
  if (error)
    return error;
  if (is_within (target.listing, source.entry))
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
  Listing *listing;

  if (name_parse (drive->fs->codepage, text, own) || !name_is_legal (text))
    return false;
  walk_begin (drive);
  if (walk_to_listing (drive, directory, &listing))
    return false;
  entry = listing_find (listing, text);
  if (!entry)
    entry = listing_find_even_gone (listing, text);
  if (!entry && drive->makes_long_names && !drive->read_only && !strchr (text, ' '))
    {
      g_autofree char *spelled = spell_new_name (drive, text);

      entry = listing_reserve_alias (listing, spelled);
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
      Listing *listing = entry ? listing_of_directory (entry) : drive->root;

      entry = listing_refresh (listing) ? NULL : listing_find_spelling (listing, *spelling);
      if (!entry || drive->backend->describe (entry, &info))
        return NULL;
    }
  return entry_short_path (entry, path) ? g_strdup (path) : NULL;
}

char *
fs_path_of_os_file (FsDrive *drive, const char *os_path)
{
  /* A link keeps its own name where it can, since a program finds its files beside that. */
  g_autofree char *directory = g_path_get_dirname (os_path);
  g_autofree char *name = g_path_get_basename (os_path);
  g_autofree char *real_directory = realpath (directory, NULL);
  g_autofree char *as_named = real_directory ? g_build_filename (real_directory, name, NULL) : NULL;
  g_autofree char *real = realpath (os_path, NULL);
  const char *candidates[] = { as_named, real };

  walk_begin (drive);
  for (size_t i = 0; i < G_N_ELEMENTS (candidates); i++)
    for (size_t layer = 0; layer < G_N_ELEMENTS (drive->real_paths); layer++)
      {
        const char *relative = os_relative_path (drive->real_paths[layer], candidates[i]);
        char *path = relative ? short_path_of (drive, relative) : NULL;
        if (path)
          return path;
      }
  return NULL;
}
