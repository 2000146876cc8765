/* Stands in for the C library's calls on files, and lets fault.c fail them. What the C library
 * calls from within, as for stdio's streams, does not come by here. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/faults/fault.h"

/* ---- Which I/O counts ---- */

static bool
is_in_directory (const char *path)
{
  const size_t length = strlen (fault_plan->directory);

  return strncmp (path, fault_plan->directory, length) == 0
         && (path[length] == '/' || !path[length]);
}

static bool
counts_fd (int fd)
{
  char link[sizeof "/proc/self/fd/-2147483648"] = "/proc/self/cwd", path[PATH_MAX] = "";

  if (!fault_plan || !fault_plan->directory)
    return fault_plan;
  if (fd != AT_FDCWD)
    (void) snprintf (link, sizeof link, "/proc/self/fd/%d", fd);
  return readlink (link, path, sizeof path - 1) > 0 && is_in_directory (path);
}

/* For the calls that also serve pipes, terminals and the like. */
static bool
counts_stream (int fd)
{
  struct stat status;

  return counts_fd (fd) && fstat (fd, &status) == 0 && S_ISREG (status.st_mode);
}

static bool
counts_path (int directory, const char *path)
{
  if (fault_plan && fault_plan->directory && path && path[0] == '/')
    return is_in_directory (path);
  return counts_fd (directory);
}

/* ---- Whether it fails; if so, errno is set ---- */

static bool
fails_with (int number)
{
  if (number)
    errno = number;
  return number;
}

static bool
fd_fails (int fd, IoKind kind)
{
  return counts_fd (fd) && fails_with (fault_next (kind));
}

static bool
path_fails (int directory, const char *path, IoKind kind)
{
  return counts_path (directory, path) && fails_with (fault_next (kind));
}

static bool
read_fails (int fd)
{
  return counts_stream (fd) && fails_with (fault_next (IO_READ));
}

static bool
pwrite_fails (int fd, int64_t position, size_t *count)
{
  return counts_fd (fd) && fails_with (fault_next_write ((uint64_t) position, count));
}

static bool
write_fails (int fd, size_t *count)
{
  return counts_stream (fd) && pwrite_fails (fd, lseek (fd, 0, SEEK_CUR), count);
}

static bool
resize_fails (int fd, int64_t size)
{
  struct stat status;

  return fault_plan && fstat (fd, &status) == 0
         && fd_fails (fd, size > status.st_size ? IO_ALLOCATE : IO_CHANGE);
}

static bool
open_fails (int directory, const char *path, int flags)
{
  if (flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE)
    return path_fails (directory, path, IO_ALLOCATE);
  return flags & O_TRUNC && path_fails (directory, path, IO_CHANGE);
}

/* ---- The calls ---- */

/* Starts a function that takes the place of `name`, which it has as `next`. Its name in C is
 * another, since the headers may define or redirect that one. */
