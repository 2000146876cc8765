/* DOS before 4 works a disk's layout out from its size, so only the layouts of FORMAT will do. */
#include "hosts/qemu/launcher/scratch-disks.h"

#include "hosts/external/launcher/supervisor.h"
#include "hosts/run/options/status.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum
{
  SECTOR_SIZE = 512,
  FAT_COUNT = 2,
  PARTITION_TABLE = 0x1BE,
  SIGNATURE = 0x1FE,
  SPARE_BYTES = 6 << 20,

  FLOPPY = 0, /* in place of a partition's type */
  FAT12 = 0x01,
  FAT16 = 0x04,
  LARGE_FAT16 = 0x06 /* from DOS 3.31 on */
};

typedef struct
{
  Geometry geometry;
  uint8_t type, media, cluster_sectors;
  uint16_t root_entries, fat_sectors;
} Format;

static const Format floppies[] = {
  { { 40, 2, 9 }, FLOPPY, 0xFD, 2, 112, 2 },
  { { 80, 2, 9 }, FLOPPY, 0xF9, 2, 112, 3 },
  { { 80, 2, 15 }, FLOPPY, 0xF9, 1, 224, 7 },
  { { 80, 2, 18 }, FLOPPY, 0xF0, 1, 224, 9 },
};

static const Format fixed_disks[] = {
  { { 306, 4, 17 }, FAT12, 0xF8, 8, 512, 8 },
  { { 615, 6, 17 }, FAT16, 0xF8, 4, 512, 62 },
  { { 1023, 16, 63 }, LARGE_FAT16, 0xF8, 16, 512, 252 },
};

typedef struct __attribute__ ((packed))
{
  uint8_t jump[3];
  char maker[8];
  uint16_t sector_size;
  uint8_t cluster_sectors;
  uint16_t reserved_sectors;
  uint8_t fat_count;
  uint16_t root_entries, few_sectors;
  uint8_t media;
  uint16_t fat_sectors, track_sectors, heads;
  uint32_t hidden_sectors, many_sectors;
} BootSector;

typedef struct __attribute__ ((packed))
{
  uint8_t flags, first_head, first_sector, first_cylinder;
  uint8_t type, last_head, last_sector, last_cylinder;
  uint32_t start, count;
} Partition;

static uint32_t
sectors_of (const Format *format)
{
  const Geometry *geometry = &format->geometry;

  return (uint32_t) geometry->cylinders * geometry->heads * geometry->sectors;
}

static void
sign (uint8_t *sector)
{
  sector[SIGNATURE] = 0x55;
  sector[SIGNATURE + 1] = 0xAA;
}

/* The partition begins on the second track. */
static void
write_partition_table (const Format *format, uint8_t *sector)
{
  const Geometry *geometry = &format->geometry;
  const unsigned last = geometry->cylinders - 1U;
  const Partition partition = { .first_head = 1,
                                .first_sector = 1,
                                .type = format->type,
                                .last_head = (uint8_t) (geometry->heads - 1),
                                .last_sector = (uint8_t) (geometry->sectors | (last >> 8) << 6),
                                .last_cylinder = (uint8_t) last,
                                .start = geometry->sectors,
                                .count = sectors_of (format) - geometry->sectors };

  memcpy (sector + PARTITION_TABLE, &partition, sizeof partition);
  sign (sector);
}

static void
write_volume (const Format *format, uint32_t hidden, uint8_t *volume)
{
  const uint32_t count = sectors_of (format) - hidden;
  const BootSector boot = { { 0xEB, 0xFE, 0x90 },
                            { 'I', 'B', 'M', ' ', ' ', '3', '.', '3' },
                            SECTOR_SIZE,
                            format->cluster_sectors,
                            1,
                            FAT_COUNT,
                            format->root_entries,
                            count <= UINT16_MAX ? (uint16_t) count : 0,
                            format->media,
                            format->fat_sectors,
                            format->geometry.sectors,
                            format->geometry.heads,
                            hidden,
                            count <= UINT16_MAX ? 0 : count };
  const uint8_t first_entries[] = { format->media, 0xFF, 0xFF, format->type > FAT12 ? 0xFF : 0 };

  memcpy (volume, &boot, sizeof boot);
  sign (volume);
  for (size_t fat = 0; fat < FAT_COUNT; fat++)
    memcpy (volume + (1 + fat * format->fat_sectors) * SECTOR_SIZE, first_entries,
            sizeof first_entries);
}

static char *
disk_new (const Format *format, GError **error)
{
  const uint32_t hidden = format->type == FLOPPY ? 0 : format->geometry.sectors;
  const size_t size = (hidden + 1 + (size_t) FAT_COUNT * format->fat_sectors) * SECTOR_SIZE;
  g_autofree uint8_t *head = g_malloc0 (size);
  g_autofree char *path = NULL;

  if (hidden)
    write_partition_table (format, head);
  write_volume (format, hidden, head + (size_t) hidden * SECTOR_SIZE);
  path = supervisor_lend_data (head, size, error);
  if (!path || truncate (path, (off_t) sectors_of (format) * SECTOR_SIZE) == 0)
    return g_steal_pointer (&path);
  status_set (error, STATUS_FAILED, "cannot make a scratch disk: %s", g_strerror (errno));
  return NULL;
}

char *
disk_new_floppy (uint64_t size, GError **error)
{
  const Format *format = floppies + G_N_ELEMENTS (floppies) - 1;

  while (format > floppies && (uint64_t) sectors_of (format) * SECTOR_SIZE > size)
    format--;
  return disk_new (format, error);
}

char *
disk_new_fixed (uint64_t load, Geometry *geometry, GError **error)
{
  const Format *format = fixed_disks;

  while (format + 1 < fixed_disks + G_N_ELEMENTS (fixed_disks)
         && (uint64_t) sectors_of (format) * SECTOR_SIZE < load + SPARE_BYTES)
    format++;
  *geometry = format->geometry;
  return disk_new (format, error);
}
