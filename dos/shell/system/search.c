/* Searches a directory with 4Eh and 4Fh, or 714Eh and 714Fh. */
#include "system/search.h"

#include "system/dos.h"
#include "system/paths.h"
#include "system/text.h"

enum
{
  DTA_ATTRIBUTES = 0x15,
  DTA_TIME = 0x16,
  DTA_DATE = 0x18,
  DTA_FILE_SIZE = 0x1A,
  DTA_NAME = 0x1E,
  DOS_TIMES = 1,
  OPEN_MAX = 64
};

typedef struct
{
  uint32_t attributes;
  uint8_t other_times[16];
  uint16_t time, date;
  uint32_t unused, size_high, size;
  uint8_t reserved[8];
  char name[260], short_name[14];
} LongFindData;

static LongFindData found;
static uint16_t open_handles[OPEN_MAX];
static uint16_t open_count;

static bool
find_short (Search *search, uint16_t call, const char *pattern, uint16_t attributes, Entry *entry)
{
  const uint8_t *dta = search->dta;

  int21 (0x1A00, 0, 0, OFFSET (dta));
  if (!dos_call (call, 0, attributes, OFFSET (pattern)))
    return false;
  entry->attributes = dta[DTA_ATTRIBUTES];
  memcpy (&entry->time, dta + DTA_TIME, sizeof entry->time);
  memcpy (&entry->date, dta + DTA_DATE, sizeof entry->date);
  memcpy (&entry->size, dta + DTA_FILE_SIZE, sizeof entry->size);
  memcpy (entry->short_name, dta + DTA_NAME, SHORT_NAME_SIZE);
  path_copy (entry->name, entry->short_name);
  return true;
}

static bool
find_long (uint16_t call, uint16_t handle, const char *pattern, uint16_t attributes, Entry *entry)
{
  cpu.si = DOS_TIMES;
  cpu.di = OFFSET (&found);
  if (!dos_call (call, handle, attributes, OFFSET (pattern)))
    return false;
  entry->attributes = (uint8_t) found.attributes;
  entry->time = found.time;
  entry->date = found.date;
  entry->size = found.size;
  path_copy (entry->name, found.name);
  text_copy (entry->short_name, SHORT_NAME_SIZE, *found.short_name ? found.short_name : found.name);
  return true;
}

/* The long search finds no devices, but SUB\NUL must exist as it always has. */
static bool
find_device (const char *path, Entry *entry)
{
  const uint16_t error = dos_error;
  const Handle handle = path_is_wild (path) ? NO_HANDLE : dos_open (path, OPEN_READ);
  const bool is_device = handle != NO_HANDLE && dos_device (handle);

  if (handle != NO_HANDLE)
    dos_close (handle);
  dos_error = error;
  memset (entry, 0, sizeof *entry);
  entry->attributes = ATTRIBUTE_DEVICE;
  path_copy (entry->name, path_name (path));
  return is_device && text_copy (entry->short_name, SHORT_NAME_SIZE, entry->name);
}

bool
search_first (Search *search, const char *pattern, uint16_t attributes, Entry *entry)
{
  memset (search, 0, sizeof *search);
  if (!dos_has_long_names () || attributes == ATTRIBUTE_LABEL)
    return find_short (search, 0x4E00, pattern, attributes, entry);
  if (!find_long (0x714E, 0, pattern, attributes, entry))
    return find_device (pattern, entry);
  search->is_long = true;
  search->handle = cpu.ax;
  if (open_count < OPEN_MAX)
    open_handles[open_count++] = search->handle;
  return true;
}

bool
search_next (Search *search, Entry *entry)
{
  if (search->is_long && find_long (0x714F, search->handle, "", 0, entry))
    return true;
  search_close (search);
  if (search->dta[DTA_NAME])
    return find_short (search, 0x4F00, "", 0, entry);
  dos_error = ERROR_NO_MORE_FILES;
  return false;
}

void
search_keep (const Search *search)
{
  if (search->is_long && open_count && open_handles[open_count - 1] == search->handle)
    open_count--;
}

void
search_close (Search *search)
{
  if (!search->is_long)
    return;
  search_keep (search);
  search->is_long = false;
  int21 (0x71A1, search->handle, 0, 0);
}

void
search_close_all (void)
{
  while (open_count)
    int21 (0x71A1, open_handles[--open_count], 0, 0);
}

bool
search_one (const char *pattern, uint16_t attributes, Entry *entry)
{
  static Search search;
  const bool exists = search_first (&search, pattern, attributes, entry);

  search_close (&search);
  return exists;
}
