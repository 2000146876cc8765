/* Deletes and renames files, and reads and sets their attributes: 41h, 43h and 56h. A device's name
 * is never passed to a drive. */
#include "core/files/delete-rename.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/redirector.h"
#include "core/files/directories.h"
#include "core/files/names.h"
#include "core/files/search.h"
#include "core/files/sharing.h"

static bool
is_dots (const FsEntry *entry)
{
  return entry->name[0] == '.';
}

/* A redirector does its own searching. */
static DosError
change_remote (Dos *dos, RedirectorFunction function, Path *path, Path *second, uint16_t attributes)
{
  path_reach (dos, path);
  if (second)
    path_reach (dos, second);
  if (path->device || (second && second->device))
    return DOS_ERROR_ACCESS_DENIED;
  return redirect_path (dos, function, path, second, attributes);
}

DosError
entry_delete (Dos *dos, const Path *path, const FsEntry *entry)
{
  if (path->is_remote)
    return redirect_path (dos, REDIRECT_DELETE, path, NULL, entry->attributes);
  if (entry->attributes & FS_VOLUME)
    return fs_set_label (path->fs, NULL, FS_STAMP_NOW);
  if (entry->attributes & (FS_READ_ONLY | FS_DIRECTORY))
    return DOS_ERROR_ACCESS_DENIED;
  sharing_close_own_opens (dos, path, DOS_ERROR_FILE_NOT_FOUND); /* recorded: sh_open.delete_open */
  return fs_remove (path->fs, path_on_drive (path));
}

DosError
entries_delete_found (Dos *dos, Path *path, GArray *found, bool *refused)
{
  bool deleted = false;

  for (guint i = 0; i < found->len; i++)
    {
      const FsEntry *entry = &g_array_index (found, FsEntry, i);
      const DosError error = path_name_entry (path, entry) ? entry_delete (dos, path, entry)
                                                           : DOS_ERROR_PATH_NOT_FOUND;

      if (error && error != DOS_ERROR_ACCESS_DENIED)
        return error;
      deleted |= !error;
      *refused |= error != DOS_OK;
    }
  return deleted ? DOS_OK : DOS_ERROR_ACCESS_DENIED;
}

/* Asking for the read-only attribute overrides it. */
DosError
entries_delete (Dos *dos, Path *path, uint8_t attributes)
{
  SearchState search;
  FsEntry entry;

  if (path->is_remote)
    return change_remote (dos, REDIRECT_DELETE, path, NULL, attributes);

  DosError error = search_first_path (dos, path, attributes, &search, &entry);
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (FsEntry));
  bool refused = false;

  /* The root is a directory, though no search finds it. */
  if ((path->fs && !*path_on_drive (path)) || (!error && path->device))
    return path_refuse (dos, path, DOS_ERROR_ACCESS_DENIED);
  if (error)
    return error == DOS_ERROR_FILE_NOT_FOUND ? path_refuse (dos, path, error) : error;
  error = search_collect (dos, &search, &entry, found);
  for (guint i = 0; i < found->len; i++)
    g_array_index (found, FsEntry, i).attributes &= (uint8_t) ~(attributes & FS_READ_ONLY);
  if (!error)
    error = entries_delete_found (dos, path, found, &refused);
  return !error && refused && has_quirk (dos, QUIRK_PARTIAL_DELETE_FAILS) ? DOS_ERROR_ACCESS_DENIED
                                                                          : error;
}

DosError
entry_rename (Dos *dos, const Path *from, Path *to)
{
  DosError error = path_reach (dos, to);

  if (error || to->device)
    return error ? error : DOS_ERROR_ACCESS_DENIED;
  if (from->is_remote)
    return redirect_path (dos, REDIRECT_RENAME, from, to, ATTRIBUTES_ANY_ENTRY);
  sharing_close_own_opens (dos, from, DOS_ERROR_SHARING_VIOLATION);
  error = (to->wild ? fs_rename_by_pattern : fs_rename) (from->fs, path_on_drive (from),
                                                         path_on_drive (to));
  if (!error && has_quirk (dos, QUIRK_DIRECTORY_FOLLOWS_RENAME))
    directory_follow_rename (dos, from, to);
  if (error == DOS_ERROR_PATH_NOT_FOUND)
    return error_because (dos, CAUSE_NEW_NAME, error);
  return error == DOS_ERROR_FILE_EXISTS ? DOS_ERROR_ACCESS_DENIED : error;
}

