/* Makes a drive with no disk in it. */
#ifndef HOSTFS_EMPTY_EMPTY_H
#define HOSTFS_EMPTY_EMPTY_H

#include "hostfs/backend.h"

FsDrive *empty_drive_new (void);

#endif
