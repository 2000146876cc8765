/* Reads and writes OS files, answering in DOS's error codes. */
#include "hostfs/os/io.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum
{
  LEASE_TRIES = 200
};

DosError
os_error (void)
{
  switch (errno)
    {
    case ENOENT:
    case ELOOP:
    case EXDEV: /* the last two: a link that leads nowhere, or out */
      return DOS_ERROR_FILE_NOT_FOUND;
    case ENOTDIR:
    case ENAMETOOLONG:
      return DOS_ERROR_PATH_NOT_FOUND;
    case EMFILE:
    case ENFILE:
      return DOS_ERROR_TOO_MANY_OPEN_FILES;
    case ENOMEM:
      return DOS_ERROR_NOT_ENOUGH_MEMORY;
    case EEXIST:
      return DOS_ERROR_FILE_EXISTS;
    case EWOULDBLOCK: /* a lease */
      return DOS_ERROR_SHARING_VIOLATION;
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
      return DOS_ERROR_DISK_FULL;
    case EIO:
    case ESTALE:
      return DOS_ERROR_GENERAL_FAILURE;
    default:
      return DOS_ERROR_ACCESS_DENIED;
    }
}

DosError
os_result (long result)
{
  return result < 0 ? os_error () : DOS_OK;
}

DosError
os_read (int fd, uint64_t position, void *data, uint32_t count, uint32_t *done)
{
  for (*done = 0; *done < count;)
    {
      ssize_t part = pread (fd, (char *) data + *done, count - *done, (off_t) (position + *done));

      if (part == 0)
        break;
      if (part > 0)
        *done += (uint32_t) part;
      else if (errno != EINTR)
        return DOS_ERROR_READ_FAULT;
    }
  return DOS_OK;
}

DosError
os_write (int fd, uint64_t position, const void *data, uint32_t count, uint32_t *done)
{
  for (*done = 0; *done < count;)
    {
      ssize_t part
          = pwrite (fd, (const char *) data + *done, count - *done, (off_t) (position + *done));

      if (part > 0)
        *done += (uint32_t) part;
      else if (part == 0 || os_error () == DOS_ERROR_DISK_FULL)
        return DOS_ERROR_DISK_FULL;
      else if (errno != EINTR)
        return DOS_ERROR_WRITE_FAULT;
    }
  return DOS_OK;
}

bool
os_wait_for_lease (unsigned *tries)
{
  if (errno != EWOULDBLOCK || ++*tries > LEASE_TRIES)
    return false;
  g_usleep (G_USEC_PER_SEC / LEASE_TRIES);
  return true;
}

void
os_close (int fd)
{
  int number = errno;

  if (fd >= 0)
    close (fd);
  errno = number;
}

const char *
os_relative_path (const char *top, const char *path)
{
  if (!top || !path || !g_str_has_prefix (path, top))
    return NULL;

  const char *rest = path + strlen (top);
  if (*rest == '/')
    return rest + 1;
  return !*rest || strcmp (top, "/") == 0 ? rest : NULL;
}
