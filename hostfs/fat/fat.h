/* Drives that are FAT volumes. */
#ifndef HOSTFS_FAT_FAT_H
#define HOSTFS_FAT_FAT_H

#include "hostfs/backend.h"

/* The image file at the options' path. */
FsDevice *file_device_new (const DriveOptions *options, GError **error);
/* Takes over `device`, even on failure. */
FsDrive *image_drive_new (FsDevice *device, const DriveOptions *options, GError **error);

#endif
