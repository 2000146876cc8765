/* Interposes the C library's file functions that the local drives of the DOSBoxes call. Some forks
 * use C's streams and some descriptors, and each may be built with large files or without. */
#undef _FILE_OFFSET_BITS /* so that a plain name here is the plain function */
#undef _TIME_BITS
#undef _FORTIFY_SOURCE

#include "hosts/dosbox/adapter/files.h"

#include "hosts/dosbox/adapter/adapter.h"
#include "hosts/dosbox/adapter/command.h"
#include "hosts/dosbox/adapter/interpose.h"
#include "hosts/dosbox/adapter/own-drives.h"
#include "hosts/dosbox/adapter/own-streams.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved

static GSList *protected_directories;

void
files_protect (const char *directory)
{
  protected_directories
      = g_slist_prepend (protected_directories, g_strconcat (directory, "/", NULL));
}

/* If so, it sets errno. */
static gboolean
is_protected (const char *path)
{
  for (const GSList *item = protected_directories; item; item = item->next)
    if (g_str_has_prefix (path, item->data))
      {
        errno = EROFS;
        return TRUE;
      }
  return FALSE;
}

/* ---- Opening ---- */

enum
{
  OPEN_IS_REAL = -1,
  OPEN_IS_REFUSED = -2
};

/* One of those two, or the handle whose stream the path names. */
static int
judge_open (const char *path, gboolean writes)
{
  const char *name = this_fork && path ? strrchr (path, '/') : NULL;
  const char *extension
      = name && g_str_has_prefix (name + 1, COMMAND_PROBE) ? name + 1 + strlen (COMMAND_PROBE) : "";

  /* On a read-only drive, Staging would open an output for reading and say nothing. */
  if (g_ascii_isdigit (*extension))
    return writes || *extension == '0' ? *extension - '0' : OPEN_IS_REFUSED;
  if (name && writes && is_protected (path))
    return OPEN_IS_REFUSED;
  if (*extension)
    own_drives_note_open (path, writes);
  return OPEN_IS_REAL;
}

static FILE *
open_file (FILE *(*real) (const char *, const char *), const char *path, const char *mode)
{
  int verdict = judge_open (path, strpbrk (mode, "wa+") != NULL);

  if (verdict == OPEN_IS_REAL)
    return real (path, mode);
  return verdict == OPEN_IS_REFUSED ? NULL : own_streams_open (verdict);
}

static int
open_descriptor (int (*real) (const char *, int, ...), const char *path, int flags, va_list rest)
{
  int verdict = judge_open (path, (flags & (O_ACCMODE | O_CREAT | O_TRUNC)) != O_RDONLY);
  gboolean has_mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;

  if (verdict == OPEN_IS_REAL)
    return real (path, flags, has_mode ? va_arg (rest, mode_t) : 0);
  return verdict == OPEN_IS_REFUSED ? -1 : own_streams_open_descriptor (verdict);
}

/* Each of these has a twin for large files. A truncation is how DOSBox writes no bytes; our streams
 * are also the files that have no descriptor. */
