/* Drives on host directories. */
#ifndef HOSTFS_DIRECTORY_DIRECTORY_H
#define HOSTFS_DIRECTORY_DIRECTORY_H

#include "hostfs/backend.h"

FsDrive *directory_drive_new (const DriveOptions *options, GError **error);
FsDrive *overlay_drive_new (const DriveOptions *options, GError **error);

#endif
