/* Finds the files that a program has changed on a scratch disk, by a fingerprint of each: its
 * attributes, date and checksum. */
#include "hosts/qemu/launcher/changed-files.h"

enum
{
  CLUSTER_SIZE = 0x1000
};

struct ChangedFiles
{
  char letter;
  GPtrArray *items;
  GHashTable *fingerprints; /* by path */
};

ChangedFiles *
changed_files_new (DosFileAccess *drives, char letter, GError **error)
{
  GPtrArray *items = dos_file_access_list (drives, letter, error);

  return items ? g_memdup2 (
             &(ChangedFiles){ letter, items,
                              g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free) },
             sizeof (ChangedFiles))
               : NULL;
}

void
changed_files_free (ChangedFiles *changes)
{
  g_hash_table_unref (changes->fingerprints);
  g_ptr_array_unref (changes->items);
  g_free (changes);
}

uint64_t
changed_files_disk_size (const ChangedFiles *changes)
{
  uint64_t size = 0;

  for (guint i = 0; i < changes->items->len; i++)
    size += (uint64_t) ((const DosFileEntry *) changes->items->pdata[i])->size + CLUSTER_SIZE;
  return size;
}

static gboolean
is_directory (const DosFileEntry *item)
{
  return (item->attributes & ATTRIBUTE_DIRECTORY) != 0;
}

/* Reads the item, unless it is a directory. NULL on failure. */
static char *
fingerprint_of (DosFileAccess *files, const DosFileEntry *item, GBytes **contents, GError **error)
{
  g_autofree char *checksum = NULL;

  if (is_directory (item))
    return g_strdup ("directory");
  *contents = dos_file_access_read (files, item->path, error);
  checksum = *contents ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA1, *contents) : NULL;
  return checksum
             ? g_strdup_printf ("%u %u %u %s", item->attributes, item->date, item->time, checksum)
             : NULL;
}

gboolean
changed_files_copy_to_disk (ChangedFiles *changes, DosFileAccess *drives, DosFileAccess *disks,
                            GError **error)
{
  for (guint i = 0; i < changes->items->len; i++)
    {
      const DosFileEntry *item = changes->items->pdata[i];
      g_autoptr (GBytes) contents = NULL;
      char *fingerprint = fingerprint_of (drives, item, &contents, error);

      g_hash_table_insert (changes->fingerprints, item->path, fingerprint);
      if (!fingerprint || !dos_file_access_write (disks, item, contents, error))
        return FALSE;
    }
  return TRUE;
}

/* What was in a directory goes before it. */
static gboolean
remove_missing (const ChangedFiles *changes, const GPtrArray *now, DosFileAccess *drives,
                GError **error)
{
  g_autoptr (GHashTable) present = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < now->len; i++)
    g_hash_table_insert (present, ((DosFileEntry *) now->pdata[i])->path, now->pdata[i]);
  for (guint i = changes->items->len; i-- > 0;)
    {
      const DosFileEntry *item = changes->items->pdata[i];
      const DosFileEntry *successor = g_hash_table_lookup (present, item->path);

      if ((!successor || is_directory (successor) != is_directory (item))
          && !dos_file_access_remove (drives, item, error))
        return FALSE;
    }
  return TRUE;
}

/* With no `drives` it only reads. */
static gboolean
store_changed (const ChangedFiles *changes, const GPtrArray *now, DosFileAccess *disks,
               DosFileAccess *drives, GError **error)
{
  for (guint i = 0; i < now->len; i++)
    {
      const DosFileEntry *item = now->pdata[i];
      g_autoptr (GBytes) contents = NULL;
      g_autofree char *fingerprint = fingerprint_of (disks, item, &contents, error);

      if (!fingerprint
          || (drives
              && g_strcmp0 (fingerprint, g_hash_table_lookup (changes->fingerprints, item->path))
                     != 0
              && !dos_file_access_write (drives, item, contents, error)))
        return FALSE;
    }
  return TRUE;
}

/* A disk that the program has damaged must not cost the user a file, so all of it is read first. */
gboolean
changed_files_copy_back (const ChangedFiles *changes, DosFileAccess *disks, DosFileAccess *drives,
                         GError **error)
{
  g_autoptr (GPtrArray) now = dos_file_access_list (disks, changes->letter, error);

  return now && store_changed (changes, now, disks, NULL, error)
         && remove_missing (changes, now, drives, error)
         && store_changed (changes, now, disks, drives, error);
}
