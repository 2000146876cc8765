/* Saves and restores one directory's listing.
 *
 * A search in the guest holds a position and a generation, and the guest may hold any alias. So the
 * listing must come back as it was, holes and all, though a fresh one would be sorted and have
 * other aliases. The saved listing is only a guide for arranging the entries that the drive lists.
 */
#include "hostfs/saved/saved-listing.h"

#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"

typedef struct
{
  bool is_loaded, has_new_entries;
  uint32_t generation, length, next_hole;
  Packed entries;  /* in the order of their positions */
  Packed gone;     /* aliases that are kept from other files */
  Packed counters; /* the next number for each stem of aliases */
} SavedListing;

typedef struct
{
  uint32_t position, generation;
  bool is_alias;
  const char *name;
  char *spelling;
} SavedEntry;

static void
saved_entry_clear (SavedEntry *entry)
{
  g_free (entry->spelling);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (SavedEntry, saved_entry_clear)

/* ---- Saving ---- */

static void
pack_entry (const Entry *entry, GString *out)
{
  pack_number (out, entry->is_gone ? 0 : entry->position);
  pack_number (out, entry->is_gone ? 0 : entry->generation);
  pack_number (out, entry->is_alias);
  pack_string (out, entry->name, FS_NAME_SIZE);
  pack_string (out, entry->spelling, strlen (entry->spelling));
}

static void
pack_if_gone (void *entry, void *same G_GNUC_UNUSED, void *out)
{
  if (((Entry *) entry)->is_gone)
    pack_entry (entry, out);
}

static void
pack_counter (void *first_alias, void *number, void *out)
{
  pack_string (out, first_alias, FS_NAME_SIZE);
  pack_number (out, GPOINTER_TO_UINT (number));
}

static void
pack_part (GString *out, GString *part)
{
  pack_string (out, part->str, part->len);
  g_string_truncate (part, 0);
}

void
listing_save (const Listing *listing, GString *out)
{
  g_autoptr (GString) part = g_string_new (NULL);

  pack_number (out, listing->is_loaded);
  pack_number (out, listing->has_new_entries);
  pack_number (out, listing->generation);
  pack_number (out, listing->entries->len);
  pack_number (out, listing->next_hole);
  for (guint i = 0; i < listing->entries->len; i++)
    if (listing->entries->pdata[i])
      pack_entry (listing->entries->pdata[i], part);
  pack_part (out, part);
  if (g_hash_table_size (listing->by_name) > listing->count)
    g_hash_table_foreach (listing->by_name, pack_if_gone, part);
  pack_part (out, part);
  g_hash_table_foreach (listing->next_alias, pack_counter, part);
  pack_part (out, part);
}

/* ---- Reading ---- */

static SavedListing
unpack_listing (Packed *in)
{
  SavedListing stored;

  stored.is_loaded = unpack_number (in, true);
  stored.has_new_entries = unpack_number (in, true);
  stored.generation = (uint32_t) unpack_number (in, UINT32_MAX);
  stored.length = (uint32_t) unpack_number (in, CACHED_NAMES_MAX + 1);
  stored.next_hole = (uint32_t) unpack_number (in, CACHED_NAMES_MAX + 1);
  stored.entries = unpack_string (in, SIZE_MAX);
  stored.gone = unpack_string (in, SIZE_MAX);
  stored.counters = unpack_string (in, SIZE_MAX);
  return stored;
}

char *
unpack_spelling (Packed *in)
{
  const Packed text = unpack_string (in, SIZE_MAX);

  return in->failed ? NULL : g_strndup ((const char *) text.next, text.left);
}

static const char *
unpack_name (Packed *in)
{
  const Packed name = unpack_string (in, FS_NAME_SIZE);

  if (name.left != FS_NAME_SIZE)
    unpack_fail (in);
  return (const char *) name.next;
}

static SavedEntry
unpack_entry (Packed *in)
{
  SavedEntry entry;

  entry.position = (uint32_t) unpack_number (in, CACHED_NAMES_MAX);
  entry.generation = (uint32_t) unpack_number (in, UINT32_MAX);
  entry.is_alias = unpack_number (in, true);
  entry.name = unpack_name (in);
  entry.spelling = unpack_spelling (in);
  return entry;
}

static const char *
unpack_counter (Packed *in, uint32_t *number)
{
  const char *first_alias = unpack_name (in);

  *number = (uint32_t) unpack_number (in, NAME_ALIAS_MAX + 1);
  return first_alias;
}

bool
listing_is_valid (Packed saved, uint64_t *positions)
{
  SavedListing stored = unpack_listing (&saved);
  uint32_t number = 0;

  *positions += stored.length;
  for (uint32_t lowest = 0; stored.entries.left;)
    {
      g_auto (SavedEntry) entry = unpack_entry (&stored.entries);

      if (entry.position < lowest || entry.position >= stored.length)
        return false;
      lowest = entry.position + 1;
    }
  while (stored.gone.left)
    g_free (unpack_entry (&stored.gone).spelling);
  while (stored.counters.left)
    unpack_counter (&stored.counters, &number);
  return !(saved.failed || saved.left || stored.entries.failed || stored.gone.failed
           || stored.counters.failed);
}

char *
listing_saved_spelling (Packed saved, const char name[FS_NAME_SIZE])
{
  for (Packed entries = unpack_listing (&saved).entries; entries.left;)
    {
      g_auto (SavedEntry) entry = unpack_entry (&entries);

      if (!entries.failed && memcmp (entry.name, name, FS_NAME_SIZE) == 0)
        return g_steal_pointer (&entry.spelling);
    }
  return NULL;
}

/* ---- Arranging ---- */

static bool
is_free_name (const Listing *listing, const char *name)
{
  char text[NAME_TEXT_SIZE], again[FS_NAME_SIZE];

  name_to_text (name, text);
  return name_parse (listing->drive->fs->codepage, text, again)
         && memcmp (name, again, FS_NAME_SIZE) == 0
         && !g_hash_table_contains (listing->by_name, name);
}

static void
insert_as (Entry *draft, const SavedEntry *saved, uint32_t position)
{
  memcpy (draft->name, saved->name, FS_NAME_SIZE);
  draft->is_alias = saved->is_alias;
  draft->position = position;
  listing_insert (draft);
}

/* Keeps the aliases of the entries that the drive no longer has from going to other files. A file
 * that is created under such an alias gets the saved spelling, so that must be one component. */
static void
reserve_aliases (Listing *listing, Packed entries, GHashTable *present)
{
  while (entries.left)
    {
      g_auto (SavedEntry) saved = unpack_entry (&entries);

      if (saved.is_alias && is_free_name (listing, saved.name) && saved.spelling
          && name_is_component (saved.spelling)
          && !(present && g_hash_table_contains (present, saved.spelling)))
        {
          Entry *entry = entry_new (listing, saved.spelling);

          insert_as (entry, &saved, 0);
          listing_remove (entry);
        }
    }
}

static void
restore_counters (Listing *listing, Packed counters)
{
  while (counters.left)
    {
      uint32_t number = 0;
      const char *first_alias = unpack_counter (&counters, &number);

      listing->drive->cached_names += (size_t) g_hash_table_insert (
          listing->next_alias, g_memdup2 (first_alias, FS_NAME_SIZE), GUINT_TO_POINTER (number));
    }
}

/* `present` maps spellings to indexes of `drafts`. The drafts that are inserted are taken out. */
static void
insert_saved (Listing *listing, Packed entries, GPtrArray *drafts, GHashTable *present)
{
  void *index = NULL;

  while (entries.left)
    {
      g_auto (SavedEntry) saved = unpack_entry (&entries);

      if (is_free_name (listing, saved.name)
          && g_hash_table_steal_extended (present, saved.spelling, NULL, &index))
        insert_as (g_steal_pointer (&drafts->pdata[GPOINTER_TO_UINT (index)]), &saved,
                   saved.position);
    }
}

static DosError
insert_unsaved (Listing *listing, GPtrArray *drafts)
{
  g_autoptr (GPtrArray) unsaved = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);

  for (guint i = 0; i < drafts->len; i++)
    if (drafts->pdata[i])
      g_ptr_array_add (unsaved, g_steal_pointer (&drafts->pdata[i]));
  return listing_add_scanned (listing, unsaved);
}

