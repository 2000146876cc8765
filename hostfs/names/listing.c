/* The table of one directory's names. */
#include "hostfs/names/listing.h"

#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"

/* Arrivals go to the end of the list until it has this many more holes than entries. */
enum
{
  HOLES_ALLOWED = 1024
};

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

static const Codepage *
codepage_of (const Listing *listing)
{
  return listing->drive->fs->codepage;
}

Entry *
entry_new (Listing *listing, const char *spelling)
{
  Entry *entry = g_new0 (Entry, 1);

  memset (entry->name, ' ', FS_NAME_SIZE);
  entry->listing = listing;
  entry->position = LISTING_ANY_POSITION;
  entry->spelling = g_strdup (spelling);
  return entry;
}

void
entry_free (Entry *entry)
{
  if (!entry)
    return;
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
      /* Reading its parent again may show that it has gone. */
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

static Entry *
find_in_any_case (const Listing *listing, const char *text)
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
  /* Of names that differ only in case, the very spelling picks one. */
  if (!name_is_upper (codepage_of (listing), text))
    {
      g_autofree char *spelling = codepage_to_utf8 (codepage_of (listing), text);
      Entry *entry = listing_find_spelling (listing, spelling);
      if (entry && entry->long_name)
        return entry;
    }
  return find_in_any_case (listing, text);
}

/* ---- Naming ---- */

static void
give_long_name (Entry *entry)
{
  if (entry->spelling && !entry->long_name)
    entry->long_name = codepage_from_utf8 (codepage_of (entry->listing), entry->spelling);
  if (entry->long_name && !name_is_legal (entry->long_name))
    g_clear_pointer (&entry->long_name, g_free);
}

/* Whether the long name is an 8.3 name but for its case. One with blanks would be legal, but few
 * programs can take it. */
static bool
is_short_enough (const Entry *entry, char name[FS_NAME_SIZE])
{
  return entry->long_name && !strchr (entry->long_name, ' ')
         && name_parse (codepage_of (entry->listing), entry->long_name, name);
}

/* Numbers only go up, so an alias is not given twice and each costs about one try. */
static void
give_alias (Entry *entry, const char *text)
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

/* Gives it the short name that is its by right, if that is free. */
static bool
give_own_name (Entry *entry, const Entry *leaving)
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
  if (entry->name[0] == ' ' && !is_short_enough (entry, entry->name))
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
  give_long_name (*draft);
  if (!give_own_name (*draft, leaving))
    give_alias (*draft, spelling);
  return DOS_OK;
}

/* ---- Coming and going ---- */

static void
give_position (Entry *entry)
{
  Listing *listing = entry->listing;
  GPtrArray *entries = listing->entries;

  /* A table that was swept fills its holes, which puts an unchanged directory back as it was. */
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

  give_long_name (entry);
  if (!entry->long_name)
    return;

  const Entry *holder = find_in_any_case (listing, entry->long_name);
  if (holder && holder != entry && listing_find (listing, entry->long_name) != entry)
    g_clear_pointer (&entry->long_name, g_free);
  else if (!holder && !(entry->is_alias && is_short_enough (entry, name)))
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
  draft->generation = listing->is_loaded ? listing->generation : 0;
  listing->has_new_entries = true;
  listing->revision++;
}

DosError
listing_add_scanned (Listing *listing, GPtrArray *drafts)
{
  if (drafts->len
      && listing->drive->cached_names + drafts->len > listing->drive->fs->cached_names_max)
    return DOS_ERROR_NOT_ENOUGH_MEMORY;

  /* Real 8.3 names are served first, so that no alias takes one. */
  gsize count;
  g_autofree Entry **found = (Entry **) g_ptr_array_steal (drafts, &count);
  g_autofree bool *named = g_new0 (bool, count);
  for (size_t i = 0; i < count; i++)
    {
      give_long_name (found[i]);
      named[i] = give_own_name (found[i], NULL);
      if (named[i])
        listing_insert (found[i]);
      else
        give_position (found[i]);
    }
  for (size_t i = 0; i < count; i++)
    if (!named[i])
      {
        give_alias (found[i], found[i]->spelling ? found[i]->spelling : "");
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
  entry->is_gone = true;
  g_clear_pointer (&entry->child, listing_free);
  if (!entry->is_alias)
    discard (entry);
}

/* Whether a new file of its short name would be spelled as it is. */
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
listing_find_even_gone (const Listing *listing, const char *text)
{
  char upper[FS_LONG_NAME_SIZE];

  name_to_upper (codepage_of (listing), text, upper);
  return g_hash_table_lookup (listing->by_long_name, upper);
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

/* ---- Bounds ---- */

static void
forget_gone (Listing *listing)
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

  forget_gone (listing);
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
      entry->position = LISTING_ANY_POSITION;
      g_ptr_array_add (drafts, entry);
    }
  g_ptr_array_set_size (listing->entries, 0);
  listing->count = 0;
  return drafts;
}

/* What cannot be read from the drive again stays: aliases, and the directories that have ids. */
static void
evict (Listing *listing, bool is_near_limit)
{
  for (guint i = 0; i < listing->entries->len; i++)
    {
      Entry *entry = listing->entries->pdata[i];
      if (entry && entry->child)
        evict (entry->child, is_near_limit);
      else if (entry && !entry->is_alias && !listing->is_used)
        listing_remove (entry);
    }
  if (is_near_limit)
    forget_gone (listing);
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
