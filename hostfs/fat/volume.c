/* A volume's bytes and its allocation table. Nothing here reaches outside the volume. */
#include "hostfs/fat/volume.h"

#include <string.h>

#include "hostfs/io.h"

enum
{
  FREE = 0,
  FAT12_MASK = 0xFFF,
  LAST_LOWEST = 0xFFF8,
  LAST = 0xFFFF
};

static bool
is_inside (const FatVolume *volume, uint64_t offset, uint32_t count)
{
  return offset + count <= volume->end - volume->start;
}

DosError
fat_read (FatVolume *volume, uint64_t offset, void *data, uint32_t count)
{
  uint32_t done = 0;

  if (!is_inside (volume, offset, count))
    return DOS_ERROR_SECTOR_NOT_FOUND;
  if (host_read (volume->fd, volume->start + offset, data, count, &done) || done < count)
    return DOS_ERROR_READ_FAULT;
  return DOS_OK;
}

DosError
fat_read_slot (FatVolume *volume, uint64_t offset, void *slot)
{
  if (!is_inside (volume, offset, FAT_SLOT_SIZE))
    return DOS_ERROR_SECTOR_NOT_FOUND;
  if (offset < volume->page_offset
      || offset + FAT_SLOT_SIZE > volume->page_offset + volume->page_length)
    {
      volume->page_offset = offset - offset % FAT_PAGE_SIZE;
      volume->page_length
          = (uint32_t) MIN (FAT_PAGE_SIZE, volume->end - volume->start - volume->page_offset);

      DosError error = fat_read (volume, volume->page_offset, volume->page, volume->page_length);
      if (error)
        {
          volume->page_length = 0;
          return error;
        }
    }
  memcpy (slot, volume->page + (offset - volume->page_offset), FAT_SLOT_SIZE);
  return DOS_OK;
}

DosError
fat_write (FatVolume *volume, uint64_t offset, const void *data, uint32_t count)
{
  uint32_t done;

  if (!is_inside (volume, offset, count))
    return DOS_ERROR_SECTOR_NOT_FOUND;

  DosError error = host_write (volume->fd, volume->start + offset, data, count, &done);
  uint64_t from = MAX (offset, volume->page_offset);
  uint64_t to = MIN (offset + done, volume->page_offset + volume->page_length);
  if (from < to)
    memcpy (volume->page + (from - volume->page_offset), (const uint8_t *) data + (from - offset),
            to - from);
  return error;
}

DosError
fat_write_zeros (FatVolume *volume, uint64_t offset, uint32_t count)
{
  enum
  {
    STEP = 64 * 1024
  };
  g_autofree void *zeros = g_malloc0 (MIN (count, STEP));
  DosError error = DOS_OK;

  for (uint64_t done = 0; done < count && !error; done += STEP)
    error = fat_write (volume, offset + done, zeros, (uint32_t) MIN (count - done, STEP));
  return error;
}

/* ---- The table ---- */

static uint32_t
cluster_end (const FatVolume *volume)
{
  return FAT_FIRST_CLUSTER + (uint32_t) volume->facts.clusters;
}

/* Every entry lies within two bytes; in FAT12 an odd one is their upper twelve bits. */
static uint32_t
offset_in_table (const FatVolume *volume, uint32_t cluster)
{
  return volume->is_fat16 ? cluster * 2 : cluster * 3 / 2;
}

uint32_t
fat_table_size (const FatVolume *volume)
{
  return offset_in_table (volume, cluster_end (volume) - 1) + 2;
}

/* FAT12's special values come back as FAT16's. */
static uint32_t
get (const FatVolume *volume, uint32_t cluster)
{
  const uint8_t *bytes = volume->table + offset_in_table (volume, cluster);
  uint32_t value = (uint32_t) (bytes[0] | bytes[1] << 8);

  if (volume->is_fat16)
    return value;
  value = cluster & 1 ? value >> 4 : value & FAT12_MASK;
  return value >= (LAST_LOWEST & FAT12_MASK) ? LAST : value;
}

