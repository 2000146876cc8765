/* Reading and writing host files, with DOS's error codes. */
#ifndef HOSTFS_IO_H
#define HOSTFS_IO_H

#include "hostfs/fs.h"

/* What errno means to DOS. Never DOS_OK. */
DosError host_error (void);
/* DOS_OK, or host_error () if a system call's result is negative. */
DosError host_result (long result);

/* As a Store's read and write. */
DosError host_read (int fd, uint64_t position, void *data, uint32_t count, uint32_t *done);
DosError host_write (int fd, uint64_t position, const void *data, uint32_t count, uint32_t *done);

/* Closes a descriptor unless it is negative, and keeps errno. */
void host_close (int fd);
typedef int HostFd;
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (HostFd, host_close, -1)

#endif
