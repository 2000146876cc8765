/* Makes empty disks for a booted DOS, and saves used ones. DOS before 4 works a disk's layout out
 * from its size, so only the layouts of FORMAT will do. */
#include "hosts/qemu/launcher/scratch-disks.h"

#include "hosts/external/launcher/passed-file.h"
#include "hosts/run/drives/fat-format.h"
#include "hosts/run/options/status.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum
{
  SECTOR_SIZE = FAT_FORMAT_SECTOR_SIZE,
  FAT_COUNT = 2,
  PARTITION_TABLE = 0x1BE,
  SIGNATURE = 0x1FE,
  SPARE_BYTES = 6 << 20,
  BLOCK_SIZE = 0x10000,

  FLOPPY = 0, /* in place of a partition's type */
  FAT12 = 0x01,
  FAT16 = 0x04,
  LARGE_FAT16 = 0x06 /* from DOS 3.31 on */
};

typedef struct
{
  DiskGeometry geometry;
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
  uint8_t flags, first_head, first_sector, first_cylinder;
  uint8_t type, last_head, last_sector, last_cylinder;
  uint32_t start, count;
} Partition;

static uint32_t
sectors_of (const Format *format)
{
  const DiskGeometry *geometry = &format->geometry;

  return (uint32_t) geometry->cylinders * geometry->heads * geometry->sectors;
}

/* The partition begins on the second track. */
static gboolean
write_partition_table (int fd, const Format *format)
{
  uint8_t sector[SECTOR_SIZE] = { [SIGNATURE] = 0x55, 0xAA };
  const DiskGeometry *geometry = &format->geometry;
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
  return fat_format_write (fd, 0, sector, sizeof sector);
}

static FatFormat
volume_of (const Format *format)
{
  const uint32_t hidden = format->type == FLOPPY ? 0 : format->geometry.sectors;
  const FatFormat volume = { .oem_name = "IBM  3.3",
                             .is_fat16 = format->type > FAT12,
                             .media = format->media,
                             .cluster_sectors = format->cluster_sectors,
                             .fat_count = FAT_COUNT,
                             .root_entries = format->root_entries,
                             .fat_sectors = format->fat_sectors,
                             .track_sectors = format->geometry.sectors,
                             .heads = format->geometry.heads,
                             .hidden_sectors = hidden,
                             .sectors = sectors_of (format) - hidden };

  return volume;
}

static gboolean
format_disk (int fd, const Format *format)
{
  const FatFormat volume = volume_of (format);

  return fat_format (fd, &volume) && (!volume.hidden_sectors || write_partition_table (fd, format));
}

static char *
disk_new (const Format *format, GError **error)
{
  g_autofree char *path = passed_file_from_data ("", 0, error);
  const int fd = path ? open (path, O_WRONLY | O_CLOEXEC) : -1;
  const gboolean is_made = fd >= 0 && format_disk (fd, format);

  if (path && !is_made)
    status_set (error, STATUS_FAILED, "cannot make a scratch disk: %s", g_strerror (errno));
  if (fd >= 0)
    close (fd);
  return is_made ? g_steal_pointer (&path) : NULL;
}

char *
scratch_disks_new_floppy (uint64_t size, GError **error)
{
  const Format *format = floppies + G_N_ELEMENTS (floppies) - 1;

  while (format > floppies && (uint64_t) sectors_of (format) * SECTOR_SIZE > size)
    format--;
  return disk_new (format, error);
}

gboolean
scratch_disk_init (ScratchDisk *disk, uint64_t load, GError **error)
{
  const Format *format = fixed_disks;

  while (format + 1 < fixed_disks + G_N_ELEMENTS (fixed_disks)
         && (uint64_t) sectors_of (format) * SECTOR_SIZE < load + SPARE_BYTES)
    format++;
  *disk = (ScratchDisk){ disk_new (format, error), format->geometry, volume_of (format) };
  return disk->path != NULL;
}

void
scratch_disk_clear (ScratchDisk *disk)
{
  if (disk->path)
    passed_file_close (disk->path);
  g_clear_pointer (&disk->path, g_free);
}

/* ---- Saving ---- */

/* Where data may next be found, from `position` on. */
static off_t
skip_hole (int fd G_GNUC_UNUSED, off_t position, off_t end G_GNUC_UNUSED)
{
#ifdef SEEK_DATA
  const off_t found = lseek (fd, position, SEEK_DATA);

  if (found >= 0 || errno == ENXIO)
    return found >= 0 ? found : end;
#endif
  return position;
}

/* Leaves holes for blocks of zeros. FALSE, with errno, on failure. */
static gboolean
copy_sparsely (int from, int to)
{
  g_autofree uint8_t *block = g_malloc (BLOCK_SIZE);
  const off_t end = lseek (from, 0, SEEK_END);

  for (off_t at = 0; at < end;)
    {
      ssize_t count = pread (from, block, BLOCK_SIZE, at);

      if (count > 0 && (block[0] || memcmp (block, block + 1, (size_t) count - 1) != 0))
        count = pwrite (to, block, (size_t) count, at);
      if (count <= 0)
        return FALSE;
      at = skip_hole (from, at + count, end);
    }
  return ftruncate (to, end) == 0 && fsync (to) == 0;
}

static char *
save_in (const char *directory, const ScratchDisk *disk, GError **error)
{
  g_autofree char *path = g_canonicalize_filename ("dosplug-disk-XXXXXX.img", directory);
  const int from = open (disk->path, O_RDONLY | O_CLOEXEC);
  const int to = from < 0 ? -1 : g_mkstemp (path);
  const gboolean is_saved = to >= 0 && copy_sparsely (from, to);

  if (!is_saved)
    status_set (error, STATUS_FAILED, "cannot save it in %s: %s", directory, g_strerror (errno));
  if (from >= 0)
    close (from);
  if (to >= 0)
    close (to);
  if (to >= 0 && !is_saved)
    unlink (path);
  return is_saved ? g_steal_pointer (&path) : NULL;
}

char *
scratch_disk_save (const ScratchDisk *disk, GError **error)
{
  g_autofree char *current = g_get_current_dir ();
  const char *const directories[] = { g_get_tmp_dir (), g_get_home_dir (), current };
  char *path = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (directories) && !path; i++)
    {
      g_autofree char *directory = g_canonicalize_filename (directories[i], current);

      g_clear_error (error);
      path = save_in (directory, disk, error);
    }
  return path;
}
