/* Open files whose disk has been taken out.
 *
 * As on DOS with SHARE, such a file is neither closed nor used on the wrong disk: each use fails,
 * until a disk goes in that has the same label and serial number, and the file as it was left.
 */
#include "hostfs/files/absent.h"

#include <string.h>

#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/walk.h"

static DosError
fail (Store *store)
{
  const AbsentStore *self = (AbsentStore *) store;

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
  *size = ((AbsentStore *) store)->size;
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
  AbsentStore *self = (AbsentStore *) store;

  g_array_unref (self->locks);
  g_free (self->path);
  g_free (self);
  return DOS_OK;
}

static const StoreOps absent_ops
    = { fail_to_read, fail_to_write, fail_to_measure, fail_to_set, fail_to_set,
        fail_to_mark, fail,          close_store };

static AbsentStore *
absent_store_new (FsDrive *drive, bool writable, uint32_t size)
{
  AbsentStore *self = g_new (AbsentStore, 1);

  *self
      = (AbsentStore){ .store = { &absent_ops, drive, .fd = -1, .writable = writable, .users = 1 },
                       .size = size,
                       .locks = g_array_new (FALSE, FALSE, sizeof (Range)) };
  return self;
}

/* The file has no cache, so every use reaches the store. */
static void
join_absent (FsHandle *handle, AbsentStore *absent)
{
  Info info = { .id.domain = absent, .size = absent->size };

  handle->folder = 0;
  handle_join (handle, absent->store.drive->fs, &absent->store, &info);
}

FsHandle *
handle_new_absent (FsDrive *drive, const FsOpen *how, uint32_t size, DosError error)
{
  AbsentStore *absent = absent_store_new (drive, how->access != FS_ACCESS_READ, size);
  FsHandle *handle = g_new (FsHandle, 1);

  *handle = (FsHandle){ .access = how->access, .sharing = how->sharing };
  absent->error = error;
  join_absent (handle, absent);
  return handle;
}

bool
handle_is_absent (const FsHandle *handle)
{
  return handle->store->ops == &absent_ops;
}

bool
handle_path (const FsHandle *handle, char path[FS_PATH_SIZE])
{
  Folder *folder;
  const Entry *entry = folder_by_id (handle->store->drive, handle->folder, &folder)
                           ? NULL
                           : folder_find_name (folder, handle->name);

  return entry && walk_back (entry, path);
}

bool
fs_lacks_disk (const FsHandle *handle)
{
  return handle_is_absent (handle);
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
  DosError error = folder_refresh (drive->root); /* which has the label */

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
  g_array_append_vals (locks, &(Range){ position, count, process }, 1);
}

static void
detach (FsHandle *handle)
{
  FsDrive *drive = handle->store->drive;
  DosError lost = cache_flush (handle->file);
  AbsentStore *absent = absent_store_new (drive, handle->store->writable, fs_size (handle));
  char path[FS_PATH_SIZE];
  FsEntry entry;
  bool has_path = handle_path (handle, path);

  share_visit_locks (handle, keep_lock, absent->locks);

  DosError closing = handle_leave (handle);
  if (!read_disk_name (drive, &absent->disk) && has_path && !fs_stat (drive, path, &entry))
    {
      absent->path = g_strdup (path);
      absent->stamp = entry.stamp;
    }
  join_absent (handle, absent);
  handle->file->lost = lost ? lost : closing;
}

/* Makes `handle` what `found` is, and frees that. */
static void
take_place_of (FsHandle *handle, FsHandle *found)
{
  g_autoptr (GArray) locks = g_array_ref (((AbsentStore *) handle->store)->locks);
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
      const Range *range = &g_array_index (locks, Range, i);

      fs_use_as (handle, range->process);
      fs_lock (handle, range->position, range->count);
    }
  fs_use_as (handle, process);
}

void
handle_look_for (FsHandle *handle, FsDrive *drive)
{
  AbsentStore *absent = (AbsentStore *) handle->store;
  const FsOpen how = { .access = handle->access,
                       .sharing = handle->sharing,
                       .readers_agree = handle->readers_agree };
  FsHandle *found = NULL;
  FsDiskName disk;
  FsEntry entry;
  bool created;

  absent->store.drive = drive;
  absent->error = read_disk_name (drive, &disk) == DOS_ERROR_NOT_READY ? DOS_ERROR_NOT_READY
                                                                       : DOS_ERROR_WRONG_DISK;
  if (!absent->path || disk.serial != absent->disk.serial
      || strcmp (disk.label, absent->disk.label) != 0
      || fs_open (drive, absent->path, &how, &found, &entry, &created))
    return;
  if (entry.size == absent->size && entry.stamp == absent->stamp)
    take_place_of (handle, found);
  else
    fs_close (found);
}

void
handles_change_disk (FsDrive *old, FsDrive *next)
{
  g_autoptr (GPtrArray) handles = handles_on (old);

  for (guint i = 0; i < handles->len; i++)
    if (!handle_is_absent (handles->pdata[i]))
      detach (handles->pdata[i]);
  for (guint i = 0; i < handles->len; i++)
    handle_look_for (handles->pdata[i], next);
}
