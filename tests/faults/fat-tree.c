/* Formats a disk, and lists and checks what is on one. */
#include "tests/faults/fat-tree.h"

#include <string.h>

enum
{
  SLOT_SIZE = 32,
  ROOT_SLOTS = 64,
  FAT12_CLUSTERS = 4085,
  LONG_NAME = 0x0F,
  DIRECTORY = 0x10
};

typedef struct
{
  const uint8_t *fat, *data;
  uint32_t cluster_size, clusters;
  uint16_t *heads; /* for each cluster, the first of the chain that has it; or 0 */
  bool with_dates;
  FatTree *tree;
} Reader;

static uint16_t
word_at (const uint8_t *at)
{
  return (uint16_t) (at[0] | at[1] << 8);
}

static uint32_t
long_at (const uint8_t *at)
{
  return word_at (at) | (uint32_t) word_at (at + 2) << 16;
}

GByteArray *
fat_tree_format (DiskShape shape)
{
  const uint32_t size = shape.sector_size, clusters = shape.sectors / shape.cluster_sectors;
  const bool is_small = clusters < FAT12_CLUSTERS;
  const uint32_t fat_sectors = (clusters + 2) * (is_small ? 3 : 4) / 2 / size + 1;
  const uint8_t boot[] = { 0xEB,
                           0x3C,
                           0x90,
                           'T',
                           'E',
                           'S',
                           'T',
                           ' ',
                           ' ',
                           ' ',
                           ' ',
                           (uint8_t) size,
                           (uint8_t) (size >> 8),
                           shape.cluster_sectors,
                           1,
                           0,
                           2,
                           ROOT_SLOTS,
                           0,
                           (uint8_t) shape.sectors,
                           (uint8_t) (shape.sectors >> 8),
                           0xF8,
                           (uint8_t) fat_sectors,
                           0,
                           8,
                           0,
                           1,
                           0 };
  GByteArray *disk = g_byte_array_set_size (g_byte_array_new (), shape.sectors * size);

  memset (disk->data, 'r', disk->len);
  memset (disk->data, 0, (1 + 2 * fat_sectors) * size + ROOT_SLOTS * SLOT_SIZE);
  memcpy (disk->data, boot, sizeof boot);
  for (size_t copy = 0; copy < 2; copy++)
    memcpy (disk->data + (1 + copy * fat_sectors) * size, "\xF8\xFF\xFF\xFF", is_small ? 3 : 4);
  return disk;
}

/* As in FAT16. */
static uint16_t
next_cluster (const Reader *reader, size_t cluster)
{
  if (reader->clusters >= FAT12_CLUSTERS)
    return word_at (reader->fat + 2 * cluster);

  const uint16_t next = word_at (reader->fat + cluster * 3 / 2) >> cluster % 2 * 4 & 0xFFF;

  return next >= 0xFF8 ? 0xFFFF : next;
}

static void
note_damage (const Reader *reader, const char *path, const char *what)
{
  if (!reader->tree->damage)
    reader->tree->damage = g_strconcat (path, " ", what, NULL);
}

static GByteArray *
read_chain (const Reader *reader, const char *path, uint16_t first)
{
  GByteArray *bytes = g_byte_array_new ();

  for (uint32_t cluster = first; first && cluster < 0xFFF8;
       cluster = next_cluster (reader, cluster))
    {
      if (cluster < 2 || cluster >= reader->clusters + 2
          || (reader->heads[cluster] && reader->heads[cluster] != first)
          || bytes->len > reader->clusters * reader->cluster_size)
        {
          note_damage (reader, path, "leads to a cluster that is free or another's");
          break;
        }
      reader->heads[cluster] = first;
      g_byte_array_append (bytes, reader->data + (size_t) (cluster - 2) * reader->cluster_size,
                           reader->cluster_size);
    }
  return bytes;
}

static uint32_t
hash_of (const uint8_t *data, size_t size)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (data, size);

  return g_bytes_hash (bytes);
}

