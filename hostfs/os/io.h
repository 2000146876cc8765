/* Reads and writes OS files, answering in DOS's error codes. */
#ifndef HOSTFS_OS_IO_H
#define HOSTFS_OS_IO_H

#include "hostfs/fs.h"

/* Permissions for what is made, before the umask; and all the bits of a mode that chmod sets. */
enum
{
  OS_FILE_MODE = 0666,
  OS_DIRECTORY_MODE = 0777,
  OS_MODE_BITS = 07777
};

/* What errno means to DOS. Never DOS_OK. */
DosError os_error (void);
/* DOS_OK, or os_error () if a system call's result is negative. */
DosError os_result (long result);

/* As a Store's read and write. */
DosError os_read (int fd, uint64_t position, void *data, uint32_t count, uint32_t *done);
DosError os_write (int fd, uint64_t position, const void *data, uint32_t count, uint32_t *done);

/* After a failed open with O_NONBLOCK: whether to try again, because another process, such as a
 * file server, has been asked to give up its lease. If so, it has waited a moment. `*tries` starts
 * as 0, and all of them take a second. */
bool os_wait_for_lease (unsigned *tries);

/* Closes a descriptor unless it is negative, and keeps errno. */
void os_close (int fd);
typedef int OsFd;
G_DEFINE_AUTO_CLEANUP_FREE_FUNC (OsFd, os_close, -1)

/* What follows the directory `top` in `path`; NULL if it is not in there, or either is NULL. */
const char *os_relative_path (const char *top, const char *path);

#endif
