/* Keeps a file's long name when it is renamed or copied by its alias.
 *
 * An alias stands for a name only in its own listing. Taken as the new name in another directory,
 * or as the stem of one by REN *.TXT *.BAK, it would replace the name that it stood for. */
#include <string.h>

#include "hostfs/names/listing-parts.h"
#include "hostfs/names/name-rules.h"

/* Adds characters of a short name, in the drive's letter case. */
static void
append_field (GString *spelling, const FsDrive *drive, const char *field, size_t size)
{
  g_autofree char *text = g_strchomp (g_strndup (field, size));
  g_autofree char *utf8 = drive->spells_in_capitals
                              ? codepage_to_utf8 (drive->fs->codepage, text)
                              : name_to_lower_utf8 (drive->fs->codepage, text);

  g_string_append (spelling, utf8);
}

/* Skips the characters of a stem that the first `count` of its alias stand for. */
static const char *
skip_characters (const char *stem, const char *end, size_t count)
{
  for (; count && stem < end; stem++)
    {
      count -= *stem != ' ' && *stem != '.';
      while (stem + 1 < end && (stem[1] & 0xC0) == 0x80) /* the rest of a UTF-8 character */
        stem++;
    }
  return stem;
}

/* Makes the change from the entry's alias to `name` in its spelling. NULL if the change reaches the
 * alias's number, for then the new name owes it too little. */
static char *
respell (const Entry *entry, const char name[FS_NAME_SIZE])
{
  const FsDrive *drive = entry->listing->drive;
  const char *stem = entry->spelling, *dot = strrchr (stem + strspn (stem, ". "), '.');
  const char *end = dot ? dot : stem + strlen (stem);
  size_t changed = NAME_BASE_SIZE;

  while (changed && name[changed - 1] == entry->name[changed - 1])
    changed--;
  if (changed && !memchr (name + changed, '~', NAME_BASE_SIZE - changed))
    return NULL;

  GString *spelling = g_string_new (NULL);

  append_field (spelling, drive, name, changed);
  stem = skip_characters (stem, end, changed);
  g_string_append_len (spelling, stem, end - stem);
  if (memcmp (name + NAME_BASE_SIZE, entry->name + NAME_BASE_SIZE, NAME_EXTENSION_SIZE) == 0)
    g_string_append (spelling, end);
  else if (name[NAME_BASE_SIZE] != ' ')
    append_field (g_string_append_c (spelling, '.'), drive, name + NAME_BASE_SIZE,
                  NAME_EXTENSION_SIZE);
  return g_string_free (spelling, FALSE);
}

/* Whether a name stands for a file that is there, or for one that was spelled as `entry` is. */
static bool
has_meaning (const Listing *listing, const char name[FS_NAME_SIZE], const Entry *entry)
{
  const Entry *holder = g_hash_table_lookup (listing->by_name, name);

  return holder && (!holder->is_gone || g_strcmp0 (holder->spelling, entry->spelling) == 0);
}

char *
entry_carry_spelling (const Entry *entry, const Listing *listing, const char name[FS_NAME_SIZE],
                      bool by_pattern)
{
  if (name_is_own (codepage_of (listing), entry->name, entry->spelling))
    return NULL;
  if (!by_pattern
      && (memcmp (name, entry->name, FS_NAME_SIZE) != 0 || has_meaning (listing, name, entry)))
    return NULL;

  g_autofree char *spelling = respell (entry, name);

  return spelling && name_is_component (spelling) ? g_steal_pointer (&spelling) : NULL;
}

DosError
listing_draft_carried (Listing *listing, const char *spelling, const char name[FS_NAME_SIZE],
                       bool by_pattern, Entry **draft)
{
  g_autoptr (Entry) entry = entry_new (listing, spelling);

  entry_give_long_name (entry);
  if (listing_find_spelling (listing, spelling)
      || (entry->long_name && listing_find_in_any_case (listing, entry->long_name)))
    return DOS_ERROR_FILE_EXISTS;
  /* Without a pattern, the name that was asked for comes first. */
  const bool is_taken = g_hash_table_contains (listing->by_name, name);

  if ((!by_pattern && !is_taken) || !entry_give_own_name (entry, NULL))
    {
      memcpy (entry->name, name, FS_NAME_SIZE);
      entry->is_alias = true;
      if (is_taken)
        entry_give_alias (entry, spelling);
    }
  *draft = g_steal_pointer (&entry);
  return DOS_OK;
}

bool
entry_is_found_in_any_case (const Entry *entry)
{
  return entry->long_name && listing_find_in_any_case (entry->listing, entry->long_name) == entry;
}

static const Entry *
reserve (Entry *draft)
{
  if (!entry_give_own_name (draft, NULL))
    entry_give_alias (draft, draft->spelling);
  draft->is_alias = true;
  listing_insert (draft);
  listing_remove (draft);
  return draft;
}

bool
listing_reserve_carried (Listing *listing, const char *spelling, bool is_exact,
                         char name[FS_NAME_SIZE])
{
  const FsDrive *drive = listing->drive;
  g_autoptr (Entry) draft = entry_new (listing, spelling);
  const Entry *entry = listing_find_spelling (listing, spelling);

  entry_give_long_name (draft);

  const Entry *namesake
      = draft->long_name ? listing_find_in_any_case (listing, draft->long_name) : NULL;
  /* Only an OS directory takes names that DOS could not give. */
  const bool may_make = drive->cached_names < drive->fs->cached_names_max
                        && (drive->real_paths[0] || (draft->long_name && !namesake));

  if (is_exact && entry && entry == namesake) /* a copy of the source's namesake would go there */
    return false;
  if (!entry && !is_exact)
    entry = namesake;
  if (!entry && may_make)
    entry = reserve (g_steal_pointer (&draft));
  if (entry)
    memcpy (name, entry->name, FS_NAME_SIZE);
  return entry != NULL;
}
