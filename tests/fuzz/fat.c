/* Fuzzes FAT images: the input is the start of one, and all that is on it is read and changed. */
#include <sys/mman.h>
#include <unistd.h>

#include "hostfs/fs.h"

enum
{
  IMAGE_SIZE = 160 * 1024,
  SECTOR_SIZE_MAX = 8192,
  ENTRIES_MAX = 48,
  TRANSFER = 20000
};

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

/* Overwrites one of the first sectors with another, under an open file. */
static void
scramble (FsDrive *drive, uint32_t choice)
{
  uint8_t sector[SECTOR_SIZE_MAX];
  FsVolume volume;
  const uint32_t size = fs_volume (drive, &volume) ? FS_SECTOR_SIZE : volume.sector_size;

  if (!fs_read_sectors (drive, (FsSectors){ choice % 11, 1, size }, sector))
    fs_write_sectors (drive, (FsSectors){ choice % 7, 1, size }, sector);
}

static void
use_file (FsDrive *drive, const char *path, uint32_t choice)
{
  const FsOpen how = { .access = FS_ACCESS_BOTH, .create = true, .stamp = FS_STAMP_NOW };
  uint8_t bytes[TRANSFER] = { 0 };
  FsHandle *handle = NULL;
  FsEntry entry;
  bool created = false;
  uint32_t done = 0;

  if (fs_open (drive, path, &how, &handle, &entry, &created))
    return;
  fs_read (handle, 0, bytes, TRANSFER, &done);
  g_assert (done <= entry.size);
  fs_write (handle, entry.size / 2, bytes, choice % TRANSFER, &done);
  if (choice % 4 == 1)
    fs_remove (drive, path);
  if (choice % 5 == 1)
    scramble (drive, choice);
  fs_read (handle, 1, bytes, 700, &done);
  fs_resize (handle, choice % IMAGE_SIZE);
  fs_update_entry (handle, choice, true);
  fs_close (handle);
}

static void
use_directory (FsDrive *drive, const char *directory, unsigned *budget)
{
  const char *separator = *directory ? "\\" : "";
  FsCursor cursor;
  FsEntry entry;

  if (fs_search_start (drive, directory, &cursor))
    return;
  while (*budget && !fs_search_next (drive, &cursor, "???????????", &entry))
    {
      g_autofree char *path = g_strconcat (directory, separator, entry.long_name, NULL);
      g_autofree char *moved = g_strdup_printf ("Moved here, number %u", (*budget)--);

      if (entry.name[0] == '.')
        continue;
      if (entry.attributes & FS_DIRECTORY)
        use_directory (drive, path, budget);
      fs_set_attributes (drive, path, 0);
      use_file (drive, path, entry.stamp);
      if (entry.stamp % 3)
        fs_rename (drive, path, moved);
      else if (fs_remove (drive, path))
        fs_remove_directory (drive, path);
    }

  g_autofree char *made = g_strconcat (directory, separator, "A new directory", NULL);
  g_autofree char *file = g_strconcat (made, "\\NEW.TXT", NULL);
  fs_make_directory (drive, made, FS_STAMP_NOW);
  use_file (drive, file, 3000);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  int fd = memfd_create ("image", MFD_CLOEXEC);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", fd);
  g_autofree Codepage *codepage = codepage_new (437, NULL);
  g_autoptr (GError) error = NULL;
  Fs *fs = fs_new (codepage, size % 2);

  if (write (fd, data, size) != (ssize_t) size || ftruncate (fd, IMAGE_SIZE) != 0)
    g_error ("cannot make the image");

  FsDrive *drive = fs_mount (fs, path, NULL, &error);
  g_assert (drive || *error->message);
  if (drive)
    {
      unsigned budget = ENTRIES_MAX;
      FsVolume volume;

      use_directory (drive, "", &budget);
      fs_set_label (drive, size % 3 ? "FUZZED     " : NULL, FS_STAMP_NOW);
      g_assert (fs_volume (drive, &volume) || volume.free_clusters <= volume.clusters);
      fs_unmount (drive);
    }
  g_assert (lseek (fd, 0, SEEK_END) >= IMAGE_SIZE); /* one that was cut short may grow */
  fs_free (fs);
  close (fd);
  return 0;
}
