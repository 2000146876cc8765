/* A drive as a disk: its geometry, its space and its identity. */
#ifndef CORE_DISKS_DISK_H
#define CORE_DISKS_DISK_H

#include "core/disks/drive-letters.h"
#include "core/guest/guest.h"

enum
{
  MEDIA_FIXED = 0xF8
};

/* The requests of 440Dh that only an image takes, as they come in CX. */
enum
{
  SET_PARAMETERS = 0x0840,
  WRITE_TRACK = 0x0841,
  FORMAT_TRACK = 0x0842,
  SET_ACCESS = 0x0847,
  READ_TRACK = 0x0861,
  VERIFY_TRACK = 0x0862
};

/* By a call's drive number, where 0 is the current drive. `drive` may be NULL. */
DosError disk_volume (Dos *dos, uint8_t number, FsVolume *volume, uint8_t *drive);
/* 440Dh, 0860h. */
DosError disk_get_parameters (Dos *dos, Registers *r);
DosError disk_control_track (Dos *dos, Registers *r);

#endif
