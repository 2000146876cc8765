/* Describes, dates, makes, removes and renames the entry at a path. */
#include <string.h>

#include "hostfs/files/file.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/link.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/paths/walk.h"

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

DosError
fs_find_open (FsDrive *drive, const char *path, FsHandle **handle)
{
  PathLookup lookup;

  walk_begin (drive);
  *handle = NULL;
  if (walk (drive, path, &lookup) || !lookup.entry)
    return DOS_OK;

  const File *file = file_find (drive->fs, &lookup.info.id);
  if (file)
    *handle = file->handles.head->data;
  return share_is_open (lookup.entry, &lookup.info) ? DOS_ERROR_SHARING_VIOLATION : DOS_OK;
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

/* Starts a new epoch after a change, so that searches in progress see it. Returns `error`. */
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
    cache_flush (file); /* or a later flush would change the date again */
  return changed (drive, drive->backend->set_stamp (lookup.entry, stamp));
}

/* Makes the draft for a new name, given the walk to it and that walk's result. */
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
  if (draft && error)
    listing_take_back_alias (draft);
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
    listing_unlink (lookup->entry);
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

  File *file = file_find (drive->fs, &lookup.info.id);
  if (file) /* a drive that the host supplies can tell a size only while there is a name */
    cache_size (file);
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

  /* An entry renamed within its directory keeps its position, so a search finds it only once. */
  if (stays && draft->position == LISTING_ANY_POSITION)
    draft->position = entry->position;
  stays = stays && draft->position == entry->position;
  draft->is_file = entry->is_file;
  draft->child = g_steal_pointer (&entry->child);
  if (draft->child)
    draft->child->entry = draft;
  entry_pass_identity (entry, draft);
  listing_unlink (entry);
  listing_insert (draft);
  if (stays)
    draft->generation = generation;
}

/* Whether renaming an entry to one of its own names, `text`, would leave its spelling as it is. */
static bool
is_spelled_already (const Entry *entry, const Entry *draft, const char *text)
{
  if (draft->spelling)
    return strcmp (draft->spelling, entry->spelling) == 0;

  const Fs *fs = entry->listing->drive->fs;
  g_autofree char *capitals = codepage_to_utf8 (fs->codepage, text);

  return !fs->keeps_case || strcmp (capitals, entry->spelling) == 0;
}

/* Makes the draft for an entry's new name, given the walk to that and its result. */
static DosError
draft_new_name (const PathLookup *source, PathLookup *target, DosError walked, bool by_pattern,
                Entry **draft)
{
  const FsDrive *drive = source->listing->drive;
  char old[FS_NAME_SIZE], name[FS_NAME_SIZE];
  const bool is_by_short_names = (!walked || walked == DOS_ERROR_FILE_NOT_FOUND)
                                 && !drive->read_only && !drive->fs->keeps_case
                                 && name_parse (drive->fs->codepage, source->text, old)
                                 && memcmp (old, source->entry->name, FS_NAME_SIZE) == 0
                                 && name_parse (drive->fs->codepage, target->text, name);
  g_autofree char *spelling
      = is_by_short_names ? entry_carry_spelling (source->entry, target->listing, name, by_pattern)
                          : NULL;

  if (!spelling)
    return draft_at (target, walked, source->entry, draft);
  target->entry = NULL;
  cache_flush_before_allocating (source->listing->drive);
  return listing_draft_carried (target->listing, spelling, name, by_pattern, draft);
}

static DosError
rename_path (FsDrive *drive, const char *from, const char *to, bool by_pattern)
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
  error = draft_new_name (&source, &target, error, by_pattern, &draft);
  if (error)
    return error;
  if (is_within (target.listing, source.entry))
    return DOS_ERROR_ACCESS_DENIED;
  if (share_is_open (source.entry, &source.info))
    return DOS_ERROR_SHARING_VIOLATION;
  if (target.entry && is_spelled_already (source.entry, draft, target.text))
    return DOS_OK;

  error = drive->backend->rename (source.entry, &source.info, draft);
  if (error)
    listing_take_back_alias (draft);
  if (!error)
    replace_entry (source.entry, g_steal_pointer (&draft));
  return changed (drive, error);
}

DosError
fs_rename (FsDrive *drive, const char *from, const char *to)
{
  return rename_path (drive, from, to, false);
}

DosError
fs_rename_by_pattern (FsDrive *drive, const char *from, const char *to)
{
  return rename_path (drive, from, to, true);
}
