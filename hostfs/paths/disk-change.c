/* Takes open files offline when their disk is taken out, and reopens them when it is back.
 *
 * As on DOS with SHARE, such a file is neither closed nor used on the wrong disk: each use fails,
 * until a disk goes in that has the same label and serial number, and the file as it was left.
 */
#include "hostfs/paths/disk-change.h"

#include <string.h>

#include "hostfs/files/offline.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/link.h"

static GPtrArray *
handles_on (const FsDrive *drive)
{
  GPtrArray *handles = g_ptr_array_new ();

  for (const GList *file = drive->fs->files.head; file; file = file->next)
    for (const GList *link = ((File *) file->data)->handles.head; link; link = link->next)
      if (((FsHandle *) link->data)->store->drive == drive)
        g_ptr_array_add (handles, link->data);
  return handles;
}

bool
fs_has_open_files (const FsDrive *drive)
{
  g_autoptr (GPtrArray) handles = handles_on (drive);

  return handles->len > 0;
}

static DosError
read_disk_name (FsDrive *drive, FsDiskName *name)
{
  FsVolume volume = { .sector_size = FS_SECTOR_SIZE };
  DosError error = listing_refresh (drive->root); /* which has the label */

  if (!error)
    error = drive->backend->volume (drive, &volume);
  *name = (FsDiskName){ .serial = volume.serial, .label = "NO NAME    " };
  if (drive->has_label)
    memcpy (name->label, drive->label, FS_NAME_SIZE);
  return error;
}

static void
keep_lock (uint32_t position, uint32_t count, uint16_t process, void *locks)
{
  g_array_append_vals (locks, &(LockRange){ position, count, process }, 1);
}

static void
take_offline (FsHandle *handle)
{
  FsDrive *drive = handle->store->drive;
  DosError lost = cache_flush (handle->file);
  char path[FS_PATH_SIZE];
  FsEntry entry;
  bool has_path = handle->store->link->entry;

  fs_handle_path (handle, path);

  OfflineStore *offline = offline_store_new (drive, handle->may_write, fs_size (handle), path);

  share_visit_locks (handle, keep_lock, offline->locks);

  DosError closing = handle_leave (handle);
  if (!read_disk_name (drive, &offline->disk) && has_path && !fs_stat (drive, path, &entry))
    {
      offline->path = g_strdup (path);
      offline->stamp = entry.stamp;
    }
  handle_join_offline (handle, offline);
  handle->file->lost = lost ? lost : closing;
}

/* Makes `handle` what `found` is, and frees that. */
static void
replace_handle (FsHandle *handle, FsHandle *found)
{
  g_autoptr (GArray) locks = g_array_ref (((OfflineStore *) handle->store)->locks);
  DosError lost = handle->file->lost;
  uint16_t process = handle->process;

  handle_leave (handle);
  g_queue_unlink (&found->file->handles, &found->link);
  *handle = *found;
  g_free (found);
  handle->link.data = handle;
  g_queue_push_tail_link (&handle->file->handles, &handle->link);
  if (lost)
    handle->file->lost = lost;
  for (guint i = 0; i < locks->len; i++)
    {
      const LockRange *range = &g_array_index (locks, LockRange, i);

      fs_use_as (handle, range->process);
      fs_lock (handle, range->position, range->count);
    }
  fs_use_as (handle, process);
}

void
handle_reopen (FsHandle *handle, FsDrive *drive)
{
  OfflineStore *offline = (OfflineStore *) handle->store;
  const FsOpen how = { .access = handle->access,
                       .sharing = handle->sharing,
                       .readers_agree = handle->readers_agree };
  FsHandle *found = NULL;
  FsDiskName disk;
  FsEntry entry;
  bool created;

  offline->store.drive = drive;
  offline->error = read_disk_name (drive, &disk) == DOS_ERROR_NOT_READY ? DOS_ERROR_NOT_READY
                                                                        : DOS_ERROR_WRONG_DISK;
  if (!offline->path || disk.serial != offline->disk.serial
      || strcmp (disk.label, offline->disk.label) != 0
      || fs_open (drive, offline->path, &how, &found, &entry, &created))
    return;
  if (entry.size == offline->size && entry.stamp == offline->stamp)
    replace_handle (handle, found);
  else
    fs_close (found);
}

void
handles_change_disk (FsDrive *old, FsDrive *next)
{
  g_autoptr (GPtrArray) handles = handles_on (old);

  for (guint i = 0; i < handles->len; i++)
    if (!fs_is_offline (handles->pdata[i]))
      take_offline (handles->pdata[i]);
  for (guint i = 0; i < handles->len; i++)
    handle_reopen (handles->pdata[i], next);
}
