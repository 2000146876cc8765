/* Wraps an image file as an FsDevice, whose sectors are single bytes. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hostfs/fat/fat.h"
#include "hostfs/os/io.h"
#include "hostfs/os/os.h"
#include "hostfs/refusal.h"

typedef struct
{
  FsDevice device;
  int fd;
} FileDevice;

static int
fd_of (const FsDevice *device)
{
  return ((const FileDevice *) device)->fd;
}

static DosError
read_file (FsDevice *device, uint64_t first, uint32_t count, void *data)
{
  uint32_t done = 0;

  return os_read (fd_of (device), first, data, count, &done) || done < count ? DOS_ERROR_READ_FAULT
                                                                             : DOS_OK;
}

static DosError
write_file (FsDevice *device, uint64_t first, uint32_t count, const void *data)
{
  uint32_t done = 0;
  DosError error = os_write (fd_of (device), first, data, count, &done);

  if (done)
    device->sectors = MAX (device->sectors, first + done);
  return error;
}

static DosError
commit_file (FsDevice *device)
{
  return fsync (fd_of (device)) == 0 ? DOS_OK : DOS_ERROR_WRITE_FAULT;
}

static void
close_file (FsDevice *device)
{
  os_close (fd_of (device));
  g_free (device);
}

/* What is known of an image is kept in memory, so nobody else may write it meanwhile. */
static bool
open_file (FileDevice *self, const char *path, bool read_only, GError **error)
{
  struct stat status;

  self->fd = read_only ? -1 : open (path, O_RDWR | O_CLOEXEC | O_NOCTTY);
  self->device.is_read_only = self->fd < 0;
  if (self->fd < 0 && (read_only || errno == EACCES || errno == EROFS || errno == EPERM))
    self->fd = open (path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
  if (self->fd < 0 || fstat (self->fd, &status) != 0)
    return refuse_from_errno (error, path);
  if (!(status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
    self->device.is_read_only = true;
  self->device.sectors = (uint64_t) status.st_size;
  return os_lock_file (self->fd, !self->device.is_read_only)
         || refuse (error, path,
                    "the image is in use; it can be shared only if every user maps it with ',ro'");
}

FsDevice *
file_device_new (const char *path, bool read_only, GError **error)
{
  FileDevice *self = g_new (FileDevice, 1);

  self->device = (FsDevice){ read_file,  write_file,       commit_file,
                             close_file, .sector_size = 1, .can_grow = true };
  if (open_file (self, path, read_only, error))
    return &self->device;
  close_file (&self->device);
  return NULL;
}
