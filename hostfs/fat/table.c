/* Holds the file allocation table in memory, and follows and resizes its chains of clusters. */
#include <string.h>

#include "hostfs/fat/volume.h"

enum
{
  FREE = 0,
  LAST = 0x0FFFFFFF, /* all of an entry's bits, too; FAT32's top four are not ours */
  NEAR_BYTES = 4096  /* changes no further apart are saved in one write */
};

typedef struct
{
  uint32_t start, end;
} Range;

static uint32_t
cluster_end (const FatVolume *volume)
{
  return FAT_FIRST_CLUSTER + volume->layout.clusters;
}

static bool
is_cluster (const FatVolume *volume, uint32_t value)
{
  return value >= FAT_FIRST_CLUSTER && value < cluster_end (volume);
}

uint64_t
fat_table_size (const FatLayout *layout)
{
  return (((uint64_t) layout->clusters + FAT_FIRST_CLUSTER) * layout->bits + 7) / 8;
}

/* Where an entry is within the little-endian 32 bits at `offset`. */
typedef struct
{
  uint32_t offset, shift, mask;
} Field;

static Field
field_of (const FatVolume *volume, uint32_t cluster)
{
  unsigned bits = volume->layout.bits;
  uint64_t bit = (uint64_t) cluster * bits;

  return (Field){ (uint32_t) (bit / 8), bit % 8, bits == 32 ? LAST : (1U << bits) - 1 };
}

static uint32_t
word_at (const FatVolume *volume, uint32_t offset)
{
  uint32_t word;

  memcpy (&word, volume->table + offset, sizeof word);
  return GUINT32_FROM_LE (word);
}

static uint32_t
get (const FatVolume *volume, uint32_t cluster)
{
  Field field = field_of (volume, cluster);

  return word_at (volume, field.offset) >> field.shift & field.mask;
}

/* Adds a range to the unsaved ones, merging it with either of the last two if it is near. A growing
 * file changes two parts of the table by turns. */
static void
note_change (GArray *unsaved, Range change)
{
  for (guint i = unsaved->len; i > 0 && i + 2 > unsaved->len; i--)
    {
      Range *range = &g_array_index (unsaved, Range, i - 1);

      if (change.start <= range->end + NEAR_BYTES && range->start <= change.end + NEAR_BYTES)
        {
          *range = (Range){ MIN (range->start, change.start), MAX (range->end, change.end) };
          return;
        }
    }
  g_array_append_val (unsaved, change);
}

static Range
range_of (const FatVolume *volume, uint32_t cluster)
{
  const uint32_t offset = field_of (volume, cluster).offset;

  return (Range){ offset, offset + (volume->layout.bits + 7) / 8 };
}

/* Whether the entries of two clusters, and those between them, are all in one sector. */
static bool
in_one_sector (const FatVolume *volume, uint32_t cluster, uint32_t other)
{
  return fat_in_one_sector (volume, range_of (volume, MIN (cluster, other)).start,
                            range_of (volume, MAX (cluster, other)).end - 1);
}

static void
set (FatVolume *volume, uint32_t cluster, uint32_t value)
{
  Field field = field_of (volume, cluster);
  uint32_t others = word_at (volume, field.offset) & ~(field.mask << field.shift);
  uint32_t word = GUINT32_TO_LE (others | (value & field.mask) << field.shift);

  volume->free_clusters += value == FREE;
  volume->free_clusters -= get (volume, cluster) == FREE;
  if (value == FREE)
    volume->lowest_free = MIN (volume->lowest_free, cluster);
  memcpy (volume->table + field.offset, &word, sizeof word);
  note_change (volume->unsaved, range_of (volume, cluster));
}

/* Widens a range to whole sectors of the device, which it can then take without reading them. */
static Range
in_sectors (const FatVolume *volume, Range range)
{
  uint32_t size = MIN (volume->device->sector_size, volume->layout.facts.sector_size);

  return (Range){ range.start / size * size, (range.end + size - 1) / size * size };
}

