/* Reads and writes a device at any byte offset. Whole sectors go straight through; a part of one
 * goes by way of a copy. */
#include <string.h>

#include "hostfs/fat/volume.h"

uint64_t
bytes_size (const FsDevice *device)
{
  return device->sectors * device->sector_size;
}

/* How much to move next: whole sectors, or what lies in one sector if that is less. */
static uint32_t
next_step (const FsDevice *device, uint64_t offset, uint32_t count)
{
  uint32_t size = device->sector_size, within = (uint32_t) (offset % size);

  return within || count < size ? MIN (count, size - within) : count - count % size;
}

static DosError
read_step (FsDevice *device, uint64_t offset, uint8_t *data, uint32_t count)
{
  uint32_t size = device->sector_size;

  if (count >= size)
    return device->read (device, offset / size, count / size, data);

  g_autofree uint8_t *sector = g_malloc0 (size);
  DosError error = device->read (device, offset / size, 1, sector);
  memcpy (data, sector + offset % size, count);
  return error;
}

static DosError
write_step (FsDevice *device, uint64_t offset, const uint8_t *data, uint32_t count)
{
  uint32_t size = device->sector_size;

  if (count >= size)
    return device->write (device, offset / size, count / size, data);

  g_autofree uint8_t *sector = g_malloc0 (size);
  DosError error = device->read (device, offset / size, 1, sector);
  memcpy (sector + offset % size, data, count);
  return error ? error : device->write (device, offset / size, 1, sector);
}

DosError
bytes_read (FsDevice *device, uint64_t offset, void *data, uint32_t count)
{
  DosError error = DOS_OK;

  for (uint32_t done = 0, step; done < count && !error; done += step)
    {
      step = next_step (device, offset + done, count - done);
      error = read_step (device, offset + done, (uint8_t *) data + done, step);
    }
  return error;
}

DosError
bytes_write (FsDevice *device, uint64_t offset, const void *data, uint32_t count)
{
  DosError error = DOS_OK;

  for (uint32_t done = 0, step; done < count && !error; done += step)
    {
      step = next_step (device, offset + done, count - done);
      error = write_step (device, offset + done, (const uint8_t *) data + done, step);
    }
  return error;
}
