/* Listing host directories, and knowing when to list them again.
 *
 * A listing holds while the directory's change time does. But a change in the same clock tick as
 * the last may leave that time as it was, so a directory that has just changed is listed at each
 * use. When that has cost enough, it is watched instead (watch.c). On a file system whose
 * directory times say nothing, a listing never holds.
 */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"

enum
{
  WORK_WORTH_A_WATCH = 16384,
  /* How old a time must be before the clock that made it has surely moved on. */
  FINE_CLOCK_MICROSECONDS = 20000,
  COARSE_CLOCK_MICROSECONDS = 2100000
};

bool
stat_is_settled (const struct stat *status)
{
  int64_t changed = status->st_ctim.tv_sec * G_USEC_PER_SEC + status->st_ctim.tv_nsec / 1000;

  return g_get_real_time () - changed
         > (status->st_ctim.tv_nsec ? FINE_CLOCK_MICROSECONDS : COARSE_CLOCK_MICROSECONDS);
}

static bool
is_same_file (const struct stat *a, const struct stat *b)
{
  return a->st_ino == b->st_ino && a->st_dev == b->st_dev;
}

bool
stat_is_unchanged (const struct stat *before, const struct stat *now)
{
  return is_same_file (before, now) && before->st_size == now->st_size
         && memcmp (&before->st_ctim, &now->st_ctim, sizeof now->st_ctim) == 0
         && memcmp (&before->st_mtim, &now->st_mtim, sizeof now->st_mtim) == 0;
}

/* ---- Reading them ---- */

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

/* A file keeps the short name that it has there. Its long one may be anything. */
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
        memcpy (ours->name, theirs->name, FS_NAME_SIZE);
    }
}

/* In any letter case; of twins the upper-case one comes first, and so keeps the short name. */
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

/* ---- Keeping them fresh ---- */

static DosError
open_layers (Listing *listing, const Listing *lower, int directories[LAYERS_MAX],
             struct stat layers[LAYERS_MAX])
{
  bool is_found = false;

  for (Layer layer = TOP; layer < dir_drive_of (listing)->layers; layer++)
    {
      if (listing->entry && !(listing->entry->layers & 1 << layer))
        continue;
      directories[layer] = directory_fd (listing, layer);
      if (directories[layer] >= 0 && fstat (directories[layer], &layers[layer]) == 0)
        is_found = true;
      else if (errno != ENOTDIR || !is_found) /* a file in the top hides a directory in the base */
        return os_error ();
    }
  return is_found || lower ? DOS_OK : DOS_ERROR_PATH_NOT_FOUND;
}

static bool
are_all (bool (*alike) (const struct stat *, const struct stat *), const struct stat *a,
         const struct stat *b)
{
  return alike (&a[TOP], &b[TOP]) && alike (&a[BASE], &b[BASE]);
}

static bool
will_show_changes (DirectoryDrive *dir_drive, int directory, const struct stat *status)
{
  if (directory < 0)
    return true;
  if (!status->st_ctime || !stat_is_settled (status))
    return false;
  if (status->st_dev != dir_drive->dating_device && !os_dates_directories (directory))
    return false;
  dir_drive->dating_device = status->st_dev;
  return true;
}

/* Since the last time that this was asked. */
static bool
has_lower_changed (Freshness *freshness, const Listing *lower)
{
  uint32_t id = lower ? lower->id : 0, revision = lower ? lower->revision : 0;
  bool has_changed = id != freshness->lower_id || revision != freshness->lower_revision;

  freshness->lower_id = id;
  freshness->lower_revision = revision;
  return has_changed;
}

DosError
directory_refresh (Listing *listing)
{
  Freshness *freshness = listing->backend_data
      = listing->backend_data ? listing->backend_data : g_new0 (Freshness, 1);
  int directories[LAYERS_MAX] = { -1, -1 };
  struct stat layers[LAYERS_MAX] = { 0 };

  watch_poll (dir_drive_of (listing));
  Listing *lower = NULL;
  DosError error = lower_listing (listing, &lower);
  if (!error)
    error = open_layers (listing, lower, directories, layers);
  if (error)
    return error;
  if (has_lower_changed (freshness, lower) || !are_all (is_same_file, freshness->layers, layers))
    {
      freshness->is_settled = false;
      watch_stop (listing);
    }

  bool was_watched = freshness->is_watched;
  bool wants_watch = !was_watched && freshness->work >= WORK_WORTH_A_WATCH;
  if (!was_watched && !wants_watch && freshness->is_settled
      && are_all (stat_is_unchanged, freshness->layers, layers))
    return DOS_OK;

  memcpy (freshness->layers, layers, sizeof layers);
  freshness->is_settled
      = will_show_changes (dir_drive_of (listing), directories[TOP], &layers[TOP])
        && will_show_changes (dir_drive_of (listing), directories[BASE], &layers[BASE]);
  if (wants_watch)
    {
      freshness->work = 0;
      watch_start (listing);
    }

  g_autoptr (GPtrArray) drafts = g_ptr_array_new_with_free_func ((GDestroyNotify) entry_free);
  if (was_watched)
    scan_changed (listing, directories, lower, drafts);
  else
    error = scan_all (listing, directories, lower, drafts);
  if (!error)
    error = add_sorted (listing, drafts);
  if (error)
    {
      freshness->is_settled = false;
      watch_stop (listing);
    }
  return error;
}

void
directory_forget (Listing *listing)
{
  watch_stop (listing);
  g_free (listing->backend_data);
}
