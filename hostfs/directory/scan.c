/* Reads the names in a directory's layers into its listing. */
#include <errno.h>
#include <string.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"

DosError
directory_list (int directory, OsNameVisitor visit, void *context)
{
  if (os_list (directory, visit, context) == 0)
    return DOS_OK;
  return errno == ENOENT ? DOS_ERROR_PATH_NOT_FOUND : os_error ();
}

typedef struct
{
  Listing *listing;
  Layer layer;
  GPtrArray *drafts;
  GHashTable *top_names; /* of an overlay: its whiteouts, and its drafts by spelling */
} Scan;

/* Returns the entry that the name shows as, if it does. */
static Entry *
take_name (Scan *scan, const char *name, bool is_file)
{
  ((Freshness *) scan->listing->backend_data)->work++;
  if (scan->top_names && g_str_has_prefix (name, WHITEOUT))
    {
      if (scan->layer == TOP)
        g_hash_table_insert (scan->top_names, g_strdup (name), NULL);
      return NULL;
    }

  Entry *entry = listing_find_spelling (scan->listing, name);
  if (scan->layer == BASE)
    {
      g_autofree char *whiteout = g_strconcat (WHITEOUT, name, NULL);
      if (g_hash_table_contains (scan->top_names, whiteout))
        return NULL;
      if (!entry)
        entry = g_hash_table_lookup (scan->top_names, name);
    }
  if (!entry)
    {
      entry = entry_new (scan->listing, name);
      g_ptr_array_add (scan->drafts, entry);
      if (scan->top_names && scan->layer == TOP)
        g_hash_table_insert (scan->top_names, g_strdup (name), entry);
    }
  if (!entry->is_seen)
    {
      entry->is_seen = true;
      entry->is_file = is_file;
      entry->layers = 0;
    }
  entry->layers |= (uint8_t) (1 << scan->layer);
  return entry;
}

static void
see_name (const char *name, bool is_file, void *scan)
{
  take_name (scan, name, is_file);
}

/* Takes the names of the lower drive's listing. An entry keeps the short name that it has there,
 * and is left out if its long name is not one component. */
static void
see_lower (Scan *scan, const Listing *lower)
{
  scan->layer = BASE;
  for (guint i = 0; i < lower->entries->len; i++)
    {
      const Entry *theirs = lower->entries->pdata[i];
      Entry *ours = theirs && name_is_component (theirs->spelling)
                        ? take_name (scan, theirs->spelling, false)
                        : NULL;

      if (ours && ours->name[0] == ' ' && !theirs->is_alias)
        {
          memcpy (ours->name, theirs->name, FS_NAME_SIZE);
          /* The top cannot store it, and may come to be all that has the file. */
          ours->is_alias = !name_is_own (lower->drive->fs->codepage, ours->name, ours->spelling);
        }
    }
}

/* Ignores case. Of names that differ only in case the upper-case one comes first, and so gets the
 * short name. */
static int
compare_drafts (const void *a, const void *b)
{
  const char *first = (*(Entry *const *) a)->spelling, *second = (*(Entry *const *) b)->spelling;
  int order = g_ascii_strcasecmp (first, second);

  return order ? order : strcmp (first, second);
}

static DosError
add_sorted (Listing *listing, GPtrArray *drafts)
{
  g_ptr_array_sort (drafts, compare_drafts);
  for (guint i = 0; i < drafts->len; i++)
    ((Entry *) drafts->pdata[i])->is_seen = false;
  return listing_add_scanned (listing, drafts);
}

static DosError
scan_all (Listing *listing, const int directories[LAYERS_MAX], const Listing *lower,
          GPtrArray *drafts)
{
  g_autoptr (GHashTable) top_names
      = dir_drive_of (listing)->is_overlay
            ? g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL)
            : NULL;
  Scan scan = { .listing = listing, .drafts = drafts, .top_names = top_names };
  DosError error = DOS_OK;

  for (scan.layer = TOP; scan.layer < LAYERS_MAX && !error; scan.layer++)
    if (directories[scan.layer] >= 0)
      error = directory_list (directories[scan.layer], see_name, &scan);

  if (lower && !error)
    see_lower (&scan, lower);
  listing_end_scan (listing, error);
  return error;
}

static bool
exists (int directory, const char *name, struct stat *status)
{
  return directory >= 0 && fstatat (directory, name, status, AT_SYMLINK_NOFOLLOW) == 0;
}

/* Looks at one name that the watcher has reported. */
static void
scan_one (Listing *listing, const int directories[LAYERS_MAX], const Listing *lower,
          const char *name, GPtrArray *drafts)
{
  g_autofree char *whiteout = g_strconcat (WHITEOUT, name, NULL);
  Entry *entry = listing_find_spelling (listing, name);
  struct stat top, base = { 0 };
  bool in_top = exists (directories[TOP], name, &top);
  bool in_base = (lower ? listing_find_spelling (lower, name) != NULL
                        : exists (directories[BASE], name, &base))
                 && !exists (directories[TOP], whiteout, &base);

  if (!in_top && !in_base)
    {
      if (entry)
        listing_remove (entry);
      return;
    }
  if (!entry)
    g_ptr_array_add (drafts, entry = entry_new (listing, name));
  entry->layers = (uint8_t) ((in_top ? IN_TOP : 0) | (in_base ? IN_BASE : 0));
  entry->is_file = S_ISREG (in_top ? top.st_mode : base.st_mode);
}

static void
scan_changed (Listing *listing, const int directories[LAYERS_MAX], const Listing *lower,
              GPtrArray *drafts)
{
  GHashTable *changed = ((Freshness *) listing->backend_data)->changed;
  GHashTableIter each;
  gpointer name;

  g_hash_table_iter_init (&each, changed);
  while (g_hash_table_iter_next (&each, &name, NULL))
    scan_one (listing, directories, lower, name, drafts);
  g_hash_table_remove_all (changed);
}

DosError
directory_scan (Listing *listing, const int directories[LAYERS_MAX], const Listing *lower,
                bool only_changed)
{
  g_autoptr (GPtrArray) drafts = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);
  DosError error = DOS_OK;

  if (only_changed)
    scan_changed (listing, directories, lower, drafts);
  else
    error = scan_all (listing, directories, lower, drafts);
  return error ? error : add_sorted (listing, drafts);
}
