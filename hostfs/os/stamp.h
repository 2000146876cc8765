/* Converts between the OS's times and DOS's, which are local and run from 1980 to 2107. */
#ifndef HOSTFS_OS_STAMP_H
#define HOSTFS_OS_STAMP_H

#include <time.h>

#include "hostfs/fs.h"

#define STAMP_FIRST ((FsStamp) 0x00210000) /* 1980-01-01 00:00:00 */
#define STAMP_LAST ((FsStamp) 0xFF9FBF7D)  /* 2107-12-31 23:59:58 */

FsStamp stamp_from_time (time_t when);
time_t stamp_to_time (FsStamp stamp);
/* The stamp itself, or the present for FS_STAMP_NOW. */
FsStamp stamp_resolve (FsStamp stamp);

#endif
