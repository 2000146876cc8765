/* Searches directories. A cursor holds all that a search needs, so nothing is kept for it here.
 *
 * The low bits of its position count through the two entries that a directory starts with ("." and
 * "..", or the root's label) and then its listing. The high bits are those of the listing's
 * generation at the first step: what arrives later is left out, so a search that makes entries
 * still ends.
 */
#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/paths/walk.h"

enum
{
  LEADING_ENTRIES = 2,
  STEP_MASK = (1 << LISTING_POSITION_BITS) - 1,
  GENERATION_MASK = (1 << (32 - LISTING_POSITION_BITS)) - 1
};

DosError
fs_search_start (FsDrive *drive, const char *path, FsCursor *cursor)
{
  Listing *listing = NULL;

  walk_begin (drive);
  DosError error = walk_to_listing (drive, path, &listing);
  if (!error)
    *cursor = (FsCursor){ .directory = listing->id };
  return error;
}

DosError
fs_directory_path (FsDrive *drive, uint32_t directory, char path[FS_PATH_SIZE])
{
  Listing *listing;
  DosError error = listing_by_id (drive, directory, &listing);

  return error || entry_short_path (listing->entry, path) ? error : DOS_ERROR_PATH_NOT_FOUND;
}

static bool
report_label (const FsDrive *drive, const char *pattern, FsEntry *report)
{
  if (!drive->has_label || !name_matches (drive->label, pattern))
    return false;
  *report = (FsEntry){ .attributes = drive->label_attributes, .stamp = drive->label_stamp };
  memcpy (report->name, drive->label, FS_NAME_SIZE);
  name_to_text (report->name, report->long_name);
  return true;
}

/* Reports "." or "..". FILE_NOT_FOUND if the pattern does not match it. */
static DosError
report_dots (Listing *listing, bool is_parent, const char *pattern, FsEntry *report)
{
  const char *name = is_parent ? "..         " : ".          ";
  const Backend *backend = listing->drive->backend;
  Entry *parent = listing->entry->listing->entry;
  Info info, above = { 0 };

  DosError error = name_matches (name, pattern) ? backend->describe (listing->entry, &info)
                                                : DOS_ERROR_FILE_NOT_FOUND;
  if (!error && is_parent && info.cluster && parent)
    error = backend->describe (parent, &above);
  if (error)
    return error;
  *report = (FsEntry){ .attributes = FS_DIRECTORY,
                       .stamp = info.stamp,
                       .cluster = (uint16_t) (is_parent ? above.cluster : info.cluster) };
  memcpy (report->name, name, FS_NAME_SIZE);
  name_to_text (name, report->long_name);
  return DOS_OK;
}

/* Whether the drive has failed, rather than found that an entry is not there to be shown. */
static bool
is_failure (DosError error)
{
  return error && error != DOS_ERROR_FILE_NOT_FOUND && error != DOS_ERROR_PATH_NOT_FOUND
         && error != DOS_ERROR_ACCESS_DENIED;
}

/* Whether the entry has a second short name, `name`, and that matches. */
static bool
matches_with_blank (const Entry *entry, const char *pattern, char name[FS_NAME_SIZE])
{
  return entry_has_name_with_blank (entry, name) && name_matches (name, pattern);
}

static Entry *
find_exactly (const Listing *listing, const char *pattern)
{
  Entry *entry = listing_find_name (listing, pattern);
  char text[NAME_TEXT_SIZE], name[FS_NAME_SIZE];

  if (entry)
    return entry;
  name_to_text (pattern, text);
  entry = strchr (text, ' ') ? listing_find (listing, text) : NULL;
  return entry && matches_with_blank (entry, pattern, name) ? entry : NULL;
}

/* The first entry from `position` on that matches, and was there when the search began. */
static Entry *
next_in_listing (const Listing *listing, uint32_t position, uint32_t generation,
                 const char *pattern)
{
  char name[FS_NAME_SIZE];

  if (!memchr (pattern, '?', FS_NAME_SIZE))
    {
      Entry *entry = find_exactly (listing, pattern);
      return entry && entry->position >= position && entry->generation <= generation ? entry : NULL;
    }
  for (; position < listing->entries->len; position++)
    {
      Entry *entry = listing->entries->pdata[position];
      if (entry && entry->generation <= generation
          && (name_matches (entry->name, pattern) || matches_with_blank (entry, pattern, name)))
        return entry;
    }
  return NULL;
}

static DosError
advance (Listing *listing, uint32_t *step, uint32_t generation, const char *pattern,
         FsEntry *report)
{
  FsDrive *drive = listing->drive;
  Entry *entry;
  Info info;

  while (*step < LEADING_ENTRIES)
    {
      bool is_second = *step;
      DosError error = listing->entry ? report_dots (listing, is_second, pattern, report)
                                      : DOS_ERROR_FILE_NOT_FOUND;

      if (is_failure (error))
        return error;
      (*step)++;
      if (!error || (!listing->entry && is_second && report_label (drive, pattern, report)))
        return DOS_OK;
    }
  while ((entry = next_in_listing (listing, *step - LEADING_ENTRIES, generation, pattern)))
    {
      DosError error = drive->backend->describe (entry, &info);

      if (error == DOS_ERROR_PATH_NOT_FOUND)
        break;
      if (is_failure (error))
        return error;
      *step = entry->position + LEADING_ENTRIES + 1;
      if (!error)
        {
          walk_report (drive, entry, &info, report);
          if (!name_matches (entry->name, pattern)) /* it is found under the name that matched */
            entry_has_name_with_blank (entry, report->name);
          return DOS_OK;
        }
    }
  *step = STEP_MASK;
  return DOS_ERROR_NO_MORE_FILES;
}

DosError
fs_search_next (FsDrive *drive, FsCursor *cursor, const char pattern[FS_NAME_SIZE], FsEntry *entry)
{
  Listing *listing;
  DosError error = listing_by_id (drive, cursor->directory, &listing);

  if (error)
    return is_failure (error) ? error : DOS_ERROR_NO_MORE_FILES;

  uint32_t step = cursor->position & STEP_MASK;
  uint32_t age
      = (listing->generation - (cursor->position >> LISTING_POSITION_BITS)) & GENERATION_MASK;
  uint32_t generation = listing->generation - (step ? MIN (age, listing->generation) : 0);

  /* Only a search with wildcards starts a generation: a cursor has few bits to count them in, and
   * any other search ends after one entry. */
  if (step == 0 && memchr (pattern, '?', FS_NAME_SIZE))
    {
      if (listing->has_new_entries || generation == 0)
        listing->generation++;
      listing->has_new_entries = false;
      generation = listing->generation - 1;
    }

  error = advance (listing, &step, generation, pattern, entry);
  cursor->position = generation << LISTING_POSITION_BITS | step;
  return error;
}
