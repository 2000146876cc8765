/* Wraps a disk that the host supplies as an FsDevice. */
#include "hostfs/supplied/parts.h"

typedef struct
{
  FsDevice device;
  DosplugDisk disk;
} SuppliedDevice;

static const DosplugDisk *
disk_of (const FsDevice *device)
{
  return &((const SuppliedDevice *) device)->disk;
}

/* Lets only a device's errors through. Any other would seem to be about a file. */
static DosError
disk_error (DosplugDriveError answer)
{
  DosError error = supplied_error (answer);

  return !error || (error >= DOS_ERROR_WRITE_PROTECT && error <= DOS_ERROR_DISK_FULL)
             ? error
             : DOS_ERROR_GENERAL_FAILURE;
}

static DosError
read_disk (FsDevice *device, uint64_t first, uint32_t count, void *data)
{
  return disk_error (disk_of (device)->read (disk_of (device)->context, first, count, data));
}

static DosError
write_disk (FsDevice *device, uint64_t first, uint32_t count, const void *data)
{
  const DosplugDisk *disk = disk_of (device);

  return disk->write ? disk_error (disk->write (disk->context, first, count, data))
                     : DOS_ERROR_WRITE_PROTECT;
}

static DosError
commit_disk (FsDevice *device)
{
  const DosplugDisk *disk = disk_of (device);

  return disk->commit ? disk_error (disk->commit (disk->context)) : DOS_OK;
}

static void
close_disk (FsDevice *device)
{
  if (disk_of (device)->release)
    disk_of (device)->release (disk_of (device)->context);
  g_free (device);
}

FsDevice *
supplied_device_new (const DosplugDisk *disk)
{
  SuppliedDevice *self = g_new (SuppliedDevice, 1);

  self->disk = *disk;
  self->device = (FsDevice){ read_disk,
                             write_disk,
                             commit_disk,
                             close_disk,
                             .sector_size = disk->sector_size,
                             .sectors = MIN (disk->sectors, UINT64_MAX / disk->sector_size),
                             .is_read_only = !disk->write };
  return &self->device;
}
