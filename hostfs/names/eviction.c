/* Drops the entries of listings that have not been used lately, to bound a drive's memory. */
#include "hostfs/names/listing-parts.h"

/* Evicts from a listing and all below it. What cannot be read from the drive again stays: aliases,
 * open files, and the directories that have ids. Near the limit, the aliases of removed files go
 * too. */
static void
evict (Listing *listing, bool is_near_limit)
{
  const bool has_changed = listing->has_changed;

  for (guint i = 0; i < listing->entries->len; i++)
    {
      Entry *entry = listing->entries->pdata[i];
      if (entry && entry->child)
        evict (entry->child, is_near_limit);
      else if (entry && !entry->is_alias && !entry->link && !listing->is_used)
        {
          entry_keep_position (entry);
          listing_remove (entry);
        }
    }
  listing->has_changed = has_changed;
  if (is_near_limit)
    listing_forget_gone (listing);
  if (!listing->is_used)
    listing_unload (listing);
  if (!listing->count)
    {
      g_ptr_array_unref (listing->entries);
      listing->entries = g_ptr_array_new ();
    }
  listing->is_used = false;
}

void
listings_evict (FsDrive *drive)
{
  const Fs *fs = drive->fs;

  drive->next_eviction = MIN (drive->next_eviction, drive->cached_names + fs->eviction_interval);
  if (drive->cached_names < drive->next_eviction)
    return;
  evict (drive->root, drive->cached_names + 2 * fs->eviction_interval > fs->cached_names_max);
  drive->next_eviction = MIN (drive->cached_names + fs->eviction_interval, fs->cached_names_max);
}

void
listings_reload_changed (FsDrive *drive)
{
  g_autoptr (GList) ids = g_hash_table_get_keys (drive->listings);

  for (const GList *id = ids; id; id = id->next)
    {
      Listing *listing = g_hash_table_lookup (drive->listings, id->data);

      if (listing && listing->kept_positions && listing->has_changed)
        listing_by_id (drive, listing->id, &listing);
    }
}
