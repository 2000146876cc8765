/* Takes and tests the file locks that other processes see. */
#include <errno.h>

#include "hostfs/os/os.h"

#if OS_HAS_FLOCK
#include <sys/file.h>
#endif

#if OS_HAS_OFD_LOCKS
#define SET_LOCK F_OFD_SETLK
#define GET_LOCK F_OFD_GETLK
#else
#define SET_LOCK F_SETLK
#define GET_LOCK F_GETLK
#endif

int
os_set_lock (int fd, struct flock *lock)
{
  return fcntl (fd, SET_LOCK, lock);
}

int
os_get_lock (int fd, struct flock *lock)
{
  return fcntl (fd, GET_LOCK, lock);
}

bool
os_lock_file (int fd, bool is_exclusive)
{
#if OS_HAS_FLOCK
  return flock (fd, (is_exclusive ? LOCK_EX : LOCK_SH) | LOCK_NB) == 0 || errno != EWOULDBLOCK;
#else
  struct flock lock = { .l_type = is_exclusive ? F_WRLCK : F_RDLCK }; /* from 0, with no end */

  return os_set_lock (fd, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
#endif
}
