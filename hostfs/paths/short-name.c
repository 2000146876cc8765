/* Finds the alias that stands for a long name, for the calls that take only short names. */
#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/paths/walk.h"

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

DosError
fs_reserve_alias (FsDrive *drive, const char *directory, const char *text, char name[FS_NAME_SIZE])
{
  const Entry *entry;
  Listing *listing;
  DosError error;

  if (!name_is_legal (text))
    return DOS_ERROR_PATH_NOT_FOUND;
  walk_begin (drive);
  error = walk_to_listing (drive, directory, &listing);
  if (error)
    return error;
  entry = listing_find (listing, text);
  if (!entry && name_parse (drive->fs->codepage, text, name))
    return DOS_OK;
  if (!entry)
    entry = listing_find_even_gone (listing, text);
  if (!entry)
    entry = listing_reserve_alias (listing, text);
  if (!entry)
    return DOS_ERROR_NOT_ENOUGH_MEMORY;
  memcpy (name, entry->name, FS_NAME_SIZE);
  return DOS_OK;
}

bool
fs_has_only_alias (FsDrive *drive, const char *path)
{
  const Entry *entry = walk_cached (drive, path);

  return entry && entry->spelling && !entry->long_name;
}
