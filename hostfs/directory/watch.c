/* Hearing of changes in busy directories, with inotify.
 *
 * The kernel queues an event before the call that causes it returns, so reading the queue is as
 * fresh as asking again. A user has few inotify descriptors and closing one is slow, so a drive
 * gets one only when a directory has proved costly. Without it all is slower, and as right.
 */
#include <linux/magic.h>
#include <stdio.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/statfs.h>
#include <unistd.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"

enum
{
  WATCHES_MAX = 64,
  CHANGED_NAMES_MAX = 4096,
  EVENT_BUFFER_SIZE = 4096,
  EVENT_SIZE_MAX = sizeof (struct inotify_event) + NAME_MAX + 1,
  NAME_EVENTS = IN_CREATE | IN_DELETE | IN_MOVED_FROM | IN_MOVED_TO,
  ZFS_MAGIC = 0x2FC12FC1
};

/* Changes made on another machine are not reported. */
static bool
is_local (int directory)
{
  static const uint32_t kinds[]
      = { EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC,       BTRFS_SUPER_MAGIC, F2FS_SUPER_MAGIC,
          TMPFS_MAGIC,      OVERLAYFS_SUPER_MAGIC, ZFS_MAGIC };
  struct statfs status;

  if (fstatfs (directory, &status) != 0)
    return false;
  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    if ((uint32_t) status.f_type == kinds[i])
      return true;
  return false;
}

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
      inotify_rm_watch (host->watcher, listing->watches[layer]);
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
  char path[sizeof "/proc/self/fd/2147483647"];

  if (directory < 0 || !is_local (directory))
    return false;
  if (host->watcher < 0)
    host->watcher = inotify_init1 (IN_NONBLOCK | IN_CLOEXEC);
  (void) snprintf (path, sizeof path, "/proc/self/fd/%d", directory);

  /* A directory that links make two folders of can be watched for only one of them. */
  int watch = inotify_add_watch (host->watcher, path, NAME_EVENTS | IN_MODIFY | IN_ATTRIB);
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
take_event (HostDrive *host, const struct inotify_event *event)
{
  Folder *folder = g_hash_table_lookup (host->watches, GINT_TO_POINTER (event->wd));

  if (event->mask & IN_Q_OVERFLOW)
    stop_all (host);
  else if (folder && (event->mask & IN_IGNORED))
    watch_stop (folder);
  else if (folder && event->len)
    {
      Listing *listing = folder->state;
      const char *name = event->name;

      if (host->layers > 1 && g_str_has_prefix (name, WHITEOUT))
        name += strlen (WHITEOUT);
      if (host->layers > 1 && g_str_has_prefix (name, WHITEOUT))
        return;
      distrust (folder_find_spelling (folder, name));
      if (event->mask & NAME_EVENTS)
        g_hash_table_add (listing->changed, g_strdup (name));
      if (g_hash_table_size (listing->changed) > CHANGED_NAMES_MAX)
        watch_stop (folder);
    }
}

void
watch_poll (HostDrive *host)
{
  _Alignas(struct inotify_event) char buffer[EVENT_BUFFER_SIZE];
  ssize_t length;

  if (host->watch_epoch == host->drive.fs->epoch || g_hash_table_size (host->watches) == 0)
    return;
  host->watch_epoch = host->drive.fs->epoch;
  do
    {
      length = read (host->watcher, buffer, sizeof buffer);
      for (ssize_t at = 0; at < length;)
        {
          const struct inotify_event *event = (const void *) (buffer + at);

          take_event (host, event);
          at += (ssize_t) (sizeof *event + event->len);
        }
    }
  while (length > EVENT_BUFFER_SIZE - EVENT_SIZE_MAX);
}
