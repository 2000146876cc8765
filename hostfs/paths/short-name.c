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

/* Cuts an extension to three characters, as DOS does. Returns it, with its dot, if it was longer.
 */
static const char *
cut_extension (const char *text, char cut[FS_LONG_NAME_SIZE])
{
  const char *dot = strrchr (text, '.');

  g_strlcpy (cut, text, FS_LONG_NAME_SIZE);
  if (!dot || strlen (dot + 1) <= NAME_EXTENSION_SIZE)
    return NULL;
  cut[dot + 1 + NAME_EXTENSION_SIZE - text] = '\0';
  return dot;
}

static char *
spell_copy (const Entry *source, const char name[FS_NAME_SIZE], const char *long_extension)
{
  char base[FS_NAME_SIZE];

  if (!long_extension)
    return entry_carry_spelling (source, source->listing, name, true);
  memset (base, ' ', sizeof base);
  memcpy (base, name, NAME_BASE_SIZE);

  g_autofree char *stem = entry_carry_spelling (source, source->listing, base, true);
  g_autofree char *rest = codepage_to_utf8 (source->listing->drive->fs->codepage, long_extension);

  return stem ? g_strconcat (stem, rest, NULL) : NULL;
}

DosError
fs_name_copy (FsDrive *from, const char *source, FsDrive *to, const char *directory,
              const char *text, char name[FS_NAME_SIZE])
{
  char cut[FS_LONG_NAME_SIZE];
  const char *long_extension = cut_extension (text, cut);
  g_autofree char *spelling = NULL;
  PathLookup lookup;
  Listing *listing;

  if (!name_is_legal (text) || !name_parse (to->fs->codepage, cut, name))
    return DOS_ERROR_INVALID_DATA;
  walk_begin (from);
  DosError error = walk (from, source, &lookup);
  if (error || !lookup.entry)
    return error ? error : DOS_ERROR_ACCESS_DENIED;
  spelling = spell_copy (lookup.entry, name, long_extension);

  const bool is_exact = !entry_is_found_in_any_case (lookup.entry);

  walk_begin (to);
  error = walk_to_listing (to, directory, &listing);
  if (error || (spelling && listing_reserve_carried (listing, spelling, is_exact, name)))
    return error;

  const Entry *holder = listing_find_name (listing, name);

  return holder && !name_is_own (to->fs->codepage, name, holder->spelling) ? DOS_ERROR_FILE_EXISTS
                                                                           : DOS_ERROR_INVALID_DATA;
}