static DosError
arrange (Listing *listing, const SavedListing *stored)
{
  g_autoptr (GPtrArray) drafts = listing_take_entries (listing);
  g_autoptr (GHashTable) present = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < drafts->len; i++)
    g_hash_table_insert (present, ((Entry *) drafts->pdata[i])->spelling, GUINT_TO_POINTER (i));
  reserve_aliases (listing, stored->gone, NULL);
  reserve_aliases (listing, stored->entries, present);
  restore_counters (listing, stored->counters);
  g_ptr_array_set_size (listing->entries, (int) stored->length);
  listing->next_hole = stored->next_hole;
  listing->is_loaded = stored->is_loaded; /* if it was evicted, the rest fill the holes */

  insert_saved (listing, stored->entries, drafts, present);

  const DosError error = insert_unsaved (listing, drafts);

  listing->is_loaded = true;
  return error;
}

/* An entry that has come since is hidden from the searches under way, and only from those. */
static void
restore_generations (Listing *listing, SavedListing stored)
{
  const GPtrArray *entries = listing->entries;

  while (stored.entries.left)
    {
      g_auto (SavedEntry) saved = unpack_entry (&stored.entries);
      Entry *entry = saved.position < entries->len ? entries->pdata[saved.position] : NULL;

      if (entry && g_strcmp0 (entry->spelling, saved.spelling) == 0)
        entry->generation = saved.generation;
    }
  listing->has_new_entries = stored.has_new_entries;
  for (guint i = 0; i < entries->len; i++)
    {
      Entry *entry = entries->pdata[i];

      if (entry && entry->generation >= listing->generation)
        {
          entry->generation = listing->generation;
          listing->has_new_entries = true;
        }
    }
}

static bool
is_as_saved (const Listing *listing, Packed saved)
{
  g_autoptr (GString) now = g_string_sized_new (saved.left);

  listing_save (listing, now);
  return now->len == saved.left && memcmp (now->str, saved.next, saved.left) == 0;
}

bool
listing_restore (Listing *listing, Packed saved)
{
  Packed rest = saved;
  const SavedListing stored = unpack_listing (&rest);
  const bool is_image = listing->drive->stores_positions;

  if (!listing->entry && !stored.is_loaded && !stored.length && !is_image)
    { /* the guest had not used the drive */
      g_ptr_array_unref (listing_take_entries (listing));
      listing_unload (listing);
      listing->generation = 0;
      return true;
    }
  if (listing_refresh (listing))
    return false;
  if (is_as_saved (listing, saved))
    return true;
  listing->generation = stored.generation;
  if (!is_image && arrange (listing, &stored))
    listing_unload (listing);
  restore_generations (listing, stored);
  return true;
}
