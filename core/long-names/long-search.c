/* Searches a directory by long name: 714Eh, 714Fh and 71A1h. */
#include "core/long-names/long-search.h"

#include <string.h>

#include "core/dos.h"
#include "core/files/delete-rename.h"
#include "core/files/names.h"
#include "core/files/search.h"
#include "core/long-names/long-paths.h"

enum
{
  DOS_TIMES = 1
};

typedef struct PACKED
{
  uint32_t attributes;
  uint64_t created, accessed, written;
  uint32_t size_high, size;
  uint8_t unused[8];
  char name[260], short_name[14];
} LongFindData;

static bool
fits (const Dos *dos, const LongSearch *search, const FsEntry *entry)
{
  char short_name[NAME_TEXT_SIZE];

  name_to_text (entry->name, short_name);
  return (entry->attributes & search->required) == search->required
         && (long_name_fits (dos, search->pattern, entry->long_name)
             || long_name_fits (dos, search->pattern, short_name));
}

static DosError
skip_mismatches (Dos *dos, LongSearch *search, FsEntry *entry, DosError error)
{
  while (!error && !fits (dos, search, entry))
    error = search_next (dos, &search->search, entry);
  return error;
}

static DosError
next (Dos *dos, LongSearch *search, FsEntry *entry)
{
  return skip_mismatches (dos, search, entry, search_next (dos, &search->search, entry));
}

/* A name with no wildcard is looked up, and the search then goes for its short name alone. */
static DosError
first (Dos *dos, const Path *path, uint16_t attributes, LongSearch *search, FsEntry *entry)
{
  char short_pattern[NAME_TEXT_SIZE] = "????????.???";
  Path every = *path;
  DosError error = DOS_OK;

  *search = (LongSearch){ .required = (uint8_t) (attributes >> 8), .owner = current_psp (dos) };
  g_strlcpy (search->pattern, path_name (path), sizeof search->pattern);
  if (!path->wild)
    {
      error = *search->pattern ? entry_find (dos, &every, entry) : DOS_ERROR_FILE_NOT_FOUND;
      if (every.device)
        return search_first (dos, &every, (uint8_t) (attributes & ~FS_VOLUME), &search->search,
                             entry);
      if (error)
        return error;
      name_to_text (entry->name, short_pattern);
    }
  if (!path_set_name (&every, short_pattern))
    return DOS_ERROR_PATH_NOT_FOUND;
  error = skip_mismatches (
      dos, search, entry, search_first (dos, &every, (uint8_t) attributes, &search->search, entry));
  return error == DOS_ERROR_NO_MORE_FILES ? DOS_ERROR_FILE_NOT_FOUND : error;
}

DosError
long_search_delete (Dos *dos, Path *path, uint16_t attributes)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (FsEntry));
  LongSearch search;
  FsEntry entry;
  DosError error = first (dos, path, attributes, &search, &entry);
  bool refused = false;

  if (error || entry.attributes & ATTRIBUTE_DEVICE || (!path->fs && !path->is_remote))
    return error ? error : DOS_ERROR_ACCESS_DENIED;
  for (; !error; error = next (dos, &search, &entry))
    g_array_append_val (found, entry);
  return error == DOS_ERROR_NO_MORE_FILES ? entries_delete_found (dos, path, found, &refused)
                                          : error;
}

/* A file has one time here, which stands for all three. */
static void
report (const Dos *dos, Registers *r, const FsEntry *entry)
{
  LongFindData found = { .attributes = entry->attributes, .size = entry->size };

  found.created = found.accessed = found.written
      = r->si == DOS_TIMES ? entry->stamp : clock_stamp_to_file_time (entry->stamp);
  g_strlcpy (found.name, entry->long_name, sizeof found.name);
  name_to_text (entry->name, found.short_name);
  guest_store (&dos->guest, es_di (r), &found, sizeof found);
  r->cx = 0; /* no character was lost in conversion */
}

DosError
dos_find_first_long (Dos *dos, Registers *r)
{
  LongSearch search;
  FsEntry entry;
  Path path;
  uint16_t index = 0;

  while (index < LONG_SEARCH_LIMIT && dos->long_searches[index])
    index++;
  if (index == LONG_SEARCH_LIMIT)
    return DOS_ERROR_TOO_MANY_OPEN_FILES;

  DosError error = long_path_parse (dos, ds_dx (r), &path);

  if (!error)
    error = first (dos, &path, r->cx, &search, &entry);
  if (error)
    return error;
  dos->long_searches[index] = g_memdup2 (&search, sizeof search);
  report (dos, r, &entry);
  r->ax = (uint16_t) (index + 1);
  return DOS_OK;
}

static LongSearch **
search_of (Dos *dos, uint16_t handle)
{
  return handle >= 1 && handle <= LONG_SEARCH_LIMIT && dos->long_searches[handle - 1]
             ? &dos->long_searches[handle - 1]
             : NULL;
}

DosError
dos_find_next_long (Dos *dos, Registers *r)
{
  LongSearch **search = search_of (dos, r->bx);
  FsEntry entry;
  const DosError error = search ? next (dos, *search, &entry) : DOS_ERROR_INVALID_HANDLE;

  if (!error)
    report (dos, r, &entry);
  return error;
}

DosError
dos_close_long_search (Dos *dos, Registers *r)
{
  LongSearch **search = search_of (dos, r->bx);

  if (!search)
    return DOS_ERROR_INVALID_HANDLE;
  g_clear_pointer (search, g_free);
  return DOS_OK;
}

void
long_search_close_owned (Dos *dos, uint16_t psp)
{
  for (size_t i = 0; i < LONG_SEARCH_LIMIT; i++)
    if (dos->long_searches[i] && dos->long_searches[i]->owner == psp)
      g_clear_pointer (&dos->long_searches[i], g_free);
}

void
long_search_close_all (Dos *dos)
{
  for (size_t i = 0; i < LONG_SEARCH_LIMIT; i++)
    g_clear_pointer (&dos->long_searches[i], g_free);
}
