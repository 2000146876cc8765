/* Saves and restores a drive's listings, and its label and serial number if it cannot store them.
 *
 * `listings` holds the directories that the guest has entered, each after its parent: its id, its
 * parent's (0 for the root), its spelling there, and its listing. */
#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/saved/saved-listing.h"
#include "hostfs/saved/saved.h"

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

/* Whether a label and serial number that the guest sets last only while the drive is mounted. */
static bool
forgets_its_label (const FsDrive *drive)
{
  return !drive->backend->set_label && !drive->read_only;
}

void
fs_save_drive (FsDrive *drive, FsSavedDrive *saved)
{
  g_autoptr (GString) bytes = g_string_new (NULL);
  FsVolume volume;

  if (drive->lower) /* it takes its base's label when it is first read */
    listing_refresh (drive->root);
  *saved
      = (FsSavedDrive){ .listings = g_string_new (NULL), .last_listing = drive->last_listing_id };
  save_listings (drive->root, saved->listings, bytes);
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
fs_saved_drive_is_valid (const FsSavedDrive *saved)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);
  Packed in = packed_in (saved->listings);
  uint64_t positions = 0;

  do
    {
      const SavedDirectory directory = unpack_directory (&in, saved->last_listing);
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
  return positions <= POSITIONS_MAX && saved->last_listing <= INT32_MAX;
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

static void
restore_listings (FsDrive *drive, const FsSavedDrive *saved)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);
  GHashTable *listings = g_hash_table_new (NULL, NULL);

  fs_new_epoch (drive->fs);
  for (Packed in = packed_in (saved->listings); in.left;)
    {
      const SavedDirectory directory = unpack_directory (&in, saved->last_listing);

      restore_listing (drive, &directory, ids, listings);
      g_free (directory.spelling);
    }
  drop_other_listings (drive->root, ids);
  g_hash_table_foreach (listings, renumber, NULL);
  g_hash_table_unref (drive->listings);
  drive->listings = listings;
  drive->last_listing_id = saved->last_listing;
  fs_new_epoch (drive->fs); /* a backend may know its open directories by id */
}

void
fs_restore_drive (FsDrive *drive, const FsSavedDrive *saved)
{
  restore_listings (drive, saved);
  if (!forgets_its_label (drive) || !saved->has_serial)
    return;
  fs_set_serial (drive, saved->serial, saved->boot_label);
  fs_set_label (drive, saved->has_label ? saved->label : NULL, saved->label_stamp);
}
