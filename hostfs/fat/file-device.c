/* Wraps an image file as an FsDevice, whose sectors are single bytes. */
#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hostfs/fat/fat.h"
#include "hostfs/os/io.h"
#include "hostfs/os/os.h"
#include "hostfs/os/space.h"
#include "hostfs/refusal.h"

enum
{
  STAT_BLOCK_SIZE = 512,
  CHUNK_SIZE = 64 * 1024 /* in which the space of an image with holes is allocated */
};

typedef struct
{
  FsDevice device;
  int fd;
  uint64_t size_limit, first_hole;
  bool is_sparse;     /* rather than allocated by its maker, and not yet written */
  GHashTable *chunks; /* by number: those that were allocated; true if wholly */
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

/* A short image is made no longer than `end`, since a floppy's size can tell its kind. */
static bool
allocate_chunk (FileDevice *self, uint32_t number, uint64_t end)
{
  const uint64_t start = (uint64_t) number * CHUNK_SIZE;
  const uint64_t length = MIN (MAX (self->device.sectors, end) - start, CHUNK_SIZE);

  if (g_hash_table_lookup (self->chunks, GUINT_TO_POINTER (number)))
    return true;

  const bool is_allocated = start + length <= self->size_limit
                            && posix_fallocate (self->fd, (off_t) start, (off_t) length) == 0;
  g_hash_table_insert (self->chunks, GUINT_TO_POINTER (number),
                       GUINT_TO_POINTER (is_allocated && length == CHUNK_SIZE));
  return is_allocated;
}

static bool
reserve_file (FsDevice *device, uint64_t first, uint32_t count)
{
  FileDevice *self = (FileDevice *) device;
  const uint64_t end = first + count;

  if (end <= self->first_hole)
    return end <= self->size_limit;
  for (uint64_t number = first / CHUNK_SIZE; number * CHUNK_SIZE < end; number++)
    if (!allocate_chunk (self, (uint32_t) number, end))
      return false;
  return true;
}

/* Gives back the space that no write has used. */
static void
release_chunks (const FileDevice *self)
{
  GHashTableIter each;
  gpointer number;
  struct stat status;

  if (g_hash_table_size (self->chunks) && fstat (self->fd, &status) == 0
      && (uint64_t) status.st_size > self->device.sectors
      && ftruncate (self->fd, (off_t) self->device.sectors) != 0)
    return;
  g_hash_table_iter_init (&each, self->chunks);
  while (self->is_sparse && g_hash_table_iter_next (&each, &number, NULL))
    os_free_unwritten (self->fd, (uint64_t) GPOINTER_TO_UINT (number) * CHUNK_SIZE, CHUNK_SIZE);
}

static void
close_file (FsDevice *device)
{
  FileDevice *self = (FileDevice *) device;

  release_chunks (self);
  g_hash_table_unref (self->chunks);
  os_close (self->fd);
  g_free (self);
}

static int
open_past_lease (const char *path, int access)
{
  unsigned tries = 0;
  int fd;

  do
    fd = open (path, access | OS_HARMLESSLY | O_CLOEXEC);
  while (fd < 0 && os_wait_for_lease (&tries));
  return fd;
}

/* What is known of an image is kept in memory, so nobody else may write it meanwhile. */
static bool
open_file (FileDevice *self, const char *path, bool read_only, GError **error)
{
  struct stat status;

  self->fd = read_only ? -1 : open_past_lease (path, O_RDWR);
  self->device.is_read_only = self->fd < 0;
  if (self->fd < 0 && (read_only || errno == EACCES || errno == EROFS || errno == EPERM))
    self->fd = open_past_lease (path, O_RDONLY);
  if (self->fd < 0 && errno == EWOULDBLOCK)
    return refuse (error, path, "the image is in use: a file server has a lease on it");
  if (self->fd < 0 || fstat (self->fd, &status) != 0)
    return refuse_from_errno (error, path);
  if (!(status.st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
    self->device.is_read_only = true;
  self->device.sectors = (uint64_t) status.st_size;
  self->size_limit = space_size_limit ();
  self->first_hole = os_find_hole (self->fd, 0);
  self->is_sparse = status.st_blocks < status.st_size / STAT_BLOCK_SIZE;
  return os_lock_file (self->fd, !self->device.is_read_only)
         || refuse (error, path,
                    "the image is in use; it can be shared only if every user maps it with ',ro'");
}

FsDevice *
file_device_new (const char *path, bool read_only, GError **error)
{
  FileDevice *self = g_new0 (FileDevice, 1);

  self->chunks = g_hash_table_new (NULL, NULL);
  self->device = (FsDevice){ read_file,
                             write_file,
                             commit_file,
                             close_file,
                             .sector_size = 1,
                             .can_grow = true,
                             .reserve = reserve_file };
  if (open_file (self, path, read_only, error))
    return &self->device;
  close_file (&self->device);
  return NULL;
}