DosError
fat_read_table (FatVolume *volume)
{
  uint32_t size
      = in_sectors (volume, (Range){ 0, (uint32_t) fat_table_size (&volume->layout) }).end;
  g_autofree uint8_t *table = g_try_malloc0 (size + sizeof (uint32_t)); /* see word_at */
  DosError error = table ? fat_read (volume, volume->layout.table_offset, table, size)
                         : DOS_ERROR_NOT_ENOUGH_MEMORY;

  if (error)
    return error;
  volume->table = g_steal_pointer (&table);
  volume->unsaved = g_array_new (FALSE, FALSE, sizeof (Range));
  volume->lowest_free = FAT_FIRST_CLUSTER;
  volume->free_clusters = 0;
  for (uint32_t cluster = FAT_FIRST_CLUSTER; cluster < cluster_end (volume); cluster++)
    volume->free_clusters += get (volume, cluster) == FREE;
  return DOS_OK;
}

static DosError
save_copy (FatVolume *volume, uint64_t offset)
{
  DosError error = DOS_OK;

  for (guint i = 0; i < volume->unsaved->len && !error; i++)
    {
      Range range = in_sectors (volume, g_array_index (volume->unsaved, Range, i));

      error = fat_write (volume, offset + range.start, volume->table + range.start,
                         range.end - range.start);
    }
  return error;
}

/* Writes what has changed to every copy, in no order. What fails is not tried again. */
static DosError
save_table (FatVolume *volume)
{
  const FatLayout *layout = &volume->layout;
  const uint32_t summary[]
      = { GUINT32_TO_LE (volume->free_clusters),
          GUINT32_TO_LE (MIN (volume->lowest_free, cluster_end (volume) - 1)) };
  DosError error = DOS_OK;

  if (!volume->unsaved->len)
    return DOS_OK;
  for (unsigned copy = 0; copy < layout->table_copies && !error; copy++)
    error = save_copy (volume, layout->table_offset + copy * layout->table_stride);
  if (!error && layout->free_offset)
    error = fat_write (volume, layout->free_offset, summary, sizeof summary);
  g_array_set_size (volume->unsaved, 0);
  return error;
}

static uint64_t
offset_of (const FatLayout *layout, uint32_t cluster)
{
  return layout->data_offset + (uint64_t) (cluster - FAT_FIRST_CLUSTER) * layout->cluster_size;
}

bool
fat_lacks_data (const FatVolume *volume)
{
  const uint32_t bad = field_of (volume, 0).mask - 8;

  for (uint32_t cluster = cluster_end (volume) - 1;
       cluster >= FAT_FIRST_CLUSTER && offset_of (&volume->layout, cluster) >= fat_present (volume);
       cluster--)
    if (get (volume, cluster) != FREE && get (volume, cluster) != bad)
      return true;
  return false;
}

/* ---- Chains ---- */

static uint32_t
link_at (const GArray *chain, uint32_t index)
{
  return g_array_index (chain, uint32_t, index);
}

GArray *
fat_chain_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (uint32_t));
}

uint32_t
fat_chain_first (const GArray *chain)
{
  return chain->len ? link_at (chain, 0) : 0;
}

DosError
fat_chain_read (const FatVolume *volume, uint32_t first, GArray *chain)
{
  g_array_set_size (chain, 0);
  for (uint32_t cluster = first; is_cluster (volume, cluster); cluster = get (volume, cluster))
    {
      if (chain->len && cluster == link_at (chain, chain->len / 2))
        return DOS_ERROR_GENERAL_FAILURE;
      g_array_append_val (chain, cluster);
    }
  return first && !chain->len ? DOS_ERROR_GENERAL_FAILURE : DOS_OK;
}

uint32_t
fat_clusters_for (const FatVolume *volume, uint64_t size)
{
  return (uint32_t) ((size + volume->layout.cluster_size - 1) / volume->layout.cluster_size);
}

/* A FAT12 entry that lies in two sectors can be half written, and then lead into another file. */
DosError
fat_chain_read_file (const FatVolume *volume, uint32_t first, uint32_t size, GArray *chain)
{
  const DosError error = fat_chain_read (volume, first, chain);
  const uint32_t length = fat_clusters_for (volume, size);
  const uint32_t last = length && length < chain->len ? link_at (chain, length - 1) : 0;

  if (last && !in_one_sector (volume, last, last))
    g_array_set_size (chain, length);
  return error;
}

