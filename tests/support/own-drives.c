/* An emulator's own drives. The context of the first is a directory's descriptor, and so on. */
#include "tests/support/own-drives.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#define FD(pointer) GPOINTER_TO_INT (pointer)
#define ATTRIBUTES "user.own-attributes"

static DosplugDriveError
outcome (long result)
{
  if (result >= 0)
    return DOSPLUG_DRIVE_OK;
  if (errno == ENOENT || errno == ENOTDIR)
    return DOSPLUG_DRIVE_NOT_FOUND;
  if (errno == ENOSPC || errno == EFBIG)
    return DOSPLUG_DRIVE_FULL;
  if (errno == EIO)
    return DOSPLUG_DRIVE_FAILED;
  return errno == EEXIST ? DOSPLUG_DRIVE_EXISTS : DOSPLUG_DRIVE_DENIED;
}

/* The outcome of a call on `fd`, which is then closed. */
static DosplugDriveError
closing (int fd, long result)
{
  const DosplugDriveError error = outcome (result);

  close (fd);
  return error;
}

static DosplugDriveError
list (void *context, const char *path, DosplugAddName add, void *names)
{
  const int fd = openat (FD (context), *path ? path : ".", O_RDONLY | O_DIRECTORY);
  DIR *stream = fd < 0 ? NULL : fdopendir (fd);

  if (!stream)
    return outcome (-1);
  for (const struct dirent *found; (found = readdir (stream));)
    add (names, found->d_name, NULL);
  return outcome (closedir (stream));
}

static DosplugDriveError
describe (void *context, const char *path, DosplugFileInfo *info)
{
  const int fd = openat (FD (context), path, O_RDONLY);
  struct stat status;
  struct tm t;

  if (fd < 0 || fstat (fd, &status) != 0)
    return outcome (-1);
  localtime_r (&status.st_mtime, &t);
  info->size = (uint64_t) status.st_size;
  info->stamp = (uint32_t) (t.tm_year - 80) << 25
                | (uint32_t) ((t.tm_mon + 1) << 21 | t.tm_mday << 16 | t.tm_hour << 11
                              | t.tm_min << 5 | t.tm_sec / 2);
  info->attributes = S_ISDIR (status.st_mode) ? 0 : DOSPLUG_FILE_ARCHIVE;
  fgetxattr (fd, ATTRIBUTES, &info->attributes, sizeof info->attributes);
  info->attributes |= S_ISDIR (status.st_mode) ? DOSPLUG_FILE_DIRECTORY : 0;
  return closing (fd, 0);
}

static DosplugDriveError
open_file (void *context, const char *path, uint32_t for_writing, void **file)
{
  *file = GINT_TO_POINTER (openat (FD (context), path, for_writing ? O_RDWR : O_RDONLY));
  return outcome (FD (*file));
}

static DosplugDriveError
read_file (void *context G_GNUC_UNUSED, void *file, uint32_t position, void *data, uint32_t count,
           uint32_t *done)
{
  const ssize_t result = pread (FD (file), data, count, position);

  *done = (uint32_t) MAX (result, 0);
  return outcome (result);
}

static DosplugDriveError
close_file (void *context G_GNUC_UNUSED, void *file)
{
  return outcome (close (FD (file)));
}

static DosplugDriveError
make (void *context, const char *path, uint32_t is_directory)
{
  return outcome (is_directory ? mkdirat (FD (context), path, 0777)
                               : mknodat (FD (context), path, S_IFREG | 0666, 0));
}

static DosplugDriveError
write_file (void *context G_GNUC_UNUSED, void *file, uint32_t position, const void *data,
            uint32_t count, uint32_t *done)
{
  const ssize_t result = pwrite (FD (file), data, count, position);

  *done = (uint32_t) MAX (result, 0);
  return outcome (result);
}

static DosplugDriveError
resize (void *context G_GNUC_UNUSED, void *file, uint32_t size)
{
  return outcome (ftruncate (FD (file), size));
}

static DosplugDriveError
remove_path (void *context, const char *path)
{
  return outcome (
      unlinkat (FD (context), path, 0) == 0 ? 0 : unlinkat (FD (context), path, AT_REMOVEDIR));
}

static DosplugDriveError
rename_path (void *context, const char *from, const char *to)
{
  return outcome (renameat (FD (context), from, FD (context), to));
}

static DosplugDriveError
set_attributes (void *context, const char *path, uint32_t attributes)
{
  const int fd = openat (FD (context), path, O_RDONLY);

  return fd < 0 ? outcome (fd)
                : closing (fd, fsetxattr (fd, ATTRIBUTES, &attributes, sizeof attributes, 0));
}

static DosplugDriveError
set_stamp (void *context, const char *path, uint32_t stamp)
{
  struct tm t = { .tm_year = (int) (stamp >> 25) + 80,
                  .tm_mon = (int) (stamp >> 21 & 15) - 1,
                  .tm_mday = (int) (stamp >> 16 & 31),
                  .tm_hour = (int) (stamp >> 11 & 31),
                  .tm_min = (int) (stamp >> 5 & 63),
                  .tm_sec = (int) (stamp & 31) * 2,
                  .tm_isdst = -1 };
  const struct timespec times[2] = { { .tv_nsec = UTIME_OMIT }, { .tv_sec = mktime (&t) } };

  return outcome (utimensat (FD (context), path, times, 0));
}

static void
release_files (void *context)
{
  close (FD (context));
}

DosplugFiles
own_files (const char *directory)
{
  return (DosplugFiles){ .size = sizeof (DosplugFiles),
                         .context = GINT_TO_POINTER (open (directory, O_RDONLY)),
                         .list = list,
                         .describe = describe,
                         .open = open_file,
                         .read = read_file,
                         .close = close_file,
                         .make = make,
                         .write = write_file,
                         .resize = resize,
                         .remove = remove_path,
                         .rename = rename_path,
                         .set_attributes = set_attributes,
                         .set_stamp = set_stamp,
                         .release = release_files };
}

/* ---- By sectors ---- */

typedef struct
{
  int fd;
  size_t sector_size;
} Image;

static DosplugDriveError
read_sectors (void *context, uint64_t first, uint32_t count, void *data)
{
  const Image *image = context;
  const size_t size = count * image->sector_size;

  return pread (image->fd, data, size, (off_t) (first * image->sector_size)) == (ssize_t) size
             ? DOSPLUG_DRIVE_OK
             : DOSPLUG_DRIVE_BAD_SECTOR;
}

static DosplugDriveError
write_sectors (void *context, uint64_t first, uint32_t count, const void *data)
{
  const Image *image = context;
  const size_t size = count * image->sector_size;
  const ssize_t done = pwrite (image->fd, data, size, (off_t) (first * image->sector_size));

  return done >= 0 && (size_t) done < size ? DOSPLUG_DRIVE_FULL : outcome (done);
}

static void
release_disk (void *context)
{
  close (((Image *) context)->fd);
  g_free (context);
}

DosplugDisk
own_disk (const char *path, uint32_t sector_size)
{
  Image *image = g_new (Image, 1);

  *image = (Image){ open (path, O_RDWR), sector_size };
  return (DosplugDisk){ .size = sizeof (DosplugDisk),
                        .sector_size = sector_size,
                        .sectors = (uint64_t) lseek (image->fd, 0, SEEK_END) / sector_size,
                        .context = image,
                        .read = read_sectors,
                        .write = write_sectors,
                        .release = release_disk };
}
