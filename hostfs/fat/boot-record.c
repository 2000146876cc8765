/* Boot records and partition tables: where a volume is, and how it is laid out. */
#include <string.h>

#include "hostfs/fat/volume.h"

typedef struct __attribute__ ((packed))
{
  uint8_t jump[3], maker[8];
  uint16_t sector_size;
  uint8_t cluster_sectors;
  uint16_t reserved_sectors;
  uint8_t fat_count;
  uint16_t root_entries, small_total;
  uint8_t media;
  uint16_t fat_sectors, track_sectors, heads;
  uint32_t hidden_sectors, large_total;
  uint8_t unit, flags, signature;
  uint32_t serial;
  char label[FS_NAME_SIZE];
} BootRecord;

typedef struct __attribute__ ((packed))
{
  uint8_t status, first_chs[3], type, last_chs[3];
  uint32_t first, count;
} Partition;

typedef union
{
  BootRecord boot;
  struct __attribute__ ((packed))
  {
    uint8_t code[446];
    Partition partitions[4];
    uint16_t signature;
  } table;
} Sector;

enum
{
  TABLE_SIGNATURE = 0xAA55,
  SERIAL_SIGNATURE = 0x29,
  LOWEST_MEDIA = 0xF0,
  FAT12_CLUSTERS_MAX = 4084,
  FAT16_CLUSTERS_MAX = 65524
};

static bool
has_parameters (const BootRecord *boot)
{
  unsigned size = GUINT16_FROM_LE (boot->sector_size);

  return size >= 128 && !(size & (size - 1)) && boot->media >= LOWEST_MEDIA;
}

static void
take_parameters (FatVolume *volume, const BootRecord *boot)
{
  FsVolume *facts = &volume->facts;

  facts->sector_size = GUINT16_FROM_LE (boot->sector_size);
  facts->cluster_sectors = boot->cluster_sectors;
  facts->reserved_sectors = GUINT16_FROM_LE (boot->reserved_sectors);
  facts->fat_count = boot->fat_count;
  facts->root_entries = GUINT16_FROM_LE (boot->root_entries);
  facts->total_sectors = boot->small_total ? GUINT16_FROM_LE (boot->small_total)
                                           : GUINT32_FROM_LE (boot->large_total);
  facts->media = boot->media;
  facts->fat_sectors = GUINT16_FROM_LE (boot->fat_sectors);
  facts->track_sectors = GUINT16_FROM_LE (boot->track_sectors);
  facts->heads = GUINT16_FROM_LE (boot->heads);
  facts->hidden_sectors = GUINT32_FROM_LE (boot->hidden_sectors);
  volume->has_serial = boot->signature == SERIAL_SIGNATURE;
  if (volume->has_serial)
    {
      facts->serial = GUINT32_FROM_LE (boot->serial);
      memcpy (facts->label, boot->label, FS_NAME_SIZE);
    }
  else /* before DOS 3.31 this field had 16 bits */
    facts->hidden_sectors &= UINT16_MAX;
}

/* The floppies of DOS 1 have no parameters: the first byte of the FAT tells which kind one is. */
static bool
guess_parameters (FatVolume *volume)
{
  static const struct
  {
    uint8_t media, heads, track_sectors;
  } kinds[] = { { 0xFE, 1, 8 }, { 0xFF, 2, 8 }, { 0xFC, 1, 9 }, { 0xFD, 2, 9 } };
  enum
  {
    TRACKS = 40
  };
  FsVolume *facts = &volume->facts;

  if (fat_read (volume, FS_SECTOR_SIZE, &facts->media, 1))
    return false;
  for (size_t i = 0; i < G_N_ELEMENTS (kinds); i++)
    {
      facts->heads = facts->cluster_sectors = kinds[i].heads;
      facts->track_sectors = kinds[i].track_sectors;
      facts->total_sectors = (uint32_t) (TRACKS * facts->heads * facts->track_sectors);
      facts->sector_size = FS_SECTOR_SIZE;
      facts->reserved_sectors = 1;
      facts->fat_count = 2;
      facts->fat_sectors = facts->track_sectors == 8 ? 1 : 2;
      facts->root_entries = facts->heads == 1 ? 64 : 112;
      if (facts->media == kinds[i].media
          && volume->end - volume->start == (uint64_t) facts->total_sectors * FS_SECTOR_SIZE)
        return true;
    }
  return false;
}

