/* Watches busy directories, so that only the names that change need be looked at again.
 *
 * The kernel queues an event before the call that causes it returns, so reading the queue is as
 * fresh as asking again. A user has few inotify descriptors and closing one is slow, so a drive
 * gets one only when a directory has proved costly. Without one, the results are the same but
 * slower.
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
expire_memo (Entry *entry)
{
  if (entry && entry->memo)
    ((Memo *) entry->memo)->trusted_until = 0;
}

void
watch_stop (Listing *listing)
{
  DirectoryDrive *dir_drive = dir_drive_of (listing);
  Freshness *freshness = listing->backend_data;

  if (!freshness->is_watched)
    return;
  for (Layer layer = TOP; layer < LAYERS_MAX; layer++)
    if (g_hash_table_remove (dir_drive->watches, GINT_TO_POINTER (freshness->watches[layer])))
      os_unwatch (dir_drive->watcher, freshness->watches[layer]);
  memset (freshness->watches, 0, sizeof freshness->watches);
  freshness->is_watched = freshness->is_settled = false;
  g_clear_pointer (&freshness->changed, g_hash_table_unref);
  for (guint i = 0; i < listing->entries->len; i++)
    expire_memo (listing->entries->pdata[i]);
}

static void
stop_all (DirectoryDrive *dir_drive)
{
  g_autoptr (GList) listings = g_hash_table_get_values (dir_drive->watches);

  for (GList *link = listings; link; link = link->next)
    watch_stop (link->data);
}

static bool
watch_layer (Listing *listing, Layer layer)
{
  DirectoryDrive *dir_drive = dir_drive_of (listing);
  int directory = directory_fd (listing, layer);

  if (directory < 0 || !os_is_local (directory)) /* other machines' changes go unseen */
    return false;
  if (dir_drive->watcher < 0)
    dir_drive->watcher = os_watcher_new ();

  /* Links can give one directory two listings. Only one of them can have the watch. */
  int watch = os_watch (dir_drive->watcher, directory);
  if (watch < 0 || g_hash_table_contains (dir_drive->watches, GINT_TO_POINTER (watch)))
    return false;
  g_hash_table_insert (dir_drive->watches, GINT_TO_POINTER (watch), listing);
  ((Freshness *) listing->backend_data)->watches[layer] = watch;
  return true;
}

void
watch_start (Listing *listing)
{
  DirectoryDrive *dir_drive = dir_drive_of (listing);
  Freshness *freshness = listing->backend_data;

  if (g_hash_table_size (dir_drive->watches) + dir_drive->layers > WATCHES_MAX)
    stop_all (dir_drive);
  freshness->is_watched = true;
  freshness->changed = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  for (Layer layer = TOP; layer < dir_drive->layers && freshness->is_watched; layer++)
    if (freshness->layers[layer].st_ino && !watch_layer (listing, layer))
      watch_stop (listing);
}

static void
take_change (int watch, OsChange change, const char *name, void *context)
{
  DirectoryDrive *dir_drive = context;
  Listing *listing = g_hash_table_lookup (dir_drive->watches, GINT_TO_POINTER (watch));

  if (change == OS_CHANGES_LOST)
    stop_all (dir_drive);
  else if (listing && change == OS_WATCH_ENDED)
    watch_stop (listing);
  else if (listing)
    {
      Freshness *freshness = listing->backend_data;

      if (dir_drive->is_overlay && g_str_has_prefix (name, WHITEOUT))
        name += strlen (WHITEOUT);
      if (dir_drive->is_overlay && g_str_has_prefix (name, WHITEOUT))
        return;
      expire_memo (listing_find_spelling (listing, name));
      if (change == OS_NAME_CHANGED)
        g_hash_table_add (freshness->changed, g_strdup (name));
      if (g_hash_table_size (freshness->changed) > CHANGED_NAMES_MAX)
        watch_stop (listing);
    }
}

void
watch_poll (DirectoryDrive *dir_drive)
{
  if (dir_drive->watch_epoch == dir_drive->drive.fs->epoch
      || g_hash_table_size (dir_drive->watches) == 0)
    return;
  dir_drive->watch_epoch = dir_drive->drive.fs->epoch;
  os_watcher_read (dir_drive->watcher, take_change, dir_drive);
}
