/* Hearing of changes in busy directories.
 *
 * The kernel queues an event before the call that causes it returns, so reading the queue is as
 * fresh as asking again. A user has few inotify descriptors and closing one is slow, so a drive
 * gets one only when a directory has proved costly. Without it all is slower, and as right.
 */
#include <string.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"

enum
{
  WATCHES_MAX = 64,
  CHANGED_NAMES_MAX = 4096
};

static void
distrust (Entry *entry)
{
  if (entry && entry->memo)
    ((Memo *) entry->memo)->trusted_until = 0;
}

void
watch_stop (Folder *folder)
{
  HostDrive *host = host_of (folder);
  Listing *listing = folder->state;

  if (!listing->is_watched)
    return;
  for (Layer layer = TOP; layer < LAYERS_MAX; layer++)
    if (g_hash_table_remove (host->watches, GINT_TO_POINTER (listing->watches[layer])))
      os_unwatch (host->watcher, listing->watches[layer]);
  memset (listing->watches, 0, sizeof listing->watches);
  listing->is_watched = listing->is_settled = false;
  g_clear_pointer (&listing->changed, g_hash_table_unref);
  for (guint i = 0; i < folder->entries->len; i++)
    distrust (folder->entries->pdata[i]);
}

static void
stop_all (HostDrive *host)
{
  g_autoptr (GList) folders = g_hash_table_get_values (host->watches);

  for (GList *link = folders; link; link = link->next)
    watch_stop (link->data);
}

static bool
watch_layer (Folder *folder, Layer layer)
{
  HostDrive *host = host_of (folder);
  int directory = host_directory (folder, layer);

  if (directory < 0 || !os_is_local (directory)) /* changes from afar are not reported */
    return false;
  if (host->watcher < 0)
    host->watcher = os_watcher_new ();

  /* A directory that links make two folders of can be watched for only one of them. */
  int watch = os_watch (host->watcher, directory);
  if (watch < 0 || g_hash_table_contains (host->watches, GINT_TO_POINTER (watch)))
    return false;
  g_hash_table_insert (host->watches, GINT_TO_POINTER (watch), folder);
  ((Listing *) folder->state)->watches[layer] = watch;
  return true;
}

void
watch_start (Folder *folder)
{
  HostDrive *host = host_of (folder);
  Listing *listing = folder->state;

  if (g_hash_table_size (host->watches) + host->layers > WATCHES_MAX)
    stop_all (host);
  listing->is_watched = true;
  listing->changed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (Layer layer = TOP; layer < host->layers && listing->is_watched; layer++)
    if (listing->layers[layer].st_ino && !watch_layer (folder, layer))
      watch_stop (folder);
}

static void
take_change (int watch, OsChange change, const char *name, void *context)
{
  HostDrive *host = context;
  Folder *folder = g_hash_table_lookup (host->watches, GINT_TO_POINTER (watch));

  if (change == OS_CHANGES_LOST)
    stop_all (host);
  else if (folder && change == OS_WATCH_ENDED)
    watch_stop (folder);
  else if (folder)
    {
      Listing *listing = folder->state;

      if (host->is_overlay && g_str_has_prefix (name, WHITEOUT))
        name += strlen (WHITEOUT);
      if (host->is_overlay && g_str_has_prefix (name, WHITEOUT))
        return;
      distrust (folder_find_spelling (folder, name));
      if (change == OS_NAME_CHANGED)
        g_hash_table_add (listing->changed, g_strdup (name));
      if (g_hash_table_size (listing->changed) > CHANGED_NAMES_MAX)
        watch_stop (folder);
    }
}

void
watch_poll (HostDrive *host)
{
  if (host->watch_epoch == host->drive.fs->epoch || g_hash_table_size (host->watches) == 0)
    return;
  host->watch_epoch = host->drive.fs->epoch;
  os_watcher_read (host->watcher, take_change, host);
}
