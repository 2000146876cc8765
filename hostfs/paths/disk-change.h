/* Takes open files offline when their disk is taken out, and reopens them when it is back. */
#ifndef HOSTFS_PATHS_DISK_CHANGE_H
#define HOSTFS_PATHS_DISK_CHANGE_H

#include "hostfs/fs.h"

/* Takes the handles on `old` offline, moves them to `next`, and tries to reopen them there. */
void handles_change_disk (FsDrive *old, FsDrive *next);
/* Reopens an offline handle, if this drive has the disk and the file as it was left. */
void handle_reopen (FsHandle *handle, FsDrive *drive);

#endif
