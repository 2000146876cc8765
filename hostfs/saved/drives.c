/* Drives in a saved state.
 *
 * `folders` lists the directories that the guest has entered, each after its parent: its id, its
 * parent's (0 for the root), its spelling there, and its table. */
#include <string.h>

#include "hostfs/instance.h"
#include "hostfs/names/walk.h"
#include "hostfs/saved/listing.h"
#include "hostfs/saved/saved.h"

/* Holes take no room in a state, but they do in memory. */
enum
{
  POSITIONS_MAX = 16 * TABLE_MAX
};

static void
save_folders (const Folder *folder, GString *out, GString *listing)
{
  const Entry *entry = folder->entry;

  pack_number (out, folder->id);
  pack_number (out, entry ? entry->folder->id : 0);
  pack_string (out, entry ? entry->spelling : "", entry ? strlen (entry->spelling) : 0);
  listing_save (folder, g_string_truncate (listing, 0));
  pack_string (out, listing->str, listing->len);
  for (guint i = 0; i < folder->entries->len; i++)
    {
      entry = folder->entries->pdata[i];
      if (entry && entry->child)
        save_folders (entry->child, out, listing);
    }
}

/* Such a drive keeps a label and a serial number that the guest sets only while it is mounted. */
static bool
forgets_its_label (const FsDrive *drive)
{
  return !drive->backend->set_label && !drive->read_only;
}

void
fs_save_drive (FsDrive *drive, FsSavedDrive *saved)
{
  g_autoptr (GString) listing = g_string_new (NULL);
  FsVolume volume;

  if (drive->lower) /* it takes its base's label when it is first read */
    folder_refresh (drive->root);
  *saved = (FsSavedDrive){ .folders = g_string_new (NULL), .last_folder = drive->last_folder_id };
  save_folders (drive->root, saved->folders, listing);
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
  Packed listing;
} SavedFolder;

static SavedFolder
unpack_folder (Packed *in, uint32_t last_id)
{
  SavedFolder folder;

  folder.id = (uint32_t) unpack_number (in, last_id);
  folder.parent = (uint32_t) unpack_number (in, last_id);
  folder.spelling = unpack_spelling (in);
  folder.listing = unpack_string (in, SIZE_MAX);
  return folder;
}

bool
fs_saved_drive_is_valid (const FsSavedDrive *saved)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);
  Packed in = packed_in (saved->folders);
  uint64_t positions = 0;

  do
    {
      const SavedFolder folder = unpack_folder (&in, saved->last_folder);
      const bool has_parent = g_hash_table_size (ids)
                                  ? g_hash_table_contains (ids, GUINT_TO_POINTER (folder.parent))
                                  : folder.parent == 0;

      g_free (folder.spelling);
      if (in.failed || !has_parent || !folder.id || !listing_is_valid (folder.listing, &positions)
          || !g_hash_table_add (ids, GUINT_TO_POINTER (folder.id)))
        return false;
    }
  while (in.left);
  return positions <= POSITIONS_MAX && saved->last_folder <= INT32_MAX;
}

/* `ids` maps each folder that has been restored to its saved id, and `folders` is the reverse. */
static void
restore_folder (FsDrive *drive, const SavedFolder *saved, GHashTable *ids, GHashTable *folders)
{
  const Folder *parent = g_hash_table_lookup (folders, GUINT_TO_POINTER (saved->parent));
  Entry *entry = parent ? folder_find_spelling (parent, saved->spelling) : NULL;
  Folder *folder = entry ? walk_into (entry) : saved->parent ? NULL : drive->root;

  if (!folder || g_hash_table_contains (ids, folder))
    return;
  if (!listing_restore (folder, saved->listing) && entry)
    return;
  g_hash_table_insert (ids, folder, GUINT_TO_POINTER (saved->id));
  g_hash_table_insert (folders, GUINT_TO_POINTER (saved->id), folder);
}

static void
drop_other_folders (Folder *folder, GHashTable *ids)
{
  for (guint i = 0; i < folder->entries->len; i++)
    {
      Entry *entry = folder->entries->pdata[i];

      if (entry && entry->child && g_hash_table_contains (ids, entry->child))
        drop_other_folders (entry->child, ids);
      else if (entry)
        g_clear_pointer (&entry->child, folder_free);
    }
}

static void
renumber (void *id, void *folder, void *unused G_GNUC_UNUSED)
{
  ((Folder *) folder)->id = GPOINTER_TO_UINT (id);
}

static void
restore_folders (FsDrive *drive, const FsSavedDrive *saved)
{
  g_autoptr (GHashTable) ids = g_hash_table_new (NULL, NULL);
  GHashTable *folders = g_hash_table_new (NULL, NULL);

  fs_new_epoch (drive->fs);
  for (Packed in = packed_in (saved->folders); in.left;)
    {
      const SavedFolder folder = unpack_folder (&in, saved->last_folder);

      restore_folder (drive, &folder, ids, folders);
      g_free (folder.spelling);
    }
  drop_other_folders (drive->root, ids);
  g_hash_table_foreach (folders, renumber, NULL);
  g_hash_table_unref (drive->folders);
  drive->folders = folders;
  drive->last_folder_id = saved->last_folder;
  fs_new_epoch (drive->fs); /* a backend may know its open directories by id */
}

void
fs_restore_drive (FsDrive *drive, const FsSavedDrive *saved)
{
  restore_folders (drive, saved);
  if (!forgets_its_label (drive) || !saved->has_serial)
    return;
  fs_set_serial (drive, saved->serial, saved->boot_label);
  fs_set_label (drive, saved->has_label ? saved->label : NULL, saved->label_stamp);
}
