/* Makes drives on OS directories, with or without an overlay. */
#ifndef HOSTFS_DIRECTORY_DIRECTORY_H
#define HOSTFS_DIRECTORY_DIRECTORY_H

#include "hostfs/backend.h"

FsDrive *directory_drive_new (const DriveOptions *options, GError **error);
/* The base is the directory at the options' path; or with `on_drive`, the drive that the caller
 * then makes its `lower`. */
FsDrive *overlay_drive_new (const DriveOptions *options, bool on_drive, GError **error);

#endif
