/* Reads and writes extended attributes. */
#include <errno.h>
#include <glib.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "hostfs/os/os.h"

#if OS_HAS_XATTR
#include <sys/syscall.h>
#include <sys/xattr.h>

/* Linux 6.13 and later; the number is the same on these architectures. */
#if !defined SYS_getxattrat && defined __linux__                                                   \
    && (defined __x86_64__ || defined __aarch64__ || defined __riscv)
#define SYS_getxattrat 464
#endif

ssize_t
os_get_attribute (int fd, const char *key, void *value, size_t size)
{
  return fgetxattr (fd, key, value, size);
}

ssize_t
os_get_attribute_at (int directory, const char *name, const char *key, void *value, size_t size,
                     bool *is_old_kernel G_GNUC_UNUSED)
{
#ifdef SYS_getxattrat
  struct
  {
    uint64_t value;
    uint32_t size, flags;
  } arguments = { (uintptr_t) value, (uint32_t) size, 0 };

  if (!*is_old_kernel)
    {
      ssize_t result = syscall (SYS_getxattrat, directory, name, AT_SYMLINK_NOFOLLOW, key,
                                &arguments, sizeof arguments);

      *is_old_kernel = result < 0 && (errno == ENOSYS || errno == EPERM);
      if (!*is_old_kernel)
        return result;
    }
#endif
  /* Try by way of /proc before opening the file, which would break another process's lease. */
  char path[sizeof "/proc/self/fd/-2147483648/" + NAME_MAX];
  (void) snprintf (path, sizeof path, "/proc/self/fd/%d/%s", directory, name);

  ssize_t length = lgetxattr (path, key, value, size);
  if (length >= 0 || errno != ENOENT)
    return length;

  int fd = openat (directory, name, O_RDONLY | O_NOFOLLOW | OS_HARMLESSLY | O_CLOEXEC);
  if (fd < 0)
    return -1;
  length = fgetxattr (fd, key, value, size);
  close (fd);
  return length;
}

int
os_set_attribute (int fd, const char *key, const void *value, size_t size)
{
  return fsetxattr (fd, key, value, size, 0);
}

int
os_remove_attribute (int fd, const char *key)
{
  return fremovexattr (fd, key) == 0 || errno == ENODATA || errno == ENOTSUP ? 0 : -1;
}

#else

static int
unsupported (void)
{
  errno = ENOTSUP;
  return -1;
}

ssize_t
os_get_attribute (int fd G_GNUC_UNUSED, const char *key G_GNUC_UNUSED, void *value G_GNUC_UNUSED,
                  size_t size G_GNUC_UNUSED)
{
  return unsupported ();
}

ssize_t
os_get_attribute_at (int directory G_GNUC_UNUSED, const char *name G_GNUC_UNUSED,
                     const char *key G_GNUC_UNUSED, void *value G_GNUC_UNUSED,
                     size_t size G_GNUC_UNUSED, bool *is_old_kernel G_GNUC_UNUSED)
{
  return unsupported ();
}

int
os_set_attribute (int fd G_GNUC_UNUSED, const char *key G_GNUC_UNUSED,
                  const void *value G_GNUC_UNUSED, size_t size G_GNUC_UNUSED)
{
  return unsupported ();
}

int
os_remove_attribute (int fd G_GNUC_UNUSED, const char *key G_GNUC_UNUSED)
{
  return 0;
}

#endif
