/* Open files whose disk has been taken out.
 *
 * As on DOS with SHARE, such a file is neither closed nor used on the wrong disk: each use fails,
 * until a disk goes in that has the same label and serial number, and the file as it was left.
 */
#include "hostfs/files/offline.h"

#include <string.h>

#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/walk.h"

static DosError
fail (Store *store)
{
  const OfflineStore *self = (OfflineStore *) store;

  store->drive->wanted = self->disk;
  return self->error;
}

static DosError
fail_to_read (Store *store, uint32_t position G_GNUC_UNUSED, void *data G_GNUC_UNUSED,
              uint32_t count G_GNUC_UNUSED, uint32_t *done)
{
  *done = 0;
  return fail (store);
}

static DosError
fail_to_write (Store *store, uint32_t position, const void *data G_GNUC_UNUSED, uint32_t count,
               uint32_t *done)
{
  return fail_to_read (store, position, NULL, count, done);
}

static DosError
fail_to_measure (Store *store, uint64_t *size)
{
  *size = ((OfflineStore *) store)->size;
  return fail (store);
}

static DosError
fail_to_set (Store *store, uint32_t value G_GNUC_UNUSED)
{
  return fail (store);
}

static DosError
fail_to_mark (Store *store, uint8_t clear G_GNUC_UNUSED, uint8_t set G_GNUC_UNUSED)
{
  return fail (store);
}

static DosError
close_store (Store *store)
{
  OfflineStore *self = (OfflineStore *) store;

  g_array_unref (self->locks);
  g_free (self->path);
  g_free (self);
  return DOS_OK;
}

static const StoreOps offline_ops
    = { fail_to_read, fail_to_write, fail_to_measure, fail_to_set, fail_to_set,
        fail_to_mark, fail,          close_store };

static OfflineStore *
offline_store_new (FsDrive *drive, bool writable, uint32_t size)
{
  OfflineStore *self = g_new (OfflineStore, 1);

  *self = (OfflineStore){ .store
                          = { &offline_ops, drive, .fd = -1, .writable = writable, .users = 1 },
                          .size = size,
                          .locks = g_array_new (FALSE, FALSE, sizeof (LockRange)) };
  return self;
}

/* The file has no cache, so every use reaches the store. */
static void
join_offline (FsHandle *handle, OfflineStore *offline)
{
  Info info = { .id.domain = offline, .size = offline->size };

  handle->listing_id = 0;
  handle_join (handle, offline->store.drive->fs, &offline->store, &info);
}

FsHandle *
handle_new_offline (FsDrive *drive, const FsOpen *how, uint32_t size, DosError error)
{
  OfflineStore *offline = offline_store_new (drive, how->access != FS_ACCESS_READ, size);
  FsHandle *handle = g_new (FsHandle, 1);

  *handle = (FsHandle){ .access = how->access, .sharing = how->sharing };
  offline->error = error;
  join_offline (handle, offline);
  return handle;
}

bool
fs_is_offline (const FsHandle *handle)
{
  return handle->store->ops == &offline_ops;
}

bool
handle_path (const FsHandle *handle, char path[FS_PATH_SIZE])
{
  Listing *listing;
  const Entry *entry = listing_by_id (handle->store->drive, handle->listing_id, &listing)
                           ? NULL
                           : listing_find_name (listing, handle->name);

  return entry && entry_short_path (entry, path);
}

/* ---- Changing disks ---- */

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
  OfflineStore *offline = offline_store_new (drive, handle->store->writable, fs_size (handle));
  char path[FS_PATH_SIZE];
  FsEntry entry;
  bool has_path = handle_path (handle, path);

  share_visit_locks (handle, keep_lock, offline->locks);

  DosError closing = handle_leave (handle);
  if (!read_disk_name (drive, &offline->disk) && has_path && !fs_stat (drive, path, &entry))
    {
      offline->path = g_strdup (path);
      offline->stamp = entry.stamp;
    }
  join_offline (handle, offline);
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