static void read_directory (const Reader *reader, const char *path, const uint8_t *slots,
                            size_t size);

/* The slots of its long name start at `name`. */
static void
read_entry (const Reader *reader, const char *parent, const uint8_t *name, const uint8_t *slot)
{
  char *path = g_strdup_printf ("%s\\%.11s", parent, slot);
  const uint16_t first = word_at (slot + 26);
  const uint32_t size = long_at (slot + 28);
  const bool is_twin = first && reader->heads[first];
  g_autoptr (GByteArray) bytes = read_chain (reader, path, first);

  reader->tree->twins += is_twin;
  if (size > bytes->len)
    note_damage (reader, path, "is longer than its clusters");
  if (slot[0] < ' ' || g_ascii_islower (slot[0])
      || g_hash_table_contains (reader->tree->entries, path))
    note_damage (reader, path, "is rubbish, or there twice");
  else if (slot[11] & DIRECTORY && !is_twin)
    read_directory (reader, path, bytes->data, bytes->len);
  g_hash_table_replace (reader->tree->entries, path,
                        g_strdup_printf ("name %08X, attributes %02X, dated %08X, %u bytes %08X",
                                         hash_of (name, (size_t) (slot - name)), slot[11],
                                         reader->with_dates ? long_at (slot + 22) : 0, size,
                                         hash_of (bytes->data, MIN (size, bytes->len))));
}

static void
read_directory (const Reader *reader, const char *path, const uint8_t *slots, size_t size)
{
  const uint8_t *name = slots;

  for (const uint8_t *slot = slots; size && slot < slots + size && slot[0]; slot += SLOT_SIZE)
    {
      if (slot[0] != 0xE5 && slot[11] == LONG_NAME)
        {
          name = slot[0] & 0x40 ? slot : name;
          continue;
        }
      if (slot[0] != 0xE5 && slot[0] != '.')
        read_entry (reader, path, name, slot);
      name = slot + SLOT_SIZE;
    }
}

FatTree *
fat_tree_read (const uint8_t *disk, bool with_dates)
{
  const size_t size = word_at (disk + 11), root = (1 + 2U * word_at (disk + 22)) * size;
  const size_t root_size = (size_t) ROOT_SLOTS * SLOT_SIZE;
  g_autofree uint16_t *heads = g_new0 (uint16_t, UINT16_MAX + 1);
  const Reader reader
      = { .fat = disk + size,
          .data = disk + root + root_size,
          .cluster_size = (uint32_t) (size * disk[13]),
          .clusters = (uint32_t) ((word_at (disk + 19) - (root + root_size) / size) / disk[13]),
          .heads = heads,
          .with_dates = with_dates,
          .tree = g_new0 (FatTree, 1) };

  reader.tree->entries = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
  read_directory (&reader, "", disk + root, root_size);
  for (uint32_t cluster = 2; cluster < reader.clusters + 2; cluster++)
    reader.tree->lost_clusters += !heads[cluster] && next_cluster (&reader, cluster);
  return reader.tree;
}

void
fat_tree_free (FatTree *tree)
{
  g_hash_table_unref (tree->entries);
  g_free (tree->damage);
  g_free (tree);
}

static bool
agree (const FatTree *a, const FatTree *b, const char *path)
{
  return !g_strcmp0 (g_hash_table_lookup (a->entries, path),
                     g_hash_table_lookup (b->entries, path));
}

const char *
fat_tree_stray (const FatTree *tree, const FatTree *before, const FatTree *after)
{
  const FatTree *const both[] = { tree, before };
  GHashTableIter each;
  gpointer path;

  for (size_t i = 0; i < G_N_ELEMENTS (both); i++)
    for (g_hash_table_iter_init (&each, both[i]->entries);
         g_hash_table_iter_next (&each, &path, NULL);)
      if (agree (before, after, path) && !agree (tree, before, path))
        return path;
  return NULL;
}
