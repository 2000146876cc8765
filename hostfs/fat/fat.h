/* Drives that are FAT volumes. */
#ifndef HOSTFS_FAT_FAT_H
#define HOSTFS_FAT_FAT_H

#include "hostfs/backend.h"

FsDrive *image_drive_new (const DriveOptions *options, GError **error);

#endif
