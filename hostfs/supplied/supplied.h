/* Drives that the emulator supplies. Both copy the table, which has been checked. */
#ifndef HOSTFS_SUPPLIED_SUPPLIED_H
#define HOSTFS_SUPPLIED_SUPPLIED_H

#include "dosplug-drive.h"
#include "hostfs/backend.h"

FsDrive *supplied_drive_new (const DosplugFiles *files, const DriveOptions *options);
FsDevice *supplied_device_new (const DosplugDisk *disk);

#endif