#define INTERPOSE_WITH_SUFFIX(suffix, Offset)                                                      \
  INTERPOSER FILE *fopen##suffix (const char *path, const char *mode)                              \
  {                                                                                                \
    FIND_REAL (fopen##suffix);                                                                     \
    return open_file (real, path, mode);                                                           \
  }                                                                                                \
  INTERPOSER int open##suffix (const char *path, int flags, ...)                                   \
  {                                                                                                \
    va_list rest;                                                                                  \
    int fd;                                                                                        \
    FIND_REAL (open##suffix);                                                                      \
    va_start (rest, flags);                                                                        \
    fd = open_descriptor (real, path, flags, rest);                                                \
    va_end (rest);                                                                                 \
    return fd;                                                                                     \
  }                                                                                                \
  INTERPOSER int __open##suffix##_2 (const char *path, int flags); /* NOLINT: a fortified open */  \
  int __open##suffix##_2 (const char *path, int flags) { return open##suffix (path, flags, 0); }   \
  INTERPOSER int creat##suffix (const char *path, mode_t mode)                                     \
  {                                                                                                \
    return open##suffix (path, O_WRONLY | O_CREAT | O_TRUNC, mode);                                \
  }                                                                                                \
  INTERPOSER Offset lseek##suffix (int fd, Offset offset, int origin)                              \
  {                                                                                                \
    FIND_REAL (lseek##suffix);                                                                     \
    own_drives_note_seek (NULL, fd);                                                               \
    return own_streams_has (fd) ? (Offset) own_streams_seek (fd, offset, origin)                   \
                                : real (fd, offset, origin);                                       \
  }                                                                                                \
  INTERPOSER int ftruncate##suffix (int fd, Offset length)                                         \
  {                                                                                                \
    FIND_REAL (ftruncate##suffix);                                                                 \
    if (fd >= 0 && !own_streams_has (fd))                                                          \
      return real (fd, length);                                                                    \
    own_streams_write_nothing ();                                                                  \
    return 0;                                                                                      \
  }

INTERPOSE_WITH_SUFFIX (, off_t)
#ifdef __GLIBC__ /* musl has no twins */
INTERPOSE_WITH_SUFFIX (64, off64_t)
#endif

INTERPOSER FILE *
fdopen (int fd, const char *mode)
{
  FIND_REAL (fdopen);

  return own_streams_has (fd) ? own_streams_reopen (fd) : real (fd, mode);
}

/* DOSBox Staging reads only settings that have a canonical path, and ours have no name. */
INTERPOSER char *
realpath (const char *path, char *resolved)
{
  char *result;
  FIND_REAL (realpath);

  result = real (path, resolved);
  if (result || errno != ENOENT || !g_str_has_prefix (path, "/proc/self/fd/")
      || access (path, F_OK) != 0)
    return result;
  return resolved ? memcpy (resolved, path, strlen (path) + 1) : strdup (path);
}

/* ---- Open files ---- */

INTERPOSER ssize_t
read (int fd, void *data, size_t size)
{
  FIND_REAL (read);

  return own_streams_has (fd) ? own_streams_read (fd, data, size) : real (fd, data, size);
}

INTERPOSER ssize_t
write (int fd, const void *data, size_t size)
{
  FIND_REAL (write);

  return own_streams_has (fd) ? own_streams_write (fd, data, size) : real (fd, data, size);
}

INTERPOSER int
fseek (FILE *file, long offset, int origin)
{
  FIND_REAL (fseek);

  own_drives_note_seek (file, -1);
  return real (file, offset, origin);
}

/* ---- Names ---- */

INTERPOSER int
unlink (const char *path)
{
  return is_protected (path) ? -1 : unlinkat (AT_FDCWD, path, 0);
}

INTERPOSER int
remove (const char *path)
{
  FIND_REAL (remove);

  return is_protected (path) ? -1 : real (path);
}

INTERPOSER int
rmdir (const char *path)
{
  return is_protected (path) ? -1 : unlinkat (AT_FDCWD, path, AT_REMOVEDIR);
}

INTERPOSER int
chmod (const char *path, mode_t mode)
{
  return is_protected (path) ? -1 : fchmodat (AT_FDCWD, path, mode, 0);
}

INTERPOSER int
rename (const char *from, const char *to)
{
  return is_protected (from) || is_protected (to) ? -1 : renameat (AT_FDCWD, from, AT_FDCWD, to);
}

/* Of all the calls that the forks make for their drives, only this is the same in each. */
INTERPOSER int
mkdir (const char *path, mode_t mode)
{
  if (!adapter_on_mkdir (path))
    return is_protected (path) ? -1 : mkdirat (AT_FDCWD, path, mode);
  errno = EEXIST;
  return -1;
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
