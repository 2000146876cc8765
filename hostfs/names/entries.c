/* Adds entries to a listing and removes them, giving each the position that searches go by. */
#include <string.h>

#include "hostfs/names/link.h"
#include "hostfs/names/listing-parts.h"
#include "hostfs/names/name-rules.h"

/* New entries go to the end of a listing until it has this many more holes than entries. */
enum
{
  HOLES_ALLOWED = 1024
};

static void
give_position (Entry *entry)
{
  Listing *listing = entry->listing;
  GPtrArray *entries = listing->entries;

  /* An evicted listing fills its holes, so an unchanged directory gets its old positions back. */
  if (entry->position == LISTING_ANY_POSITION)
    {
      entry->position = entries->len;
      if (listing->count < entries->len
          && (!listing->is_loaded
              || entries->len > MIN (2 * listing->count + HOLES_ALLOWED, CACHED_NAMES_MAX)))
        {
          while (entries->pdata[listing->next_hole %= entries->len])
            listing->next_hole++;
          entry->position = listing->next_hole;
        }
    }
  if (entry->position >= entries->len)
    g_ptr_array_set_size (entries, (int) entry->position + 1);
  entries->pdata[entry->position] = entry;
  listing->count++;
}

static void
discard (Entry *entry)
{
  if (!entry)
    return;

  Listing *listing = entry->listing;
  char upper[FS_LONG_NAME_SIZE];

  name_to_upper (codepage_of (listing), entry->long_name ? entry->long_name : "", upper);
  if (g_hash_table_lookup (listing->by_long_name, upper) == entry)
    g_hash_table_remove (listing->by_long_name, upper);
  if (entry->spelling && g_hash_table_lookup (listing->by_spelling, entry->spelling) == entry)
    g_hash_table_remove (listing->by_spelling, entry->spelling);
  listing->drive->cached_names--;
  g_hash_table_remove (listing->by_name, entry);
}

static void
index_long_name (Entry *entry)
{
  Listing *listing = entry->listing;
  char name[FS_NAME_SIZE], upper[FS_LONG_NAME_SIZE];

  entry_give_long_name (entry);
  if (!entry->long_name)
    return;

  const Entry *holder = listing_find_in_any_case (listing, entry->long_name);
  if (holder && holder != entry && listing_find (listing, entry->long_name) != entry)
    g_clear_pointer (&entry->long_name, g_free);
  else if (!holder && !(entry->is_alias && entry_is_short_enough (entry, name)))
    {
      name_to_upper (codepage_of (listing), entry->long_name, upper);
      g_hash_table_insert (listing->by_long_name, g_strdup (upper), entry);
    }
}

void
listing_insert (Entry *draft)
{
  Listing *listing = draft->listing;

  discard (g_hash_table_lookup (listing->by_name, draft->name));
  g_hash_table_add (listing->by_name, draft); /* its name is the first thing in it */
  listing->drive->cached_names++;
  if (draft->spelling)
    {
      Entry *former = g_hash_table_lookup (listing->by_spelling, draft->spelling);
      if (former && former->is_gone)
        discard (former);
      g_hash_table_replace (listing->by_spelling, draft->spelling, draft);
    }
  index_long_name (draft);
  give_position (draft);
  if (listing->is_loaded)
    draft->generation = listing->generation;
  listing->has_changed |= listing->is_loaded;
  listing->has_new_entries = true;
  listing->revision++;
}

DosError
listing_add_scanned (Listing *listing, GPtrArray *drafts)
{
  if (drafts->len
      && listing->drive->cached_names + drafts->len > listing->drive->fs->cached_names_max)
    return DOS_ERROR_NOT_ENOUGH_MEMORY;

  /* Entries with 8.3 names of their own go in first, so that no alias takes such a name. */
  gsize count;
  g_autofree Entry **found = (Entry **) g_ptr_array_steal (drafts, &count);
  g_autofree bool *named = g_new0 (bool, count);
  listing_give_kept_positions (listing, found, count);
  for (size_t i = 0; i < count; i++)
    {
      entry_give_long_name (found[i]);
      named[i] = entry_give_own_name (found[i], NULL);
      if (named[i])
        listing_insert (found[i]);
      else
        give_position (found[i]);
    }
  for (size_t i = 0; i < count; i++)
    if (!named[i])
      {
        entry_give_alias (found[i], found[i]->spelling ? found[i]->spelling : "");
        listing->count--; /* it has its position already */
        listing_insert (found[i]);
      }
  return DOS_OK;
}

void
listing_remove (Entry *entry)
{
  Listing *listing = entry->listing;

  listing->entries->pdata[entry->position] = NULL;
  listing->count--;
  listing->revision++;
  listing->has_changed = true;
  entry->is_gone = true;
  entry_break_link (entry);
  g_clear_pointer (&entry->child, listing_free);
  if (!entry->is_alias)
    discard (entry);
}

/* Whether a new file with the entry's short name would get the same spelling anyway. */
static bool
has_usual_spelling (const Entry *entry)
{
  const FsDrive *drive = entry->listing->drive;
  g_autofree char *lower = NULL;

  if (!drive->real_paths[0] || !entry->long_name)
    return true;
  if (drive->spells_in_capitals)
    return name_is_upper (codepage_of (entry->listing), entry->long_name);
  lower = name_to_lower_utf8 (codepage_of (entry->listing), entry->long_name);
  return strcmp (lower, entry->spelling) == 0;
}

void
listing_unlink (Entry *entry)
{
  entry->is_alias = entry->is_alias || !has_usual_spelling (entry);
  listing_remove (entry);
}

const Entry *
listing_reserve_alias (Listing *listing, const char *text)
{
  Entry *draft = NULL;

  if (listing_draft (listing, text, NULL, &draft))
    return NULL;
  draft->is_alias = true;
  listing_insert (draft);
  listing_remove (draft);
  return draft;
}

void
listing_end_scan (Listing *listing, DosError failure)
{
  for (guint i = 0; i < listing->entries->len; i++)
    {
      Entry *entry = listing->entries->pdata[i];
      if (entry && entry->is_seen)
        entry->is_seen = false;
      else if (entry && !failure)
        listing_remove (entry);
    }
}

void
listing_forget_gone (Listing *listing)
{
  g_autoptr (GList) all = g_hash_table_get_keys (listing->by_name);

  for (GList *link = all; link; link = link->next)
    if (((Entry *) link->data)->is_gone)
      discard (link->data);
  listing->drive->cached_names -= g_hash_table_size (listing->next_alias);
  g_hash_table_remove_all (listing->next_alias);
}

GPtrArray *
listing_take_entries (Listing *listing)
{
  GPtrArray *drafts = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);

  listing_forget_gone (listing);
  g_clear_pointer (&listing->kept_positions, g_array_unref);
  listing->has_changed = true;
  listing->drive->cached_names -= g_hash_table_size (listing->by_name);
  g_hash_table_steal_all (listing->by_name);
  g_hash_table_remove_all (listing->by_spelling);
  g_hash_table_remove_all (listing->by_long_name);
  for (guint i = 0; i < listing->entries->len; i++)
    {
      Entry *entry = listing->entries->pdata[i];
      if (!entry)
        continue;
      memset (entry->name, ' ', FS_NAME_SIZE);
      entry->is_alias = false;
      entry->generation = 0;
      entry->position = LISTING_ANY_POSITION;
      g_ptr_array_add (drafts, entry);
    }
  g_ptr_array_set_size (listing->entries, 0);
  listing->count = 0;
  return drafts;
}
