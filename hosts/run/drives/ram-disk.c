/* Makes the RAM disk: a FAT16 volume with one directory, in a file in memory. */
#include "hosts/run/drives/ram-disk.h"

#include "hosts/run/drives/fat-format.h"

#include <glib.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum
{
  SECTOR = FAT_FORMAT_SECTOR_SIZE,
  CLUSTER_SECTORS = 64,
  CLUSTERS = 16382,
  FAT_SECTORS = (CLUSTERS + 2) * 2 / SECTOR,
  ROOT_ENTRIES = 512,
  ENTRY_SIZE = 32,
  FAT_AT = FAT_FORMAT_RESERVED_SECTORS,
  ROOT_AT = FAT_AT + FAT_SECTORS,
  DATA_AT = ROOT_AT + ROOT_ENTRIES * ENTRY_SIZE / SECTOR,
  SECTORS = DATA_AT + CLUSTERS * CLUSTER_SECTORS,
  FIXED_DISK = 0xF8,
  FIRST_CLUSTER = 2,
  DIRECTORY = 0x10,
  FIRST_DATE = 0x0021
};

typedef struct
{
  char name[11];
  uint8_t attributes, reserved[12], date[2], cluster[2], size[4];
} Entry;

static const FatFormat format = { .oem_name = "DOSPLUG ",
                                  .is_fat16 = TRUE,
                                  .media = FIXED_DISK,
                                  .cluster_sectors = CLUSTER_SECTORS,
                                  .fat_count = 1,
                                  .root_entries = ROOT_ENTRIES,
                                  .fat_sectors = FAT_SECTORS,
                                  .track_sectors = 63,
                                  .heads = 255,
                                  .sectors = SECTORS };

/* It takes the first cluster. */
static gboolean
make_directory (int fd)
{
  static const uint16_t end_of_chain = 0xFFFF;
  static const Entry entries[] = {
    { RAM_DISK_DIRECTORY "        ", DIRECTORY, .date = { FIRST_DATE },
      .cluster = { FIRST_CLUSTER } },
    { ".          ", DIRECTORY, .date = { FIRST_DATE }, .cluster = { FIRST_CLUSTER } },
    { "..         ", DIRECTORY, .date = { FIRST_DATE } },
  };
  const off_t fat_entry = (off_t) FAT_AT * SECTOR + FIRST_CLUSTER * (off_t) sizeof end_of_chain;

  return pwrite (fd, &end_of_chain, sizeof end_of_chain, fat_entry) == (ssize_t) sizeof end_of_chain
         && fat_format_write (fd, ROOT_AT, entries, sizeof (Entry))
         && fat_format_write (fd, DATA_AT, entries + 1, 2 * sizeof (Entry));
}

int
ram_disk_open (void)
{
  struct rlimit limit;
  int fd;

  /* Growing a file past the limit would raise a signal. */
  if (getrlimit (RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < (rlim_t) SECTORS * SECTOR)
    return -1;
  fd = memfd_create ("dosplug-tmp", MFD_CLOEXEC);
  if (fd < 0 || (fat_format (fd, &format) && make_directory (fd)))
    return fd;
  close (fd);
  return -1;
}
