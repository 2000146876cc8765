/* One directory's table in a saved state.
 *
 * A search in the guest holds a position and a generation, and the guest may hold any alias. So the
 * table must come back as it was, holes and all, though a fresh listing would be sorted and have
 * other aliases. The saved table is only a guide for arranging the entries that the drive lists. */
#include "hostfs/saved/listing.h"

#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/names.h"

typedef struct
{
  bool is_loaded, has_arrivals;
  uint32_t generation, length, next_hole;
  Packed entries;  /* in the order of their positions */
  Packed gone;     /* aliases that are kept from other files */
  Packed counters; /* the next number for each stem of aliases */
} Listing;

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
listing_save (const Folder *folder, GString *out)
{
  g_autoptr (GString) part = g_string_new (NULL);

  pack_number (out, folder->is_loaded);
  pack_number (out, folder->has_arrivals);
  pack_number (out, folder->generation);
  pack_number (out, folder->entries->len);
  pack_number (out, folder->next_hole);
  for (guint i = 0; i < folder->entries->len; i++)
    if (folder->entries->pdata[i])
      pack_entry (folder->entries->pdata[i], part);
  pack_part (out, part);
  if (g_hash_table_size (folder->by_name) > folder->count)
    g_hash_table_foreach (folder->by_name, pack_if_gone, part);
  pack_part (out, part);
  g_hash_table_foreach (folder->next_alias, pack_counter, part);
  pack_part (out, part);
}

/* ---- Reading ---- */

static Listing
unpack_listing (Packed *in)
{
  Listing listing;

  listing.is_loaded = unpack_number (in, true);
  listing.has_arrivals = unpack_number (in, true);
  listing.generation = (uint32_t) unpack_number (in, UINT32_MAX);
  listing.length = (uint32_t) unpack_number (in, TABLE_MAX + 1);
  listing.next_hole = (uint32_t) unpack_number (in, TABLE_MAX + 1);
  listing.entries = unpack_string (in, SIZE_MAX);
  listing.gone = unpack_string (in, SIZE_MAX);
  listing.counters = unpack_string (in, SIZE_MAX);
  return listing;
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

  entry.position = (uint32_t) unpack_number (in, TABLE_MAX);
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
  Listing listing = unpack_listing (&saved);
  uint32_t number = 0;

  *positions += listing.length;
  for (uint32_t lowest = 0; listing.entries.left;)
    {
      g_auto (SavedEntry) entry = unpack_entry (&listing.entries);

      if (entry.position < lowest || entry.position >= listing.length)
        return false;
      lowest = entry.position + 1;
    }
  while (listing.gone.left)
    g_free (unpack_entry (&listing.gone).spelling);
  while (listing.counters.left)
    unpack_counter (&listing.counters, &number);
  return !(saved.failed || saved.left || listing.entries.failed || listing.gone.failed
           || listing.counters.failed);
}

/* ---- Arranging ---- */

static bool
is_free_name (const Folder *folder, const char *name)
{
  char text[NAME_TEXT_SIZE], again[FS_NAME_SIZE];

  name_format (name, text);
  return name_parse (folder->drive->fs->codepage, text, again)
         && memcmp (name, again, FS_NAME_SIZE) == 0
         && !g_hash_table_contains (folder->by_name, name);
}

static void
insert_as (Entry *draft, const SavedEntry *saved, uint32_t position)
{
  memcpy (draft->name, saved->name, FS_NAME_SIZE);
  draft->is_alias = saved->is_alias;
  draft->position = position;
  folder_insert (draft);
}

/* Creating a file under such an alias gives it this spelling, so it must be one plain name. */
static bool
is_plain_name (const char *spelling)
{
  return spelling && *spelling && !strchr (spelling, '/') && strcmp (spelling, ".") != 0
         && strcmp (spelling, "..") != 0;
}

/* Keeps the aliases of the entries that the drive no longer has from going to other files. */
static void
reserve_aliases (Folder *folder, Packed entries, GHashTable *present)
{
  while (entries.left)
    {
      g_auto (SavedEntry) saved = unpack_entry (&entries);

      if (saved.is_alias && is_free_name (folder, saved.name) && is_plain_name (saved.spelling)
          && !(present && g_hash_table_contains (present, saved.spelling)))
        {
          Entry *entry = entry_new (folder, saved.spelling);

          insert_as (entry, &saved, 0);
          folder_remove (entry);
        }
    }
}

