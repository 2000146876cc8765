/* Changes the disk in a drive. What a state would save of the disk is kept until it is back.
 *
 * As on DOS with SHARE, an open file is neither closed nor used on the wrong disk: each use fails,
 * until a disk goes in that has the same label and serial number, and the file as it was left.
 *
 * A drive's `former_disks` is a list, the latest last, of a disk's key and its saved listings. */
#include <string.h>

#include "hostfs/files/former.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"
#include "hostfs/names/listing.h"
#include "hostfs/saved/offline.h"

enum
{
  FORMER_DISKS_MAX = 32
};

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

/* ---- Open files ---- */

static void
take_offline (FsHandle *handle)
{
  FsDrive *drive = handle->store->drive;
  const DosError lost = cache_flush (handle->file);
  FsSavedFile saved;

  file_describe (handle, &saved);

  const DosError closing = handle_leave (handle);

  saved.is_gone |= drive_read_disk_name (drive, &saved.disk) != DOS_OK;
  handle_join_offline (handle, drive, &saved);
  saved_file_clear (&saved);
  handle->file->lost = lost ? lost : closing;
}

/* ---- Listings ---- */

static uint64_t
digest_number (uint64_t digest, uint64_t number)
{
  number = GUINT64_TO_LE (number);
  return digest_add (digest, &number, sizeof number);
}

/* Of the root's entries, in any order. */
static uint64_t
digest_root (FsDrive *drive)
{
  const GPtrArray *entries = drive->root->entries;
  uint64_t sum = 0;

  for (guint i = 0; i < entries->len; i++)
    {
      Entry *entry = entries->pdata[i];
      Info info;

      if (entry && !drive->backend->describe (entry, &info))
        sum += digest_add (digest_number (info.stamp, info.size), entry->spelling,
                           strlen (entry->spelling));
    }
  return sum;
}

/* What tells a disk from others. Before DOS 4 there were no serial numbers, so a disk without one
 * is told by its root too. False if it cannot be read. */
static bool
read_key (FsDrive *drive, uint64_t *key)
{
  FsDiskName name;

  fs_new_epoch (drive->fs);
  if (drive_read_disk_name (drive, &name))
    return false;
  *key = digest_add (digest_number (0, name.serial ? name.serial : digest_root (drive)), name.label,
                     FS_NAME_SIZE);
  return true;
}

/* Adds the drive's disk to its former ones, unless the guest has never used it. */
static void
remember_disk (FsDrive *drive)
{
  g_autoptr (GArray) others = g_array_new (FALSE, FALSE, sizeof (FormerDisk));
  uint64_t key = 0;

  if ((!drive->root->is_loaded && !drive->root->revision) || !read_key (drive, &key))
    return;
  for (Packed in = packed_in (drive->former_disks); in.left;)
    {
      const FormerDisk disk = unpack_disk (&in);

      if (disk.key != key)
        g_array_append_val (others, disk);
    }

  g_autoptr (GString) listings = listings_save (drive);
  GString *before = drive->former_disks; /* which `others` point into */
  const FormerDisk latest = { key, packed_in (listings) };

  g_array_append_val (others, latest);
  drive->former_disks = g_string_new (NULL);
  for (guint i = others->len - MIN (others->len, FORMER_DISKS_MAX); i < others->len; i++)
    {
      const FormerDisk *disk = &g_array_index (others, FormerDisk, i);

      pack_number (drive->former_disks, disk->key);
      pack_string (drive->former_disks, disk->listings.next, disk->listings.left);
    }
  g_string_free (before, TRUE);
}

static void
recall_disk (FsDrive *drive)
{
  uint64_t key = 0;

  if (!drive->former_disks->len || !read_key (drive, &key))
    return;
  for (Packed in = packed_in (drive->former_disks); in.left;)
    {
      const FormerDisk disk = unpack_disk (&in);

      if (disk.key == key)
        listings_restore (drive, disk.listings, drive->last_listing_id);
    }
}

DosError
fs_find_directory_again (FsDrive *drive, const char *former, char path[FS_PATH_SIZE])
{
  FormerDisk latest = { .listings = packed_in (NULL) };
  FsCursor cursor;

  for (Packed in = packed_in (drive->former_disks); in.left;)
    latest = unpack_disk (&in);

  g_autoptr (GString) long_names = listings_long_names (drive, latest.listings, former);
  const DosError error = path_find_again (drive, former, packed_in (long_names), path);

  return error ? error : fs_search_start (drive, path, &cursor);
}

/* ---- The change ---- */

/* No id of an earlier disk may name a directory of the next one. */
static void
pass_on_listings (FsDrive *old, FsDrive *next)
{
  remember_disk (old);
  g_string_append_len (next->former_disks, old->former_disks->str, (gssize) old->former_disks->len);
  listing_free (next->root);
  next->last_listing_id = old->last_listing_id;
  next->root = listing_new (next, NULL);
  recall_disk (next);
}

FsDrive *
fs_change_disk (FsDrive *old, FsDrive *next)
{
  g_autoptr (GPtrArray) handles = handles_on (old);

  if (!next)
    {
      next = fs_mount_nothing (old->fs);
      next->is_cdrom = old->is_cdrom;
    }
  for (guint i = 0; i < handles->len; i++)
    if (!fs_is_offline (handles->pdata[i]))
      take_offline (handles->pdata[i]);
  pass_on_listings (old, next);
  for (guint i = 0; i < handles->len; i++)
    {
      FsHandle *handle = handles->pdata[i];

      handle->store->drive = next;
      handle_bring_online (handle);
    }
  fs_unmount (old);
  return next;
}
