/* Makes, refreshes and frees the listings of directories, and looks names up in them. */
#include "hostfs/names/listing.h"

#include <string.h>

#include "hostfs/names/link.h"
#include "hostfs/names/listing-parts.h"
#include "hostfs/names/name-rules.h"

static guint
hash_name (gconstpointer key)
{
  const uint8_t *name = key;
  guint hash = 0;

  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    hash = hash * 131 + name[i];
  return hash;
}

static gboolean
names_equal (gconstpointer a, gconstpointer b)
{
  return memcmp (a, b, FS_NAME_SIZE) == 0;
}

Entry *
entry_new (Listing *listing, const char *spelling)
{
  Entry *entry = g_new0 (Entry, 1);

  memset (entry->name, ' ', FS_NAME_SIZE);
  entry->listing = listing;
  entry->serial = ++listing->drive->last_entry_serial;
  entry->position = LISTING_ANY_POSITION;
  entry->spelling = g_strdup (spelling);
  return entry;
}

void
entry_free (Entry *entry)
{
  if (!entry)
    return;
  entry_break_link (entry);
  g_clear_pointer (&entry->child, listing_free);
  g_free (entry->spelling);
  g_free (entry->long_name);
  g_free (entry->memo);
  g_free (entry);
}

Listing *
listing_new (FsDrive *drive, Entry *entry)
{
  Listing *listing = g_new0 (Listing, 1);

  listing->drive = drive;
  listing->entry = entry;
  listing->id = ++drive->last_listing_id;
  listing->entries = g_ptr_array_new ();
  listing->by_name
      = g_hash_table_new_full (hash_name, names_equal, (GDestroyNotify) entry_free, NULL);
  listing->by_spelling = g_hash_table_new (g_str_hash, g_str_equal);
  listing->by_long_name = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  listing->next_alias = g_hash_table_new_full (hash_name, names_equal, g_free, NULL);
  g_hash_table_insert (drive->listings, GUINT_TO_POINTER (listing->id), listing);
  return listing;
}

void
listing_unload (Listing *listing)
{
  if (listing->backend_data)
    listing->drive->backend->forget (listing);
  listing->backend_data = NULL;
  listing->is_loaded = false;
  listing->next_hole = 0;
  listing->epoch = 0;
}

void
listing_free (Listing *listing)
{
  FsDrive *drive = listing->drive;

  listing_unload (listing);
  drive->cached_names
      -= g_hash_table_size (listing->by_name) + g_hash_table_size (listing->next_alias);
  g_hash_table_remove (drive->listings, GUINT_TO_POINTER (listing->id));
  g_ptr_array_unref (listing->entries);
  g_clear_pointer (&listing->kept_positions, g_array_unref);
  g_hash_table_unref (listing->by_spelling);
  g_hash_table_unref (listing->by_long_name);
  g_hash_table_unref (listing->next_alias);
  g_hash_table_unref (listing->by_name);
  g_free (listing);
}

DosError
listing_refresh (Listing *listing)
{
  listing->is_used = true;
  if (listing->epoch == listing->drive->fs->epoch)
    return DOS_OK;

  DosError error = listing->drive->backend->refresh (listing);
  if (error)
    return error;
  listing->is_loaded = true;
  listing->epoch = listing->drive->fs->epoch;
  return DOS_OK;
}

DosError
listing_by_id (FsDrive *drive, uint32_t id, Listing **found)
{
  Listing *listing = g_hash_table_lookup (drive->listings, GUINT_TO_POINTER (id));
  DosError error = DOS_OK;

  if (listing && !listing->is_loaded && listing->entry)
    {
      /* Refreshing the parent may show that this directory has gone, and free its listing. */
      error = listing_by_id (drive, listing->entry->listing->id, found);
      listing = g_hash_table_lookup (drive->listings, GUINT_TO_POINTER (id));
    }
  if (!error && listing && !listing->is_loaded)
    error = listing_refresh (listing);
  *found = error ? NULL : listing;
  for (Listing *above = *found; above && !above->is_used;
       above = above->entry ? above->entry->listing : NULL)
    above->is_used = true;
  return error || listing ? error : DOS_ERROR_PATH_NOT_FOUND;
}

void
listings_invalidate (FsDrive *drive)
{
  GHashTableIter each;
  gpointer listing;

  g_hash_table_iter_init (&each, drive->listings);
  while (g_hash_table_iter_next (&each, NULL, &listing))
    listing_unload (listing);
}

/* ---- Look-up ---- */

static Entry *
unless_gone (Entry *entry)
{
  return entry && !entry->is_gone ? entry : NULL;
}

Entry *
listing_find_name (const Listing *listing, const char name[FS_NAME_SIZE])
{
  return unless_gone (g_hash_table_lookup (listing->by_name, name));
}

Entry *
listing_find_spelling (const Listing *listing, const char *spelling)
{
  return unless_gone (g_hash_table_lookup (listing->by_spelling, spelling));
}

Entry *
listing_find_in_any_case (const Listing *listing, const char *text)
{
  char name[FS_NAME_SIZE], upper[FS_LONG_NAME_SIZE];
  Entry *entry
      = name_parse (codepage_of (listing), text, name) ? listing_find_name (listing, name) : NULL;

  if (entry)
    return entry;
  name_to_upper (codepage_of (listing), text, upper);
  return unless_gone (g_hash_table_lookup (listing->by_long_name, upper));
}

Entry *
listing_find (const Listing *listing, const char *text)
{
  /* Among names that differ only in case, an exact match wins. */
  if (!name_is_upper (codepage_of (listing), text))
    {
      g_autofree char *spelling = codepage_to_utf8 (codepage_of (listing), text);
      Entry *entry = listing_find_spelling (listing, spelling);
      if (entry && entry->long_name)
        return entry;
    }
  return listing_find_in_any_case (listing, text);
}

const Entry *
listing_find_even_gone (const Listing *listing, const char *text)
{
  char upper[FS_LONG_NAME_SIZE];

  name_to_upper (codepage_of (listing), text, upper);
  return g_hash_table_lookup (listing->by_long_name, upper);
}

bool
entry_short_path (const Entry *entry, char path[FS_PATH_SIZE])
{
  char text[NAME_TEXT_SIZE];

  path[0] = '\0';
  if (!entry)
    return true;
  if (!entry_short_path (entry->listing->entry, path))
    return false;
  if (path[0])
    g_strlcat (path, "\\", FS_PATH_SIZE);
  name_to_text (entry->name, text);
  return g_strlcat (path, text, FS_PATH_SIZE) < FS_PATH_SIZE;
}