static const char *
lay_out (FatVolume *volume)
{
  FsVolume *facts = &volume->facts;
  uint32_t root_sector = facts->reserved_sectors + (uint32_t) facts->fat_count * facts->fat_sectors;
  uint32_t data_sector
      = root_sector
        + ((uint32_t) facts->root_entries * FAT_SLOT_SIZE + FS_SECTOR_SIZE - 1) / FS_SECTOR_SIZE;

  if (facts->sector_size != FS_SECTOR_SIZE)
    return "its sectors are not of 512 bytes";
  if (!facts->fat_sectors && !facts->root_entries)
    return "it is FAT32, and only FAT12 and FAT16 are supported";
  if (!facts->cluster_sectors || (facts->cluster_sectors & (facts->cluster_sectors - 1)))
    return "impossible geometry: the sectors per cluster are not a power of two";
  if (!facts->reserved_sectors)
    return "impossible geometry: no reserved sectors";
  if (!facts->fat_count || facts->fat_count > 4 || !facts->fat_sectors)
    return "impossible geometry: the number or size of the FATs";
  if (!facts->root_entries)
    return "impossible geometry: no root directory";
  if (facts->total_sectors < data_sector + facts->cluster_sectors)
    return "impossible geometry: no room for data";
  if ((uint64_t) facts->total_sectors * FS_SECTOR_SIZE > volume->end - volume->start)
    return "it is truncated: the boot record counts more sectors than there are";

  uint32_t clusters = (facts->total_sectors - data_sector) / facts->cluster_sectors;
  if (clusters > FAT16_CLUSTERS_MAX)
    return "impossible geometry: too many clusters for FAT16";
  facts->clusters = (uint16_t) clusters;
  volume->is_fat16 = clusters > FAT12_CLUSTERS_MAX;
  if (fat_table_size (volume) > (uint32_t) facts->fat_sectors * FS_SECTOR_SIZE)
    return "impossible geometry: the FAT is too small for the clusters";

  volume->table_offset = (uint32_t) facts->reserved_sectors * FS_SECTOR_SIZE;
  volume->root_offset = root_sector * FS_SECTOR_SIZE;
  volume->data_offset = data_sector * FS_SECTOR_SIZE;
  volume->cluster_size = (uint32_t) facts->cluster_sectors * FS_SECTOR_SIZE;
  return NULL;
}

const char *
fat_load (FatVolume *volume)
{
  Sector sector;

  g_clear_pointer (&volume->table, g_free);
  volume->facts = (FsVolume){ .label = "NO NAME    ", .is_image = true };
  volume->has_serial = false;
  if (fat_read (volume, 0, &sector, sizeof sector))
    return "it is too short to hold a boot record";
  if (has_parameters (&sector.boot))
    take_parameters (volume, &sector.boot);
  else if (!guess_parameters (volume))
    return "its boot record has no valid sector size and media byte";

  const char *fault = lay_out (volume);
  if (fault)
    return fault;

  g_autofree uint8_t *table = g_malloc (fat_table_size (volume));
  if (fat_read (volume, volume->table_offset, table, fat_table_size (volume)))
    return "its FAT cannot be read";
  volume->table = g_steal_pointer (&table);
  volume->unsaved_start = volume->unsaved_end = 0;
  fat_count_free (volume);
  return NULL;
}

static bool
is_dos_partition (const Partition *partition)
{
  /* FAT12, small and large FAT16, FAT32 (to be refused by name), and FAT16 by block address. */
  static const uint8_t types[] = { 0x01, 0x04, 0x06, 0x0B, 0x0C, 0x0E };

  return memchr (types, partition->type, sizeof types) && !(partition->status & 0x7F)
         && partition->first;
}

const char *
fat_find (FatVolume *volume, uint64_t size)
{
  Sector sector;

  volume->end = size;
  const char *fault = fat_load (volume);
  if (!fault || fat_read (volume, 0, &sector, sizeof sector)
      || GUINT16_FROM_LE (sector.table.signature) != TABLE_SIGNATURE)
    return fault;

  for (size_t i = 0; i < G_N_ELEMENTS (sector.table.partitions); i++)
    {
      const Partition *partition = &sector.table.partitions[i];

      if (!is_dos_partition (partition))
        continue;
      volume->start = (uint64_t) GUINT32_FROM_LE (partition->first) * FS_SECTOR_SIZE;
      volume->end = MIN (
          size, volume->start + (uint64_t) GUINT32_FROM_LE (partition->count) * FS_SECTOR_SIZE);
      return volume->start < size ? fat_load (volume) : "its partition starts beyond its end";
    }
  return fault;
}

DosError
fat_set_serial (FatVolume *volume, uint32_t serial, const char label[FS_NAME_SIZE])
{
  BootRecord boot;
  DosError error
      = volume->has_serial ? fat_read (volume, 0, &boot, sizeof boot) : DOS_ERROR_ACCESS_DENIED;

  if (error)
    return error;
  boot.serial = GUINT32_TO_LE (serial);
  memcpy (boot.label, label, FS_NAME_SIZE);
  error = fat_write (volume, 0, &boot, sizeof boot);
  if (!error)
    {
      volume->facts.serial = serial;
      memcpy (volume->facts.label, label, FS_NAME_SIZE);
    }
  return error;
}
