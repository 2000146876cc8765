/* Searches a directory by pattern and attributes, for 4Eh, 4Fh and the other calls that take
 * wildcards. */
#include "core/files/search.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/redirector.h"
#include "core/files/names.h"

#define FINISHED UINT32_MAX

static bool
asks_only_for_label (uint8_t asked)
{
  return (asked & ~(FS_READ_ONLY | FS_ARCHIVE)) == FS_VOLUME;
}

static bool
search_admits (uint8_t asked, uint8_t found)
{
  if (found & FS_VOLUME)
    return asked & FS_VOLUME;
  if (asks_only_for_label (asked))
    return false;
  return attributes_admit (asked, found);
}

DosError
entry_find (Dos *dos, Path *path, FsEntry *entry)
{
  const DosError error = path_reach (dos, path);

  if (error || path->device)
    return error ? error : path_refuse (dos, path, DOS_ERROR_FILE_NOT_FOUND);
  if (path->is_remote)
    return redirect_stat (dos, path, entry);
  return fs_stat (path->fs, path_on_drive (path), entry);
}

static void
describe_device (const Dos *dos, const Device *device, FsEntry *entry)
{
  *entry = (FsEntry){ .attributes
                      = has_quirk (dos, QUIRK_DEVICE_WITHOUT_ATTRIBUTE) ? 0 : ATTRIBUTE_DEVICE,
                      .stamp = clock_stamp (dos) };
  memset (entry->name, ' ', FS_NAME_SIZE);
  memcpy (entry->name, device->name, DEVICE_NAME_SIZE);
  name_to_text (entry->name, entry->long_name);
}

DosError
search_next (Dos *dos, SearchState *search, FsEntry *entry)
{
  const uint8_t drive = (uint8_t) (search->drive - 1);
  FsCursor cursor = { search->directory, search->position };
  DosError error = DOS_OK;

  if (search->drive & SEARCH_IS_REMOTE)
    return redirect_search_next (dos, search, entry);
  if (!drive_exists (dos, drive) || search->position == FINISHED)
    return DOS_ERROR_NO_MORE_FILES;
  fault_in_directory (dos, drive);
  do
    error = fs_search_next (dos->drives[drive].fs, &cursor, search->pattern, entry);
  while (!error && !search_admits (search->attributes, entry->attributes));
  search->position = cursor.position;
  return error;
}

DosError
search_first (Dos *dos, Path *path, uint8_t attributes, SearchState *search, FsEntry *entry)
{
  char directory[FS_PATH_SIZE];
  FsCursor cursor;
  DosError error = path_reach (dos, path);

  if (error)
    return error;
  *search = (SearchState){ .drive = (uint8_t) (path->drive + 1),
                           .attributes = attributes,
                           .position = FINISHED };
  name_to_fcb (path_name (path), search->pattern);
  if (path->device && !(attributes & FS_VOLUME && path->fs))
    {
      describe_device (dos, path->device, entry);
      return DOS_OK;
    }
  if (path->is_remote)
    return redirect_search_first (dos, path, attributes, search, entry);
  if (!*path_name (path))
    return DOS_ERROR_NO_MORE_FILES; /* the root has no entry */
  path_directory (path, directory);
  error = fs_search_start (path->fs, directory, &cursor);
  /* The label is in the root, but the directory asked for must be there all the same. */
  if (!error && asks_only_for_label (attributes))
    error = fs_search_start (path->fs, "", &cursor);
  if (error)
    return error;
  search->directory = cursor.directory;
  search->position = cursor.position;
  return search_next (dos, search, entry);
}

static DosError
name_path (Path *path, const FsEntry *entry, DosError error)
{
  char name[NAME_TEXT_SIZE];

  if (error)
    return error == DOS_ERROR_NO_MORE_FILES ? DOS_ERROR_FILE_NOT_FOUND : error;
  name_to_text (entry->name, name);
  path->wild = false;
  return path_set_name (path, name) ? DOS_OK : DOS_ERROR_PATH_NOT_FOUND;
}

DosError
search_first_path (Dos *dos, Path *path, uint8_t attributes, SearchState *search, FsEntry *entry)
{
  return name_path (path, entry, search_first (dos, path, attributes, search, entry));
}