#define STAND_IN(type, name, parameters)                                                           \
  __attribute__ ((visibility ("default"))) type faulty_##name parameters __asm__(#name);           \
  type faulty_##name parameters                                                                    \
  {                                                                                                \
    static __typeof__ (faulty_##name) *next;                                                       \
    if (!next)                                                                                     \
      *(void **) &next = dlsym (RTLD_NEXT, #name);

#define CALL(type, name, parameters, arguments, fails)                                             \
  STAND_IN (type, name, parameters)                                                                \
  return (fails) ? -1 : next arguments;                                                            \
  }

#define OPEN(name, parameters, arguments, directory)                                               \
  STAND_IN (int, name, parameters)                                                                 \
  va_list rest;                                                                                    \
  va_start (rest, flags);                                                                          \
  const mode_t mode                                                                                \
      = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg (rest, mode_t) : 0;           \
  va_end (rest);                                                                                   \
  return open_fails (directory, path, flags) ? -1 : next arguments;                                \
  }

/* clang-format off */
/* The calls that have a second name for 64-bit offsets. */
#define CALLS_WITH_OFFSETS(bits, Offset)                                                           \
  OPEN (open##bits, (const char *path, int flags, ...), (path, flags, mode), AT_FDCWD)             \
  OPEN (openat##bits, (int at, const char *path, int flags, ...), (at, path, flags, mode), at)     \
  CALL (ssize_t, pread##bits, (int fd, void *data, size_t count, Offset position),                 \
        (fd, data, count, position), fd_fails (fd, IO_READ))                                       \
  CALL (ssize_t, pwrite##bits, (int fd, const void *data, size_t count, Offset position),          \
        (fd, data, count, position), pwrite_fails (fd, position, &count))                          \
  CALL (ssize_t, sendfile##bits, (int to, int from, void *position, size_t count),                 \
        (to, from, position, count), fd_fails (to, IO_ALLOCATE))                                   \
  CALL (int, ftruncate##bits, (int fd, Offset size), (fd, size), resize_fails (fd, size))          \
  CALL (int, fallocate##bits, (int fd, int mode, Offset start, Offset length),                     \
        (fd, mode, start, length), fd_fails (fd, IO_ALLOCATE))                                     \
  STAND_IN (int, posix_fallocate##bits, (int fd, Offset start, Offset length))                     \
    return fd_fails (fd, IO_ALLOCATE) ? errno : next (fd, start, length);                          \
  }

/* This file is built three times, and after the first the analyser no longer knows va_start. */
// NOLINTBEGIN(clang-analyzer-valist.Uninitialized)
CALLS_WITH_OFFSETS (, long)
CALLS_WITH_OFFSETS (64, int64_t)
// NOLINTEND(clang-analyzer-valist.Uninitialized)

CALL (ssize_t, read, (int fd, void *data, size_t count), (fd, data, count), read_fails (fd))
CALL (ssize_t, write, (int fd, const void *data, size_t count), (fd, data, count),
      write_fails (fd, &count))
CALL (ssize_t, copy_file_range,
      (int from, void *from_position, int to, void *to_position, size_t count, unsigned flags),
      (from, from_position, to, to_position, count, flags), fd_fails (to, IO_ALLOCATE))
CALL (int, fsync, (int fd), (fd), fd_fails (fd, IO_ALLOCATE))
CALL (int, fdatasync, (int fd), (fd), fd_fails (fd, IO_ALLOCATE))

CALL (int, mkdir, (const char *path, mode_t mode), (path, mode),
      path_fails (AT_FDCWD, path, IO_ALLOCATE))
CALL (int, mkdirat, (int at, const char *path, mode_t mode), (at, path, mode),
      path_fails (at, path, IO_ALLOCATE))
CALL (int, mknodat, (int at, const char *path, mode_t mode, dev_t device), (at, path, mode, device),
      path_fails (at, path, IO_ALLOCATE))
CALL (int, rename, (const char *from, const char *to), (from, to),
      path_fails (AT_FDCWD, to, IO_ALLOCATE))
CALL (int, renameat, (int from_at, const char *from, int at, const char *to),
      (from_at, from, at, to), path_fails (at, to, IO_ALLOCATE))
CALL (int, renameat2, (int from_at, const char *from, int at, const char *to, unsigned flags),
      (from_at, from, at, to, flags), path_fails (at, to, IO_ALLOCATE))
CALL (int, linkat, (int from_at, const char *from, int at, const char *to, int flags),
      (from_at, from, at, to, flags), path_fails (at, to, IO_ALLOCATE))
CALL (int, unlink, (const char *path), (path), path_fails (AT_FDCWD, path, IO_CHANGE))
CALL (int, rmdir, (const char *path), (path), path_fails (AT_FDCWD, path, IO_CHANGE))
CALL (int, unlinkat, (int at, const char *path, int flags), (at, path, flags),
      path_fails (at, path, IO_CHANGE))

CALL (int, fchmod, (int fd, mode_t mode), (fd, mode), fd_fails (fd, IO_CHANGE))
CALL (int, futimens, (int fd, const void *times), (fd, times), fd_fails (fd, IO_CHANGE))
CALL (int, utimensat, (int at, const char *path, const void *times, int flags),
      (at, path, times, flags), path_fails (at, path, IO_CHANGE))
CALL (int, fsetxattr, (int fd, const char *key, const void *value, size_t size, int flags),
      (fd, key, value, size, flags), fd_fails (fd, IO_ALLOCATE))
CALL (int, fremovexattr, (int fd, const char *key), (fd, key), fd_fails (fd, IO_CHANGE))
/* clang-format on */
