/* Saves and restores a drive's listings, and its label and serial number if it cannot store them.
 *
 * `listings` holds the directories that the guest has entered, each after its parent: its id, its
 * parent's (0 for the root), its spelling there, and its listing. */
#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"
#include "hostfs/saved/parts.h"
#include "hostfs/saved/saved-listing.h"

/* Holes take no room in a state, but they do in memory. */
enum
{
  POSITIONS_MAX = 16 * CACHED_NAMES_MAX
};

static void
save_listings (const Listing *listing, GString *out, GString *bytes)
{
  const Entry *entry = listing->entry;

  pack_number (out, listing->id);
  pack_number (out, entry ? entry->listing->id : 0);
  pack_string (out, entry ? entry->spelling : "", entry ? strlen (entry->spelling) : 0);
  listing_save (listing, g_string_truncate (bytes, 0));
  pack_string (out, bytes->str, bytes->len);
  for (guint i = 0; i < listing->entries->len; i++)
    {
      entry = listing->entries->pdata[i];
      if (entry && entry->child)
        save_listings (entry->child, out, bytes);
    }
}

GString *
listings_save (FsDrive *drive)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  GString *out = g_string_new (NULL);

  listings_reload_changed (drive);
  save_listings (drive->root, out, bytes);
  return out;
}

/* Whether a label and serial number that the guest sets last only while the drive is mounted. */
static bool
forgets_its_label (const FsDrive *drive)
{
  return !drive->backend->set_label && !drive->read_only;
}

void
fs_save_drive (FsDrive *drive, FsSavedDrive *saved)
{
  FsVolume volume;

  if (drive->lower) /* it takes its base's label when it is first read */
    listing_refresh (drive->root);
  *saved = (FsSavedDrive){ .listings = listings_save (drive),
                           .former_disks = g_string_new_len (drive->former_disks->str,
                                                             (gssize) drive->former_disks->len) };
  saved->last_listing = drive->last_listing_id;
  if (!forgets_its_label (drive) || fs_volume (drive, &volume))
    return;
  saved->has_serial = true;
  saved->serial = volume.serial;
  memcpy (saved->boot_label, volume.label, FS_NAME_SIZE);
  saved->has_label = drive->has_label;
  saved->label_stamp = drive->label_stamp;
  memcpy (saved->label, drive->label, FS_NAME_SIZE);
}

typedef struct
{
  uint32_t id, parent;
  char *spelling;
  Packed bytes;
} SavedDirectory;

static SavedDirectory
unpack_directory (Packed *in, uint32_t last_id)
{
  SavedDirectory directory;

  directory.id = (uint32_t) unpack_number (in, last_id);
  directory.parent = (uint32_t) unpack_number (in, last_id);
  directory.spelling = unpack_spelling (in);
  directory.bytes = unpack_string (in, SIZE_MAX);
  return directory;
}

bool
listings_are_valid (Packed saved, uint32_t last_id)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);
  Packed in = saved;
  uint64_t positions = 0;

  do
    {
      const SavedDirectory directory = unpack_directory (&in, last_id);
      const bool has_parent = g_hash_table_size (ids)
                                  ? g_hash_table_contains (ids, GUINT_TO_POINTER (directory.parent))
                                  : directory.parent == 0;

      g_free (directory.spelling);
      if (in.failed || !has_parent || !directory.id
          || !listing_is_valid (directory.bytes, &positions)
          || !g_hash_table_add (ids, GUINT_TO_POINTER (directory.id)))
        return false;
    }
  while (in.left);
  return positions <= POSITIONS_MAX;
}

FormerDisk
unpack_disk (Packed *in)
{
  FormerDisk disk;

  disk.key = unpack_number (in, UINT64_MAX);
  disk.listings = unpack_string (in, SIZE_MAX);
  return disk;
}

static bool
former_disks_are_valid (Packed disks, uint32_t last_id)
{
  while (disks.left)
    if (!listings_are_valid (unpack_disk (&disks).listings, last_id))
      return false;
  return true;
}