DosError
search_collect (Dos *dos, SearchState *search, const FsEntry *first, GArray *found)
{
  FsEntry entry = *first;
  DosError error = DOS_OK;

  for (; !error; error = search_next (dos, search, &entry))
    g_array_append_val (found, entry);
  return error == DOS_ERROR_NO_MORE_FILES ? DOS_OK : error;
}

bool
path_name_entry (Path *path, const FsEntry *entry)
{
  return name_path (path, entry, DOS_OK) == DOS_OK;
}

DosError
search_one (Dos *dos, Path *path)
{
  SearchState search;
  FsEntry entry;

  if (!path->wild)
    return DOS_OK;
  if (!has_quirk (dos, QUIRK_WILD_OPEN))
    return error_because (dos, CAUSE_WILDCARD, DOS_ERROR_FILE_NOT_FOUND);
  return search_first_path (dos, path, ATTRIBUTES_ANY_FILE, &search, &entry);
}

static void
blank_from_first_blank (char *field, size_t size)
{
  char *blank = memchr (field, ' ', size);

  if (blank)
    memset (blank, ' ', (size_t) (field + size - blank));
}

/* Nothing is written past the name's closing zero. */
static void
report (Dos *dos, Registers *r, FindData *found, FsEntry *entry)
{
  if (has_quirk (dos, QUIRK_FOUND_NAMES_END_AT_BLANK))
    {
      blank_from_first_blank (entry->name, NAME_BASE_SIZE);
      blank_from_first_blank (entry->name + NAME_BASE_SIZE, NAME_EXTENSION_SIZE);
    }
  found->attributes = entry->attributes;
  found->stamp = entry->stamp;
  found->size = entry->size;
  name_to_text (entry->name, found->name);
  guest_store (&dos->guest, current_dta (dos), found,
               offsetof (FindData, name) + strlen (found->name) + 1);
  r->ax = 0;
}

/* DOS 2's 4Eh does not treat the label apart, though its 11h does: COMMAND.COM's DIR relies on
 * that. A bit that no file has makes it an ordinary search. */
static uint8_t
attributes_to_find (const Dos *dos, uint8_t asked)
{
  return asks_only_for_label (asked) && has_quirk (dos, QUIRK_LABEL_SEARCH_FINDS_FILES)
             ? asked | ATTRIBUTE_DEVICE
             : asked;
}

/* A kernel that walks paths comes upon the entry "." or ".." itself, not the one that it stands
 * for. */
static DosError
find_dots (Dos *dos, Path *path, uint8_t attributes, SearchState *search, FsEntry *entry)
{
  const DosError error
      = attributes & FS_DIRECTORY ? entry_find (dos, path, entry) : DOS_ERROR_NO_MORE_FILES;

  *search = (SearchState){ .drive = (uint8_t) (path->drive + 1), .position = FINISHED };
  memset (entry->name, ' ', FS_NAME_SIZE);
  memset (entry->name, '.', path->dots);
  return error;
}

DosError
dos_find_first (Dos *dos, Registers *r)
{
  FindData found;
  FsEntry entry;
  Path path;

  if (path_parse (dos, ds_dx (r), &path))
    return DOS_ERROR_PATH_NOT_FOUND;

  const uint8_t attributes = attributes_to_find (dos, r->cl);
  const DosError error = path.dots && path.fs && has_quirk (dos, QUIRK_WALKED_PATHS)
                             ? find_dots (dos, &path, attributes, &found.search, &entry)
                             : search_first (dos, &path, attributes, &found.search, &entry);

  if (!error)
    report (dos, r, &found, &entry);
  return error;
}

DosError
dos_find_next (Dos *dos, Registers *r)
{
  FindData found;
  FsEntry entry;

  guest_load (&dos->guest, current_dta (dos), &found.search, sizeof found.search);

  const DosError error = search_next (dos, &found.search, &entry);

  if (!error)
    report (dos, r, &found, &entry);
  else if (found.search.position == FINISHED && device_named (dos, found.search.pattern))
    return error_because (dos, CAUSE_DEVICE, error);
  return error;
}
