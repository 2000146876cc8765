/* Reads and writes a volume's bytes, and never any outside the volume. */
#include "hostfs/fat/volume.h"

#include <string.h>

uint64_t
fat_present (const FatVolume *volume)
{
  uint64_t end = MIN (volume->end, bytes_size (volume->device));

  return end - MIN (volume->start, end);
}

DosError
fat_read (FatVolume *volume, uint64_t offset, void *data, uint32_t count)
{
  if (offset + count > fat_present (volume))
    return DOS_ERROR_SECTOR_NOT_FOUND;
  return bytes_read (volume->device, volume->start + offset, data, count);
}

DosError
fat_read_padded (FatVolume *volume, uint64_t offset, void *data, uint32_t count)
{
  uint32_t held = (uint32_t) MIN (count, MAX (fat_present (volume), offset) - offset);

  memset ((uint8_t *) data + held, 0, count - held);
  return held ? fat_read (volume, offset, data, held) : DOS_OK;
}

void
fat_keep (const FatVolume *volume, uint64_t offset, uint32_t count)
{
  if (volume->device->keep)
    volume->device->keep (volume->device, volume->start + offset, count);
}

uint32_t
fat_page_size (const FatVolume *volume)
{
  return volume->device->may_wait ? MIN (volume->layout.facts.sector_size, FAT_PAGE_SIZE)
                                  : FAT_PAGE_SIZE;
}

DosError
fat_read_slot (FatVolume *volume, uint64_t offset, void *slot)
{
  if (offset + FAT_SLOT_SIZE > volume->layout.size)
    return DOS_ERROR_SECTOR_NOT_FOUND;
  if (offset < volume->page_offset
      || offset + FAT_SLOT_SIZE > volume->page_offset + volume->page_length)
    {
      uint64_t start = offset - offset % fat_page_size (volume);
      uint32_t length = (uint32_t) MIN (fat_page_size (volume), volume->layout.size - start);
      DosError error = fat_read_padded (volume, start, volume->page, length);

      volume->page_offset = start;
      volume->page_length = error ? 0 : length;
      if (error)
        return error;
      fat_keep (volume, start, length);
    }
  memcpy (slot, volume->page + (offset - volume->page_offset), FAT_SLOT_SIZE);
  return DOS_OK;
}

DosError
fat_write (FatVolume *volume, uint64_t offset, const void *data, uint32_t count)
{
  if (offset + count > volume->end - volume->start
      || (offset + count > fat_present (volume) && !volume->device->can_grow))
    return DOS_ERROR_SECTOR_NOT_FOUND;

  DosError error = bytes_write (volume->device, volume->start + offset, data, count);
  uint64_t from = MAX (offset, volume->page_offset);
  uint64_t to = MIN (offset + count, volume->page_offset + volume->page_length);
  if (error)
    volume->page_length = 0;
  else if (from < to)
    memcpy (volume->page + (from - volume->page_offset), (const uint8_t *) data + (from - offset),
            (size_t) (to - from));
  return error;
}

DosError
fat_write_zeros (FatVolume *volume, uint64_t offset, uint32_t count)
{
  enum
  {
    STEP = 64 * 1024
  };
  g_autofree void *zeros = g_malloc0 (MIN (count, STEP));
  DosError error = DOS_OK;

  for (uint64_t done = 0; done < count && !error; done += STEP)
    error = fat_write (volume, offset + done, zeros, (uint32_t) MIN (count - done, STEP));
  return error;
}

bool
fat_reserve (FatVolume *volume, uint64_t offset, uint32_t count)
{
  FsDevice *device = volume->device;

  return !device->reserve || device->reserve (device, volume->start + offset, count);
}

bool
fat_in_one_sector (const FatVolume *volume, uint64_t offset, uint64_t other)
{
  const uint32_t size = MIN (volume->layout.facts.sector_size, FS_SECTOR_SIZE);

  return offset / size == other / size;
}
