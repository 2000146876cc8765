/* Makes drives from a host's callbacks, which the caller has checked. They are copied. */
#ifndef HOSTFS_SUPPLIED_SUPPLIED_H
#define HOSTFS_SUPPLIED_SUPPLIED_H

#include "dosplug-drive.h"
#include "hostfs/backend.h"

FsDrive *supplied_drive_new (const DosplugFiles *files, const DriveOptions *options);
FsDevice *supplied_device_new (const DosplugDisk *disk);

#endif
