/* Reads and writes a drive by sector, keeping the cache of open files in step. */
#include "hostfs/backend.h"

DosError
fs_read_sectors (FsDrive *drive, FsSectors sectors, void *data)
{
  if (!drive->backend->read_sectors)
    return DOS_ERROR_NOT_SUPPORTED;
  fs_flush (drive->fs);
  return drive->backend->read_sectors (drive, sectors, data);
}

DosError
fs_write_sectors (FsDrive *drive, FsSectors sectors, const void *data)
{
  if (!drive->backend->write_sectors)
    return DOS_ERROR_NOT_SUPPORTED;
  if (drive->read_only)
    return DOS_ERROR_WRITE_PROTECT;
  fs_tick (drive->fs); /* what is cached of any file may be about to change */
  return drive->backend->write_sectors (drive, sectors, data);
}

DosError
fs_reload (FsDrive *drive, const uint8_t parameters[FS_PARAMETERS_SIZE])
{
  if (drive->lower)
    return fs_reload (drive->lower, parameters);
  if (!drive->backend->reload)
    return DOS_ERROR_NOT_SUPPORTED;
  fs_tick (drive->fs);
  drive->backend->reload (drive, parameters);
  return DOS_OK;
}
