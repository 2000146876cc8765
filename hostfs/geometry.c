/* Makes up a FAT16 geometry for a drive, since some calls can describe only FAT12 and FAT16. */
#include "hostfs/backend.h"

enum
{
  /* The largest FAT16 disk whose size in bytes still fits a signed 32-bit number. */
  CLUSTER_SIZE_MAX = 32 * 1024,
  CLUSTERS_MAX = 65524,
  CLUSTERS_MIN = 4087, /* fewer would make it FAT12 */
  ROOT_ENTRIES = 512,
  ROOT_SIZE = ROOT_ENTRIES * 32
};

void
volume_set_fat16_geometry (FsVolume *volume, uint32_t cluster_size)
{
  const uint32_t sector = volume->sector_size;

  cluster_size = MIN (cluster_size, CLUSTER_SIZE_MAX);
  while (cluster_size < CLUSTER_SIZE_MAX && volume->total_bytes / cluster_size > CLUSTERS_MAX)
    cluster_size *= 2;
  volume->clusters
      = (uint16_t) CLAMP (volume->total_bytes / cluster_size, CLUSTERS_MIN, CLUSTERS_MAX);
  volume->free_clusters = (uint16_t) MIN (volume->free_bytes / cluster_size, volume->clusters);
  volume->cluster_sectors = (uint8_t) MIN (cluster_size / sector, 128);
  volume->reserved_sectors = 1;
  volume->fat_count = 2;
  volume->fat_sectors = (uint16_t) (((volume->clusters + 2U) * 2 + sector - 1) / sector);
  volume->root_entries = ROOT_ENTRIES;
  volume->total_sectors = volume->reserved_sectors
                          + (uint32_t) volume->fat_count * volume->fat_sectors + ROOT_SIZE / sector
                          + (uint32_t) volume->clusters * volume->cluster_sectors;
  if (volume->is_image)
    return;
  volume->media = 0xF8;
  volume->track_sectors = 63;
  volume->heads = 255;
}