static void
set (FatVolume *volume, uint32_t cluster, uint32_t value)
{
  uint32_t offset = offset_in_table (volume, cluster);
  uint8_t *bytes = volume->table + offset;

  volume->facts.free_clusters = (uint16_t) (volume->facts.free_clusters + (value == FREE)
                                            - (get (volume, cluster) == FREE));
  if (value == FREE)
    volume->lowest_free = MIN (volume->lowest_free, cluster);
  if (!volume->is_fat16)
    value = cluster & 1 ? value << 4 | (bytes[0] & 0x0FU)
                        : (value & FAT12_MASK) | (bytes[1] & 0xF0U) << 8;
  bytes[0] = (uint8_t) value;
  bytes[1] = (uint8_t) (value >> 8);
  volume->unsaved_start = volume->unsaved_end ? MIN (volume->unsaved_start, offset) : offset;
  volume->unsaved_end = MAX (volume->unsaved_end, offset + 2);
}

void
fat_count_free (FatVolume *volume)
{
  volume->lowest_free = FAT_FIRST_CLUSTER;
  volume->facts.free_clusters = 0;
  for (uint32_t cluster = FAT_FIRST_CLUSTER; cluster < cluster_end (volume); cluster++)
    if (get (volume, cluster) == FREE)
      volume->facts.free_clusters++;
}

DosError
fat_save_table (FatVolume *volume)
{
  uint32_t start = volume->unsaved_start,
           copy_size = (uint32_t) volume->facts.fat_sectors * FS_SECTOR_SIZE;

  for (uint32_t copy = 0; volume->unsaved_end && copy < volume->facts.fat_count; copy++)
    {
      DosError error = fat_write (volume, volume->table_offset + copy * copy_size + start,
                                  volume->table + start, volume->unsaved_end - start);
      if (error)
        return error;
    }
  volume->unsaved_end = 0;
  return DOS_OK;
}

/* ---- Chains ---- */

static uint16_t
link_at (const GArray *chain, uint32_t index)
{
  return g_array_index (chain, uint16_t, index);
}

GArray *
fat_chain_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (uint16_t));
}

uint16_t
fat_chain_first (const GArray *chain)
{
  return chain->len ? link_at (chain, 0) : 0;
}

DosError
fat_chain_read (const FatVolume *volume, uint16_t first, GArray *chain)
{
  g_array_set_size (chain, 0);
  for (uint16_t cluster = first; first; cluster = (uint16_t) get (volume, cluster))
    {
      if (chain->len && cluster >= LAST_LOWEST)
        break;
      if (cluster < FAT_FIRST_CLUSTER || cluster >= cluster_end (volume)
          || get (volume, cluster) == FREE || chain->len == volume->facts.clusters)
        return DOS_ERROR_GENERAL_FAILURE;
      g_array_append_val (chain, cluster);
    }
  return DOS_OK;
}

void
fat_chain_resize (FatVolume *volume, GArray *chain, uint32_t length)
{
  if (length < chain->len)
    {
      for (uint32_t i = length; i < chain->len; i++)
        set (volume, link_at (chain, i), FREE);
      if (length)
        set (volume, link_at (chain, length - 1), LAST);
      g_array_set_size (chain, length);
    }
  for (; chain->len < length && volume->lowest_free < cluster_end (volume); volume->lowest_free++)
    {
      uint16_t cluster = (uint16_t) volume->lowest_free;

      if (get (volume, cluster) != FREE)
        continue;
      set (volume, cluster, LAST);
      if (chain->len)
        set (volume, link_at (chain, chain->len - 1), cluster);
      g_array_append_val (chain, cluster);
    }
}

uint64_t
fat_chain_locate (const FatVolume *volume, const GArray *chain, uint32_t position, uint32_t *count)
{
  uint32_t index = position / volume->cluster_size, within = position % volume->cluster_size;
  uint64_t run = volume->cluster_size - within;

  for (uint32_t next = index + 1;
       run < *count && next < chain->len && link_at (chain, next) == link_at (chain, next - 1) + 1;
       next++)
    run += volume->cluster_size;
  *count = (uint32_t) MIN (*count, run);
  return volume->data_offset
         + (uint64_t) (link_at (chain, index) - FAT_FIRST_CLUSTER) * volume->cluster_size + within;
}
