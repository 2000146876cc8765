/* Drives that are FAT volumes. */
#ifndef HOSTFS_FAT_FAT_H
#define HOSTFS_FAT_FAT_H

#include "hostfs/backend.h"

/* The image file at the options' path. */
FsDevice *file_device_new (const DriveOptions *options, GError **error);
/* Takes over `device`, and reads nothing of it until it is used or examined. */
FsDrive *fat_drive_new (FsDevice *device, const DriveOptions *options);
/* NULL, or what is wrong with the volume. One that is not all there becomes read-only. */
const char *fat_drive_examine (FsDrive *drive);

#endif
