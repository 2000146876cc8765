/* Drives on host directories. */
#ifndef HOSTFS_DIRECTORY_DIRECTORY_H
#define HOSTFS_DIRECTORY_DIRECTORY_H

#include "hostfs/backend.h"

FsDrive *directory_drive_new (const DriveOptions *options, GError **error);
/* On the directory at the options' path; or if `on_drive`, on the drive that is to be its `lower`.
 */
FsDrive *overlay_drive_new (const DriveOptions *options, bool on_drive, GError **error);

#endif
