/* Gives each entry a short name: its own 8.3 name if that is free, and otherwise an alias. */
#include <string.h>

#include "hostfs/names/listing-parts.h"
#include "hostfs/names/name-rules.h"

void
entry_give_long_name (Entry *entry)
{
  if (entry->spelling && !entry->long_name)
    entry->long_name = codepage_from_utf8 (codepage_of (entry->listing), entry->spelling);
  if (entry->long_name && !name_is_legal (entry->long_name))
    g_clear_pointer (&entry->long_name, g_free);
}

bool
entry_is_short_enough (const Entry *entry, char name[FS_NAME_SIZE])
{
  return entry->long_name && !strchr (entry->long_name, ' ')
         && name_parse (codepage_of (entry->listing), entry->long_name, name);
}

bool
entry_has_name_with_blank (const Entry *entry, char name[FS_NAME_SIZE])
{
  return entry->long_name && strchr (entry->long_name, ' ')
         && name_parse (codepage_of (entry->listing), entry->long_name, name)
         && listing_find_in_any_case (entry->listing, entry->long_name) == entry;
}

void
entry_give_alias (Entry *entry, const char *text)
{
  Listing *listing = entry->listing;
  char basis[FS_NAME_SIZE], first[FS_NAME_SIZE];

  entry->is_alias = true;
  name_alias_basis (codepage_of (listing), text, basis);
  for (uint32_t lowest = 1;; lowest *= 10)
    {
      name_alias (basis, lowest, first);
      uint32_t number = GPOINTER_TO_UINT (g_hash_table_lookup (listing->next_alias, first));

      for (number = MAX (number, lowest); number < lowest * 10; number++)
        {
          name_alias (basis, number, entry->name);
          if (g_hash_table_contains (listing->by_name, entry->name))
            continue;
          listing->drive->cached_names += (size_t) g_hash_table_insert (
              listing->next_alias, g_memdup2 (first, FS_NAME_SIZE), GUINT_TO_POINTER (number + 1));
          return;
        }
      if (lowest > NAME_ALIAS_MAX / 10) /* ten million have come and gone: start again */
        {
          listing->drive->cached_names -= g_hash_table_remove (listing->next_alias, first) ? 1 : 0;
          lowest /= 10;
        }
    }
}

bool
entry_give_own_name (Entry *entry, const Entry *leaving)
{
  const Listing *listing = entry->listing;
  const Entry *former
      = entry->spelling ? g_hash_table_lookup (listing->by_spelling, entry->spelling) : NULL;

  if (entry->name[0] == ' ' && former && former->is_gone)
    {
      memcpy (entry->name, former->name, FS_NAME_SIZE);
      entry->is_alias = true;
      return true;
    }
  if (entry->name[0] == ' ' && !entry_is_short_enough (entry, entry->name))
    return false;

  const Entry *holder = listing_find_name (listing, entry->name);
  return !holder || holder == leaving;
}

DosError
listing_draft (Listing *listing, const char *text, const Entry *leaving, Entry **draft)
{
  const Codepage *codepage = codepage_of (listing);
  char name[FS_NAME_SIZE];

  if (!name_is_legal (text))
    return DOS_ERROR_PATH_NOT_FOUND;
  if (listing->drive->cached_names >= listing->drive->fs->cached_names_max)
    return DOS_ERROR_NOT_ENOUGH_MEMORY;

  if (name_is_upper (codepage, text) && name_parse (codepage, text, name))
    {
      /* Editors save by removing a file and making it again: an alias gets its long name back. */
      const Entry *former = g_hash_table_lookup (listing->by_name, name);

      *draft = entry_new (listing, former && former->is_gone ? former->spelling : NULL);
      (*draft)->is_alias = former && former->is_gone;
      memcpy ((*draft)->name, name, FS_NAME_SIZE);
      return DOS_OK;
    }

  g_autofree char *spelling = codepage_to_utf8 (codepage, text);
  *draft = entry_new (listing, spelling);
  entry_give_long_name (*draft);
  if (!entry_give_own_name (*draft, leaving))
    entry_give_alias (*draft, spelling);
  return DOS_OK;
}

void
listing_take_back_alias (const Entry *draft)
{
  GHashTable *next_alias = draft->listing->next_alias;
  char basis[FS_NAME_SIZE], first[FS_NAME_SIZE], last[FS_NAME_SIZE];

  if (!draft->is_alias)
    return;
  name_alias_basis (codepage_of (draft->listing), draft->spelling, basis);
  for (uint32_t lowest = 1; lowest <= NAME_ALIAS_MAX; lowest *= 10)
    {
      name_alias (basis, lowest, first);

      const uint32_t next = GPOINTER_TO_UINT (g_hash_table_lookup (next_alias, first));

      if (next <= lowest)
        continue;
      name_alias (basis, next - 1, last);
      if (memcmp (last, draft->name, FS_NAME_SIZE) == 0)
        g_hash_table_insert (next_alias, g_memdup2 (first, FS_NAME_SIZE),
                             GUINT_TO_POINTER (next - 1));
    }
}
