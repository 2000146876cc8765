/* Turns the errors of a host's drive into DOS's. */
#include "hostfs/supplied/parts.h"

DosError
supplied_error (DosplugDriveError error)
{
  switch (error)
    {
    case DOSPLUG_DRIVE_OK:
    case DOSPLUG_DRIVE_NOT_FOUND:
    case DOSPLUG_DRIVE_TOO_MANY_FILES:
    case DOSPLUG_DRIVE_DENIED:
    case DOSPLUG_DRIVE_WRITE_PROTECTED:
    case DOSPLUG_DRIVE_NOT_READY:
    case DOSPLUG_DRIVE_BAD_SECTOR:
    case DOSPLUG_DRIVE_WRITE_FAULT:
    case DOSPLUG_DRIVE_READ_FAULT:
    case DOSPLUG_DRIVE_FULL:
    case DOSPLUG_DRIVE_EXISTS:
      return (DosError) error;
    default:
      return DOS_ERROR_GENERAL_FAILURE;
    }
}