static void
restore_counters (Folder *folder, Packed counters)
{
  while (counters.left)
    {
      uint32_t number = 0;
      const char *first_alias = unpack_counter (&counters, &number);

      folder->drive->table_size += (size_t) g_hash_table_insert (
          folder->next_alias, g_memdup2 (first_alias, FS_NAME_SIZE), GUINT_TO_POINTER (number));
    }
}

/* `present` maps spellings to indexes of `drafts`. The drafts that get a place are taken out. */
static void
place_saved (Folder *folder, Packed entries, GPtrArray *drafts, GHashTable *present)
{
  void *index = NULL;

  while (entries.left)
    {
      g_auto (SavedEntry) saved = unpack_entry (&entries);

      if (is_free_name (folder, saved.name)
          && g_hash_table_steal_extended (present, saved.spelling, NULL, &index))
        insert_as (g_steal_pointer (&drafts->pdata[GPOINTER_TO_UINT (index)]), &saved,
                   saved.position);
    }
}

static DosError
place_newcomers (Folder *folder, GPtrArray *drafts)
{
  g_autoptr (GPtrArray) newcomers = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);

  for (guint i = 0; i < drafts->len; i++)
    if (drafts->pdata[i])
      g_ptr_array_add (newcomers, g_steal_pointer (&drafts->pdata[i]));
  return folder_adopt (folder, newcomers);
}

static DosError
arrange (Folder *folder, const Listing *listing)
{
  g_autoptr (GPtrArray) drafts = folder_take_entries (folder);
  g_autoptr (GHashTable) present = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < drafts->len; i++)
    g_hash_table_insert (present, ((Entry *) drafts->pdata[i])->spelling, GUINT_TO_POINTER (i));
  reserve_aliases (folder, listing->gone, NULL);
  reserve_aliases (folder, listing->entries, present);
  restore_counters (folder, listing->counters);
  g_ptr_array_set_size (folder->entries, (int) listing->length);
  folder->next_hole = listing->next_hole;
  folder->is_loaded = listing->is_loaded; /* if it was swept, the rest go back into the holes */

  place_saved (folder, listing->entries, drafts, present);

  const DosError error = place_newcomers (folder, drafts);

  folder->is_loaded = true;
  return error;
}

/* An entry that has come since is hidden from the searches under way, and only from those. */
static void
restore_generations (Folder *folder, Listing listing)
{
  const GPtrArray *entries = folder->entries;

  while (listing.entries.left)
    {
      g_auto (SavedEntry) saved = unpack_entry (&listing.entries);
      Entry *entry = saved.position < entries->len ? entries->pdata[saved.position] : NULL;

      if (entry && g_strcmp0 (entry->spelling, saved.spelling) == 0)
        entry->generation = saved.generation;
    }
  folder->has_arrivals = listing.has_arrivals;
  for (guint i = 0; i < entries->len; i++)
    {
      Entry *entry = entries->pdata[i];

      if (entry && entry->generation >= folder->generation)
        {
          entry->generation = folder->generation;
          folder->has_arrivals = true;
        }
    }
}

static bool
is_as_saved (const Folder *folder, Packed saved)
{
  g_autoptr (GString) now = g_string_sized_new (saved.left);

  listing_save (folder, now);
  return now->len == saved.left && memcmp (now->str, saved.next, saved.left) == 0;
}

bool
listing_restore (Folder *folder, Packed saved)
{
  Packed rest = saved;
  const Listing listing = unpack_listing (&rest);
  const bool is_image = folder->drive->backend->read_sectors; /* its slots are the positions */

  if (!folder->entry && !listing.is_loaded && !listing.length && !is_image)
    { /* the guest had not used the drive */
      g_ptr_array_unref (folder_take_entries (folder));
      folder_unload (folder);
      folder->generation = 0;
      return true;
    }
  if (folder_refresh (folder))
    return false;
  if (is_as_saved (folder, saved))
    return true;
  folder->generation = listing.generation;
  if (!is_image && arrange (folder, &listing))
    folder_unload (folder);
  restore_generations (folder, listing);
  return true;
}