void
fat_chain_propose (FatVolume *volume, GArray *chain, uint32_t length)
{
  const uint32_t last = chain->len ? link_at (chain, chain->len - 1) : 0;

  while (volume->lowest_free < cluster_end (volume) && get (volume, volume->lowest_free) != FREE)
    volume->lowest_free++;
  for (uint32_t cluster = volume->lowest_free;
       chain->len < length && cluster < cluster_end (volume); cluster++)
    if (get (volume, cluster) == FREE && cluster != last) /* a damaged chain may end in 0 */
      g_array_append_val (chain, cluster);
}

DosError
fat_chain_link (FatVolume *volume, GArray *chain, uint32_t linked)
{
  if (linked == chain->len)
    return DOS_OK;

  const uint32_t last = linked ? link_at (chain, linked - 1) : 0, first = link_at (chain, linked);
  const bool is_one_write = last && in_one_sector (volume, last, first)
                            && in_one_sector (volume, last, link_at (chain, chain->len - 1));

  for (uint32_t i = linked; i < chain->len; i++)
    set (volume, link_at (chain, i), i + 1 < chain->len ? link_at (chain, i + 1) : LAST);

  DosError error = is_one_write ? DOS_OK : save_table (volume);
  if (!error && last)
    {
      set (volume, last, first);
      error = save_table (volume);
    }
  if (error)
    fat_chain_cut (volume, chain, linked);
  return error;
}

/* Of an entry that lies in two sectors, the high bits go first: that makes it a number which few
 * volumes have a cluster for. */
static DosError
mark_end (FatVolume *volume, uint32_t cluster)
{
  const Range range = range_of (volume, cluster);
  DosError error = DOS_OK;

  set (volume, cluster, LAST);
  if (!in_one_sector (volume, cluster, cluster))
    error = fat_write (volume, volume->layout.table_offset + range.end - 1,
                       volume->table + range.end - 1, 1);
  return error ? error : save_table (volume);
}

void
fat_chain_cut (FatVolume *volume, GArray *chain, uint32_t length)
{
  if (length >= chain->len)
    return;
  if (!length || !mark_end (volume, link_at (chain, length - 1)))
    {
      for (uint32_t i = length; i < chain->len; i++)
        set (volume, link_at (chain, i), FREE);
      save_table (volume);
    }
  g_array_set_size (chain, length);
}

static bool
reserve_run (FatVolume *volume, uint32_t first, uint32_t last)
{
  const FatLayout *layout = &volume->layout;
  const Range range = { range_of (volume, first).start, range_of (volume, last).end };

  for (unsigned copy = 0; copy < layout->table_copies; copy++)
    if (!fat_reserve (volume, layout->table_offset + copy * layout->table_stride + range.start,
                      range.end - range.start))
      return false;
  return fat_reserve (volume, offset_of (layout, first), (last - first + 1) * layout->cluster_size);
}

bool
fat_chain_reserve (FatVolume *volume, const GArray *chain, uint32_t first, uint32_t count)
{
  const uint32_t end = MIN (first + count, chain->len);

  for (uint32_t last = first; last < end; last++)
    if (last + 1 == end || link_at (chain, last + 1) != link_at (chain, last) + 1)
      {
        if (!reserve_run (volume, link_at (chain, first), link_at (chain, last)))
          return false;
        first = last + 1;
      }
  return true;
}

uint64_t
fat_chain_locate (const FatVolume *volume, const GArray *chain, uint32_t position, uint32_t *count)
{
  uint32_t size = volume->layout.cluster_size, index = position / size, within = position % size;
  uint64_t run = size - within;

  for (uint32_t next = index + 1;
       run < *count && next < chain->len && link_at (chain, next) == link_at (chain, next - 1) + 1;
       next++)
    run += size;
  *count = (uint32_t) MIN (*count, run);
  return offset_of (&volume->layout, link_at (chain, index)) + within;
}