static bool
in_one_directory (const Path *a, const Path *b)
{
  const size_t length = (size_t) (path_name (a) - a->text);

  return path_name (b) == b->text + length && memcmp (a->text, b->text, length) == 0;
}

static DosError
rename_found (Dos *dos, const Path *from, const FsEntry *entry, const Path *pattern)
{
  char name[FS_NAME_SIZE], text[NAME_TEXT_SIZE];
  Path to = *pattern;

  name_to_fcb (path_name (pattern), name);
  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    if (name[i] == '?')
      name[i] = entry->name[i];
  if (entry->attributes & FS_VOLUME)
    return fs_set_label (from->fs, name, entry->stamp);
  name_to_text (name, text);
  if (is_dots (entry) || name[0] == ' ' || !path_set_name (&to, text)
      || strcmp (from->text, to.text) == 0)
    return DOS_ERROR_ACCESS_DENIED;
  if (entry->attributes & FS_DIRECTORY
      && (!in_one_directory (from, &to) || strlen (to.text) >= DIRECTORY_SIZE))
    return DOS_ERROR_ACCESS_DENIED;
  return entry_rename (dos, from, &to);
}

/* A renamed entry may come up again under its new name, which on DOS's disks it would not. */
DosError
entries_rename (Dos *dos, Path *from, Path *to, uint8_t attributes)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (FsEntry));
  SearchState search;
  FsEntry entry;

  if (from->drive != to->drive || (from->fs && !to->fs && !to->device))
    return DOS_ERROR_NOT_SAME_DEVICE;
  if (from->is_remote)
    return change_remote (dos, REDIRECT_RENAME, from, to, attributes);

  DosError error = search_first_path (dos, from, attributes, &search, &entry);

  if (error || from->device)
    return error ? error : DOS_ERROR_ACCESS_DENIED;
  error = path_reach (dos, to);
  if (error || to->device)
    return error ? error : DOS_ERROR_ACCESS_DENIED;
  error = search_collect (dos, &search, &entry, found);
  for (guint i = 0; i < found->len && !error; i++)
    {
      const FsEntry *next = &g_array_index (found, FsEntry, i);

      error = path_name_entry (from, next) ? rename_found (dos, from, next, to)
                                           : DOS_ERROR_PATH_NOT_FOUND;
    }
  return error;
}

DosError
entry_set_attributes (Dos *dos, Path *path, uint16_t attributes)
{
  if (attributes & ~ATTRIBUTES_CHANGEABLE)
    return DOS_ERROR_ACCESS_DENIED;

  DosError error = path_reach (dos, path);

  if (error || path->device)
    return error ? error : path_refuse (dos, path, DOS_ERROR_ACCESS_DENIED);
  if (path->is_remote)
    return redirect_path (dos, REDIRECT_SET_ATTRIBUTES, path, NULL, attributes);
  error = sharing_check_alone (dos, path);
  return error ? error : fs_set_attributes (path->fs, path_on_drive (path), (uint8_t) attributes);
}

/* Through 5D00h, 41h and 56h take wildcards, and search attributes in CL. */
static DosError
parse_target (Dos *dos, PathParser parse, Far name, Quirk takes_wildcards, Path *path)
{
  if (dos->call.as_server || has_quirk (dos, takes_wildcards))
    return parse (dos, name, path) ? DOS_ERROR_PATH_NOT_FOUND : DOS_OK;
  return path_parse_exact (dos, parse, name, path);
}

