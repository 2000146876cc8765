/* Formats a FAT16 volume in a memory file. */
#include "hosts/run/drives/ram-disk.h"

#include <glib.h>
#include <stdint.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum
{
  SECTOR = 512,
  CLUSTER_SECTORS = 64,
  CLUSTERS = 16382,
  FAT_SECTORS = (CLUSTERS + 2) * 2 / SECTOR,
  ROOT_ENTRIES = 512,
  ENTRY_SIZE = 32,
  FAT_AT = 1,
  ROOT_AT = FAT_AT + FAT_SECTORS,
  DATA_AT = ROOT_AT + ROOT_ENTRIES * ENTRY_SIZE / SECTOR,
  SECTORS = DATA_AT + CLUSTERS * CLUSTER_SECTORS,
  FIXED_DISK = 0xF8,
  FIRST_CLUSTER = 2,
  DIRECTORY = 0x10,
  FIRST_DATE = 0x0021
};

#define WORD(value) (uint8_t) ((value) % 0x100), (uint8_t) ((value) / 0x100 % 0x100)

typedef struct
{
  char name[11];
  uint8_t attributes, reserved[12], date[2], cluster[2], size[4];
} Entry;

/* clang-format off */
static const uint8_t boot_record[SECTOR] = {
  0xEB, 0xFE, 0x90, 'D', 'O', 'S', 'P', 'L', 'U', 'G', ' ',
  WORD (SECTOR), CLUSTER_SECTORS, WORD (FAT_AT), 1 /* FAT */, WORD (ROOT_ENTRIES), WORD (0),
  FIXED_DISK, WORD (FAT_SECTORS), WORD (63) /* sectors a track */, WORD (255) /* heads */,
  WORD (0), WORD (0) /* hidden sectors */, WORD (SECTORS), WORD (SECTORS >> 16),
  [SECTOR - 2] = 0x55, 0xAA
};
/* clang-format on */

static gboolean
put (int fd, off_t sector, const void *data, size_t size)
{
  return pwrite (fd, data, size, sector * SECTOR) == (ssize_t) size;
}

int
ram_disk_open (void)
{
  static const uint8_t fat[] = { FIXED_DISK, 0xFF, WORD (0xFFFF), WORD (0xFFFF) };
  static const Entry entries[] = {
    { RAM_DISK_DIRECTORY "        ", DIRECTORY, .date = { FIRST_DATE },
      .cluster = { FIRST_CLUSTER } },
    { ".          ", DIRECTORY, .date = { FIRST_DATE }, .cluster = { FIRST_CLUSTER } },
    { "..         ", DIRECTORY, .date = { FIRST_DATE } },
  };
  const off_t size = (off_t) SECTORS * SECTOR;
  struct rlimit limit;
  int fd;

  /* Growing a file past the limit would raise a signal. */
  if (getrlimit (RLIMIT_FSIZE, &limit) == 0 && limit.rlim_cur < (rlim_t) size)
    return -1;
  fd = memfd_create ("dosplug-tmp", MFD_CLOEXEC);
  if (fd < 0
      || (ftruncate (fd, size) == 0 && put (fd, 0, boot_record, SECTOR)
          && put (fd, FAT_AT, fat, sizeof fat) && put (fd, ROOT_AT, entries, sizeof (Entry))
          && put (fd, DATA_AT, entries + 1, 2 * sizeof (Entry))))
    return fd;
  close (fd);
  return -1;
}
