/* Opens paths so that they cannot leave a drive's root.
 *
 * The kernel does it, with openat2. Where that is missing, the path is opened one component at a
 * time, following no link. Either way may refuse a link that stays inside, such as an absolute one.
 * The path is then resolved by name, and its result opened by the walk that follows no link: a link
 * swapped in meanwhile can make that fail, but cannot make it leave.
 */
#include "hostfs/directory/beneath.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hostfs/instance.h"
#include "hostfs/os/io.h"
#include "hostfs/os/os.h"

bool
beneath_open_root (Root *root, const char *path, bool follow_links)
{
  root->follow_links = follow_links;
  root->path = realpath (path, NULL);
  root->fd = root->path ? open (root->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
  return root->fd >= 0;
}

void
beneath_close_root (Root *root)
{
  os_close (root->fd);
  free (root->path);
}

static int
open_without_links (int directory, const char *path, int flags)
{
  const char *slash = strchr (path, '/');
  struct stat status;

  if (slash)
    {
      g_autofree char *first = g_strndup (path, (size_t) (slash - path));
      g_auto (OsFd) next
          = openat (directory, first, OS_LOOK_ONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
      return next < 0 ? -1 : open_without_links (next, slash + 1, flags);
    }

  int fd = openat (directory, path, flags | O_NOFOLLOW);
  if (fd >= 0 && (flags & OS_LOOK_ONLY) && (fstat (fd, &status) != 0 || S_ISLNK (status.st_mode)))
    {
      close (fd);
      errno = ELOOP;
      return -1;
    }
  return fd;
}

static int
open_resolved (const Root *root, const char *path, int flags)
{
  g_autofree char *whole = g_build_filename (root->path, path, NULL);
  g_autofree char *real = realpath (whole, NULL);
  const char *relative = os_relative_path (root->path, real);

  if (relative)
    return open_without_links (root->fd, *relative ? relative : ".", flags);
  errno = real || errno == EACCES ? EXDEV : errno;
  return -1;
}

int
beneath_open (Fs *fs, const Root *root, const char *path, int flags)
{
  int fd;

  flags |= O_CLOEXEC;
  if (root->follow_links)
    return openat (root->fd, path, flags);

  if (!fs->without_openat2)
    {
      fd = os_open_beneath (root->fd, path, flags);
      if (fd < 0 && (errno == EXDEV || errno == EAGAIN))
        return open_resolved (root, path, flags);
      if (fd >= 0 || (errno != ENOSYS && errno != EPERM)) /* old sandboxes answer EPERM */
        return fd;
      fs->without_openat2 = errno == ENOSYS;
    }

  fd = open_without_links (root->fd, path, flags);
  return fd < 0 && (errno == ELOOP || errno == ENOTDIR) ? open_resolved (root, path, flags) : fd;
}