bool
fs_saved_drive_is_valid (const FsSavedDrive *saved)
{
  return saved->last_listing <= INT32_MAX
         && listings_are_valid (packed_in (saved->listings), saved->last_listing)
         && former_disks_are_valid (packed_in (saved->former_disks), saved->last_listing);
}

/* Reads on to the directory with this spelling in that parent. If there is none, its id is 0. */
static SavedDirectory
find_directory (Packed *in, uint32_t parent, const char *spelling)
{
  while (in->left)
    {
      SavedDirectory directory = unpack_directory (in, UINT32_MAX);
      g_autofree char *own = g_steal_pointer (&directory.spelling);

      if (directory.parent == parent && g_strcmp0 (own, spelling) == 0)
        return directory;
    }
  return (SavedDirectory){ .bytes = *in };
}

GString *
listings_long_names (const FsDrive *drive, Packed saved, const char *path)
{
  g_auto (GStrv) components = g_strsplit (path, "\\", 0);
  GString *long_names = g_string_new (NULL);
  SavedDirectory directory = find_directory (&saved, 0, "");

  for (char **component = components; *component && directory.id; component++)
    {
      char name[FS_NAME_SIZE];

      name_to_fcb (*component, name);

      g_autofree char *spelling = listing_saved_spelling (directory.bytes, name);

      long_names_add (long_names, drive, name, spelling);
      directory = find_directory (&saved, directory.id, spelling);
    }
  return long_names;
}

/* `ids` maps each listing that has been restored to its saved id, and `listings` is the reverse. */
static void
restore_listing (FsDrive *drive, const SavedDirectory *saved, GHashTable *ids, GHashTable *listings)
{
  const Listing *parent = g_hash_table_lookup (listings, GUINT_TO_POINTER (saved->parent));
  Entry *entry = parent ? listing_find_spelling (parent, saved->spelling) : NULL;
  Listing *listing = entry ? listing_of_directory (entry) : saved->parent ? NULL : drive->root;

  if (!listing || g_hash_table_contains (ids, listing))
    return;
  if (!listing_restore (listing, saved->bytes) && entry)
    return;
  g_hash_table_insert (ids, listing, GUINT_TO_POINTER (saved->id));
  g_hash_table_insert (listings, GUINT_TO_POINTER (saved->id), listing);
}

static void
drop_other_listings (Listing *listing, GHashTable *ids)
{
  for (guint i = 0; i < listing->entries->len; i++)
    {
      Entry *entry = listing->entries->pdata[i];

      if (entry && entry->child && g_hash_table_contains (ids, entry->child))
        drop_other_listings (entry->child, ids);
      else if (entry)
        g_clear_pointer (&entry->child, listing_free);
    }
}

static void
renumber (void *id, void *listing, void *unused G_GNUC_UNUSED)
{
  ((Listing *) listing)->id = GPOINTER_TO_UINT (id);
}

void
listings_restore (FsDrive *drive, Packed saved, uint32_t last_id)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);
  GHashTable *listings = g_hash_table_new (NULL, NULL);

  fs_new_epoch (drive->fs);
  for (Packed in = saved; in.left;)
    {
      const SavedDirectory directory = unpack_directory (&in, last_id);

      restore_listing (drive, &directory, ids, listings);
      g_free (directory.spelling);
    }
  drop_other_listings (drive->root, ids);
  g_hash_table_foreach (listings, renumber, NULL);
  g_hash_table_unref (drive->listings);
  drive->listings = listings;
  drive->last_listing_id = last_id;
  fs_new_epoch (drive->fs); /* a backend may know its open directories by id */
}

void
fs_restore_drive (FsDrive *drive, const FsSavedDrive *saved)
{
  const Packed disks = packed_in (saved->former_disks);

  g_string_append_len (g_string_truncate (drive->former_disks, 0), (const char *) disks.next,
                       (gssize) disks.left);
  listings_restore (drive, packed_in (saved->listings), saved->last_listing);
  if (!forgets_its_label (drive) || !saved->has_serial)
    return;
  fs_set_serial (drive, saved->serial, saved->boot_label);
  fs_set_label (drive, saved->has_label ? saved->label : NULL, saved->label_stamp);
}
