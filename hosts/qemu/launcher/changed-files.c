/* Each item is remembered by a mark: its attributes, date and checksum. */
#include "hosts/qemu/launcher/changed-files.h"

enum
{
  CLUSTER_SIZE = 0x1000
};

struct Cargo
{
  char letter;
  GPtrArray *items;
  GHashTable *marks; /* by path */
};

Cargo *
cargo_new (Porter *drives, char letter, GError **error)
{
  GPtrArray *items = porter_list (drives, letter, error);

  return items
             ? g_memdup2 (&(Cargo){ letter, items,
                                    g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free) },
                          sizeof (Cargo))
             : NULL;
}

void
cargo_free (Cargo *cargo)
{
  g_hash_table_unref (cargo->marks);
  g_ptr_array_unref (cargo->items);
  g_free (cargo);
}

uint64_t
cargo_size (const Cargo *cargo)
{
  uint64_t size = 0;

  for (guint i = 0; i < cargo->items->len; i++)
    size += (uint64_t) ((const Item *) cargo->items->pdata[i])->size + CLUSTER_SIZE;
  return size;
}

static gboolean
is_directory (const Item *item)
{
  return (item->attributes & ATTRIBUTE_DIRECTORY) != 0;
}

/* Reads the item, unless it is a directory. NULL on failure. */
static char *
mark_of (Porter *porter, const Item *item, GBytes **contents, GError **error)
{
  g_autofree char *checksum = NULL;

  if (is_directory (item))
    return g_strdup ("directory");
  *contents = porter_read (porter, item->path, error);
  checksum = *contents ? g_compute_checksum_for_bytes (G_CHECKSUM_SHA1, *contents) : NULL;
  return checksum
             ? g_strdup_printf ("%u %u %u %s", item->attributes, item->date, item->time, checksum)
             : NULL;
}

gboolean
cargo_load (Cargo *cargo, Porter *drives, Porter *disks, GError **error)
{
  for (guint i = 0; i < cargo->items->len; i++)
    {
      const Item *item = cargo->items->pdata[i];
      g_autoptr (GBytes) contents = NULL;
      char *mark = mark_of (drives, item, &contents, error);

      g_hash_table_insert (cargo->marks, item->path, mark);
      if (!mark || !porter_write (disks, item, contents, error))
        return FALSE;
    }
  return TRUE;
}

/* What was in a directory goes before it. */
static gboolean
remove_missing (const Cargo *cargo, const GPtrArray *now, Porter *drives, GError **error)
{
  g_autoptr (GHashTable) present = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < now->len; i++)
    g_hash_table_insert (present, ((Item *) now->pdata[i])->path, now->pdata[i]);
  for (guint i = cargo->items->len; i-- > 0;)
    {
      const Item *item = cargo->items->pdata[i];
      const Item *successor = g_hash_table_lookup (present, item->path);

      if ((!successor || is_directory (successor) != is_directory (item))
          && !porter_remove (drives, item, error))
        return FALSE;
    }
  return TRUE;
}

/* With no `drives` it only reads. */
static gboolean
store_changed (const Cargo *cargo, const GPtrArray *now, Porter *disks, Porter *drives,
               GError **error)
{
  for (guint i = 0; i < now->len; i++)
    {
      const Item *item = now->pdata[i];
      g_autoptr (GBytes) contents = NULL;
      g_autofree char *mark = mark_of (disks, item, &contents, error);

      if (!mark
          || (drives && g_strcmp0 (mark, g_hash_table_lookup (cargo->marks, item->path)) != 0
              && !porter_write (drives, item, contents, error)))
        return FALSE;
    }
  return TRUE;
}

/* A disk that the program has damaged must not cost the user a file, so all of it is read first. */
gboolean
cargo_return (const Cargo *cargo, Porter *disks, Porter *drives, GError **error)
{
  g_autoptr (GPtrArray) now = porter_list (disks, cargo->letter, error);

  return now && store_changed (cargo, now, disks, NULL, error)
         && remove_missing (cargo, now, drives, error)
         && store_changed (cargo, now, disks, drives, error);
}
