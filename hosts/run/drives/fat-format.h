/* Formats an empty FAT12 or FAT16 volume in a file. */
#ifndef HOSTS_RUN_DRIVES_FAT_FORMAT_H
#define HOSTS_RUN_DRIVES_FAT_FORMAT_H

#include <glib.h>
#include <stdint.h>

enum
{
  FAT_FORMAT_SECTOR_SIZE = 512,
  FAT_FORMAT_RESERVED_SECTORS = 1
};

/* What the boot record says. */
typedef struct
{
  const char *oem_name; /* 8 characters */
  gboolean is_fat16;
  uint8_t media, cluster_sectors, fat_count;
  uint16_t root_entries, fat_sectors, track_sectors, heads;
  uint32_t hidden_sectors; /* in the file, before the volume */
  uint32_t sectors;        /* of the volume */
} FatFormat;

/* Makes the file end with the volume, and writes the boot record and the start of each FAT. The
 * volume's part of the file must be empty, and stays sparse. FALSE, with errno, on failure. */
gboolean fat_format (int fd, const FatFormat *format);
/* Writes at the start of a sector of the file. */
gboolean fat_format_write (int fd, uint32_t sector, const void *data, size_t size);

#endif