DosError
dos_delete_file (Dos *dos, Registers *r)
{
  Path path;
  const DosError error = parse_target (dos, path_parse, ds_dx (r), QUIRK_WILD_DELETE, &path);

  return error ? error
               : entries_delete (dos, &path, dos->call.as_server ? r->cl : ATTRIBUTES_ANY_FILE);
}

static DosError
parse_last_component (Dos *dos, Far name, Path *path)
{
  char text[PATH_SIZE];

  return guest_string (&dos->guest, name, text, sizeof text)
             ? path_parse_text (dos, name_in_path (text), path)
             : DOS_ERROR_PATH_NOT_FOUND;
}

static DosError
parse_new_name (Dos *dos, Far name, const Path *from, Path *to)
{
  const bool in_place = has_quirk (dos, QUIRK_RENAME_IN_PLACE);
  const DosError error = parse_target (dos, in_place ? parse_last_component : path_parse, name,
                                       QUIRK_WILD_NEW_NAME, to);

  if (error)
    return error_because (dos, dos->call.cause | CAUSE_NEW_NAME, error);
  if (!in_place || to->device)
    return DOS_OK;

  const Path given = *to;

  *to = *from;
  to->wild = given.wild;
  return path_set_name (to, path_name (&given)) ? DOS_OK : DOS_ERROR_PATH_NOT_FOUND;
}

DosError
dos_rename_file (Dos *dos, Registers *r)
{
  const bool files_only = has_quirk (dos, QUIRK_NO_DIRECTORY_RENAME);
  const uint8_t usual = files_only ? ATTRIBUTES_ANY_FILE : ATTRIBUTES_ANY_ENTRY;
  FsEntry entry;
  Path from, to;
  DosError error = parse_target (dos, path_parse, ds_dx (r), QUIRK_WILD_DELETE, &from);

  if (!error && from.fs && !from.wild && has_quirk (dos, QUIRK_OLD_PATH_ERRORS))
    error = entry_find (dos, &from, &entry); /* before the new name is read */
  if (!error)
    error = parse_new_name (dos, es_di (r), &from, &to);
  if (error)
    return error;
  if (files_only && path_is_directory (&from))
    return DOS_ERROR_ACCESS_DENIED;
  if (letter_is_at (dos, from.text) && !has_quirk (dos, QUIRK_CURRENT_DIRECTORY_RENAME))
    return DOS_ERROR_CURRENT_DIRECTORY;
  return entries_rename (dos, &from, &to, dos->call.as_server ? r->cl : usual);
}

static DosError
parse_one (Dos *dos, Far name, Path *path)
{
  const DosError error = parse_target (dos, path_parse, name, QUIRK_WILD_OPEN, path);

  return error ? error : search_one (dos, path);
}

DosError
dos_get_attributes (Dos *dos, Registers *r)
{
  FsEntry entry = { .attributes = 0 };
  Path path;
  DosError error = parse_one (dos, ds_dx (r), &path);

  if (error)
    return error;
  error = entry_find (dos, &path, &entry);
  if (error == DOS_ERROR_FILE_NOT_FOUND && path.device
      && has_quirk (dos, QUIRK_DEVICES_HAVE_ATTRIBUTES))
    error = DOS_OK;
  if (!error)
    r->ax = r->cx = entry.attributes;
  return error;
}

static uint16_t
attributes_heeded (const Dos *dos)
{
  if (has_quirk (dos, QUIRK_CP_M_ATTRIBUTES))
    return FS_READ_ONLY | FS_SYSTEM | FS_ARCHIVE;
  return has_quirk (dos, QUIRK_DIRECTORY_BIT_IGNORED) ? UINT8_MAX & ~FS_DIRECTORY : UINT16_MAX;
}

DosError
dos_set_attributes (Dos *dos, Registers *r)
{
  Path path;
  const DosError error = parse_one (dos, ds_dx (r), &path);

  return error ? error : entry_set_attributes (dos, &path, r->cx & attributes_heeded (dos));
}
