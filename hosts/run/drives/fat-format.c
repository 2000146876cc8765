/* Writes the boot record and the FATs of an empty volume. */
#include "hosts/run/drives/fat-format.h"

#include <string.h>
#include <unistd.h>

typedef struct __attribute__ ((packed))
{
  uint8_t jump[3];
  char oem_name[8];
  uint16_t sector_size;
  uint8_t cluster_sectors;
  uint16_t reserved_sectors;
  uint8_t fat_count;
  uint16_t root_entries, few_sectors;
  uint8_t media;
  uint16_t fat_sectors, track_sectors, heads;
  uint32_t hidden_sectors, many_sectors;
  uint8_t code[474], signature[2];
} BootRecord;

G_STATIC_ASSERT (sizeof (BootRecord) == FAT_FORMAT_SECTOR_SIZE);

gboolean
fat_format_write (int fd, uint32_t sector, const void *data, size_t size)
{
  return pwrite (fd, data, size, (off_t) sector * FAT_FORMAT_SECTOR_SIZE) == (ssize_t) size;
}

static gboolean
write_boot_record (int fd, const FatFormat *format)
{
  const gboolean is_small = format->sectors <= UINT16_MAX;
  BootRecord record = { .jump = { 0xEB, 0xFE, 0x90 },
                        .sector_size = FAT_FORMAT_SECTOR_SIZE,
                        .cluster_sectors = format->cluster_sectors,
                        .reserved_sectors = FAT_FORMAT_RESERVED_SECTORS,
                        .fat_count = format->fat_count,
                        .root_entries = format->root_entries,
                        .few_sectors = is_small ? (uint16_t) format->sectors : 0,
                        .media = format->media,
                        .fat_sectors = format->fat_sectors,
                        .track_sectors = format->track_sectors,
                        .heads = format->heads,
                        .hidden_sectors = format->hidden_sectors,
                        .many_sectors = is_small ? 0 : format->sectors,
                        .signature = { 0x55, 0xAA } };

  memcpy (record.oem_name, format->oem_name, sizeof record.oem_name);
  return fat_format_write (fd, format->hidden_sectors, &record, sizeof record);
}

gboolean
fat_format (int fd, const FatFormat *format)
{
  const uint8_t first_entries[] = { format->media, 0xFF, 0xFF, format->is_fat16 ? 0xFF : 0 };
  const uint32_t first_fat = format->hidden_sectors + FAT_FORMAT_RESERVED_SECTORS;

  if (ftruncate (fd, ((off_t) format->hidden_sectors + format->sectors) * FAT_FORMAT_SECTOR_SIZE)
      != 0)
    return FALSE;
  for (uint32_t fat = 0; fat < format->fat_count; fat++)
    if (!fat_format_write (fd, first_fat + fat * format->fat_sectors, first_entries,
                           sizeof first_entries))
      return FALSE;
  return write_boot_record (fd, format);
}
