/* Answers the calls on a volume as a whole: its size, serial number and label. */
#include <string.h>

#include "hostfs/files/file.h"
#include "hostfs/os/stamp.h"

FsDiskName
fs_wanted_disk (const FsDrive *drive)
{
  return drive->wanted;
}

DosError
fs_volume (FsDrive *drive, FsVolume *volume)
{
  cache_flush_before_allocating (drive);
  *volume = (FsVolume){ .sector_size = FS_SECTOR_SIZE, .is_read_only = drive->read_only };
  return drive->backend->volume (drive, volume);
}

bool
fs_is_cdrom (const FsDrive *drive)
{
  return drive->is_cdrom;
}

DosError
fs_set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE])
{
  return drive->read_only ? DOS_ERROR_ACCESS_DENIED
                          : drive->backend->set_serial (drive, serial, label);
}

DosError
fs_set_label (FsDrive *drive, const char *label, FsStamp stamp)
{
  if (drive->read_only)
    return DOS_ERROR_ACCESS_DENIED;
  stamp = stamp_resolve (stamp);

  DosError error
      = drive->backend->set_label ? drive->backend->set_label (drive, label, stamp) : DOS_OK;
  if (error)
    return error;
  drive->has_label = label != NULL;
  drive->label_attributes = FS_VOLUME | FS_ARCHIVE;
  drive->label_stamp = stamp;
  if (label)
    memcpy (drive->label, label, FS_NAME_SIZE);
  return DOS_OK;
}
