/* Opens, lists, renames and copies OS files, and tells kinds of file system apart. */
#include <dirent.h>
#include <errno.h>
#include <glib.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "hostfs/os/os.h"

#if OS_HAS_OPENAT2
#include <linux/openat2.h>
#include <sys/syscall.h>
#endif
#if OS_HAS_SENDFILE
#include <sys/sendfile.h>
#endif
#if OS_HAS_FSTATFS
#include <linux/magic.h>
#include <sys/statfs.h>
#endif

enum
{
  BUFFER_SIZE = 32 * 1024,
  SEND_STEP = 1 << 30,
  ZFS_MAGIC = 0x2FC12FC1
};

int
os_open_beneath (int directory G_GNUC_UNUSED, const char *path G_GNUC_UNUSED,
                 int flags G_GNUC_UNUSED)
{
#if OS_HAS_OPENAT2
  struct open_how how
      = { .flags = (unsigned) flags, .resolve = RESOLVE_BENEATH | RESOLVE_NO_MAGICLINKS };

  return (int) syscall (SYS_openat2, directory, path, &how, sizeof how);
#else
  errno = ENOSYS;
  return -1;
#endif
}

static bool
is_dots (const char *name)
{
  return strcmp (name, ".") == 0 || strcmp (name, "..") == 0;
}

#if OS_HAS_GETDENTS64
int
os_list (int directory, OsNameVisitor visit, void *context)
{
  g_autofree void *buffer = g_malloc (BUFFER_SIZE);
  ssize_t length = lseek (directory, 0, SEEK_SET) < 0 ? -1 : 0;

  while (length >= 0 && (length = getdents64 (directory, buffer, BUFFER_SIZE)) > 0)
    for (const char *next = buffer; next < (const char *) buffer + length;)
      {
        const struct dirent64 *found = (const void *) next;

        if (!is_dots (found->d_name))
          visit (found->d_name, found->d_type == DT_REG, context);
        next += found->d_reclen;
      }
  return (int) length;
}
#else
int
os_list (int directory, OsNameVisitor visit, void *context)
{
  int fd = openat (directory, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  DIR *stream = fd < 0 ? NULL : fdopendir (fd);

  while (stream)
    {
      errno = 0;
      const struct dirent *found = readdir (stream);
      if (!found)
        break;
      if (!is_dots (found->d_name))
        visit (found->d_name, false, context);
    }

  int failure = errno;
  if (stream)
    closedir (stream);
  else if (fd >= 0)
    close (fd);
  errno = failure;
  return failure ? -1 : 0;
}
#endif

int
os_rename_to_new (int from_directory, const char *from, int to_directory, const char *to)
{
  struct stat status;

#if OS_HAS_RENAMEAT2
  int result = renameat2 (from_directory, from, to_directory, to, RENAME_NOREPLACE);
  if (result == 0 || (errno != EINVAL && errno != ENOSYS)) /* some file systems lack the flag */
    return result;
#endif
  if (fstatat (to_directory, to, &status, AT_SYMLINK_NOFOLLOW) != 0)
    return renameat (from_directory, from, to_directory, to);
  errno = EEXIST;
  return -1;
}

/* Returns the number of bytes copied, which is 0 at the end. */
static ssize_t
copy_some (int from, int to)
{
#if OS_HAS_SENDFILE
  return sendfile (to, from, NULL, SEND_STEP);
#else
  char buffer[BUFFER_SIZE];
  ssize_t length = read (from, buffer, sizeof buffer);

  for (ssize_t done = 0; done < length;)
    {
      ssize_t part = write (to, buffer + done, (size_t) (length - done));

      if (part < 0 && errno != EINTR)
        return -1;
      done += MAX (part, 0);
    }
  return length;
#endif
}

int
os_copy (int from, int to)
{
  ssize_t result;

  do
    result = copy_some (from, to);
  while (result > 0 || (result < 0 && errno == EINTR));
  return (int) result;
}

#if OS_HAS_FSTATFS
static bool
is_of_kind (int fd, const uint32_t *kinds, size_t count)
{
  struct statfs status;

  if (fstatfs (fd, &status) != 0)
    return false;
  for (size_t i = 0; i < count; i++)
    if ((uint32_t) status.f_type == kinds[i])
      return true;
  return false;
}

bool
os_is_local (int fd)
{
  static const uint32_t kinds[]
      = { EXT4_SUPER_MAGIC, XFS_SUPER_MAGIC,       BTRFS_SUPER_MAGIC, F2FS_SUPER_MAGIC,
          TMPFS_MAGIC,      OVERLAYFS_SUPER_MAGIC, ZFS_MAGIC };

  return is_of_kind (fd, kinds, G_N_ELEMENTS (kinds));
}

/* FAT, exFAT, FUSE, SMB and the shared folders of virtual machines are among those that may not. */
bool
os_dates_directories (int fd)
{
  static const uint32_t kinds[] = { NFS_SUPER_MAGIC,      RAMFS_MAGIC,    REISERFS_SUPER_MAGIC,
                                    ECRYPTFS_SUPER_MAGIC, SQUASHFS_MAGIC, ISOFS_SUPER_MAGIC };

  return os_is_local (fd) || is_of_kind (fd, kinds, G_N_ELEMENTS (kinds));
}
#else
bool
os_is_local (int fd G_GNUC_UNUSED)
{
  return false;
}

bool
os_dates_directories (int fd G_GNUC_UNUSED)
{
  return true;
}
#endif

mode_t
os_umask (void)
{
  static const char label[] = "\nUmask:";
  g_autofree char *status = NULL;
  const char *line = g_file_get_contents ("/proc/self/status", &status, NULL, NULL)
                         ? strstr (status, label)
                         : NULL;

  return line ? (mode_t) g_ascii_strtoull (line + strlen (label), NULL, 8) : S_IWGRP | S_IWOTH;
}
