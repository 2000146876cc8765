/* Makes drives on FAT volumes. */
#ifndef HOSTFS_FAT_FAT_H
#define HOSTFS_FAT_FAT_H

#include "hostfs/backend.h"

/* Opens and locks an image file. One that cannot be written is opened read-only. */
FsDevice *file_device_new (const char *path, bool read_only, GError **error);
/* Takes over `device`, and reads nothing of it until it is used or examined. */
FsDrive *fat_drive_new (FsDevice *device, const DriveOptions *options);
/* NULL, or what is wrong with the volume. One that is not all there becomes read-only. */
const char *fat_drive_examine (FsDrive *drive);

#endif
