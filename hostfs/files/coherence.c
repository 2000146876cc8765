/* Keeps the cache true while other runs use the same files.
 *
 * A file that no other run has open is cached as if there were none. It looks for others at each
 * open, lock and tick, and at each transfer that finds its cache empty.
 */
#include "hostfs/files/share.h"
#include "hostfs/instance.h"

/* With SHARE the cache must not hide a lock, even one that has been taken a moment ago. */
static bool
share_allows_caching (const File *file)
{
  const Store *store = file->store;

  if (file->locks && file->locks->len)
    return false;
  if (store->fd >= 0 && !store->is_in_base && !(file->modes & MODES_DENYING_WRITE))
    return false;
  return !os_locks_are_in_way (store, file->modes & MODES_WRITING, 0, UINT32_MAX);
}

void
share_review_with (File *file, Modes others)
{
  const bool is_contended = others && (others | file->modes) & MODES_WRITING;
  const bool is_cached = !is_contended && (!file->fs->share || share_allows_caching (file));

  if (is_cached != file->is_cached && (file->is_cached || has_os_locks (file->store)))
    cache_forget (file);
  file->is_cached = is_cached;
}

void
share_review (File *file)
{
  share_follow_copy (file);
  share_review_with (file, os_locks_modes_of_others (file->store));
}

void
share_follow_copy (File *file)
{
  FileId id;
  Store *copy
      = file->store->is_in_base ? file->store->drive->backend->open_copy (file->store, &id) : NULL;

  if (!copy)
    return;
  cache_forget (file);
  file_moved (file->fs, &file->id, &id, copy);
}

void
share_flush_files (Fs *fs, Modes modes)
{
  for (const GList *link = fs->files.head; link; link = link->next)
    {
      File *file = link->data;

      if (file->modes & modes && has_os_locks (file->store))
        cache_flush (file);
    }
}

void
share_forget_files (Fs *fs, Modes modes)
{
  for (const GList *link = fs->files.head; link; link = link->next)
    {
      File *file = link->data;

      if (!(file->modes & modes) || !has_os_locks (file->store))
        continue;
      share_follow_copy (file);
      cache_forget (file);
    }
}
