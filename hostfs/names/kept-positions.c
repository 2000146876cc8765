/* Keeps the positions of evicted entries, since a search in the guest may be among them.
 *
 * Reading the directory afresh would close the holes that removed files have left, and the search
 * would skip as many. What is kept takes 16 bytes a name, and only where a search has been made. */
#include <stdlib.h>

#include "hostfs/names/listing-parts.h"

#define FNV_BASIS UINT64_C (0xCBF29CE484222325)
#define FNV_PRIME UINT64_C (0x100000001B3)

typedef struct
{
  uint64_t hash; /* of the spelling */
  uint32_t position, generation;
} KeptPosition;

/* GLib's hash has too few bits to stand for a name. */
static uint64_t
hash_spelling (const char *spelling)
{
  uint64_t hash = FNV_BASIS;

  for (; *spelling; spelling++)
    hash = (hash ^ (uint8_t) *spelling) * FNV_PRIME;
  return hash;
}

static int
compare_hashes (const void *a, const void *b)
{
  const uint64_t first = ((const KeptPosition *) a)->hash,
                 second = ((const KeptPosition *) b)->hash;

  return (first > second) - (first < second);
}

void
entry_keep_position (const Entry *entry)
{
  Listing *listing = entry->listing;
  const KeptPosition kept = { hash_spelling (entry->spelling), entry->position, entry->generation };

  if (!listing->generation) /* no search with wildcards has begun */
    return;
  if (!listing->kept_positions)
    listing->kept_positions = g_array_new (FALSE, FALSE, sizeof kept);
  g_array_append_val (listing->kept_positions, kept);
}

static uint32_t
first_new_position (const Listing *listing, const GArray *table)
{
  uint32_t end = listing->entries->len;

  for (guint i = 0; i < table->len; i++)
    end = MAX (end, g_array_index (table, KeptPosition, i).position + 1);
  return end;
}

static bool
is_free (const Listing *listing, uint32_t position)
{
  return position >= listing->entries->len || !listing->entries->pdata[position];
}

void
listing_give_kept_positions (Listing *listing, Entry *const *drafts, size_t count)
{
  g_autoptr (GArray) table = g_steal_pointer (&listing->kept_positions);
  uint32_t end = table ? first_new_position (listing, table) : 0;

  if (!table || end + count > CACHED_NAMES_MAX)
    return;
  g_array_sort (table, compare_hashes);
  listing->has_changed |= count != table->len;
  for (size_t i = 0; i < count; i++)
    {
      const KeptPosition wanted = { .hash = hash_spelling (drafts[i]->spelling) };
      KeptPosition *kept
          = bsearch (&wanted, table->data, table->len, sizeof wanted, compare_hashes);
      const bool is_known
          = kept && kept->position != LISTING_ANY_POSITION && is_free (listing, kept->position);

      listing->has_changed |= !is_known;
      if (drafts[i]->position == LISTING_ANY_POSITION)
        drafts[i]->position = is_known ? kept->position : end++;
      if (!is_known)
        continue;
      drafts[i]->generation = kept->generation;
      kept->position = LISTING_ANY_POSITION;
    }
}
