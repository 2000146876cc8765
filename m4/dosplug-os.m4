# DOSPLUG_OS_CHECK(NAME, INCLUDES, STATEMENT): sets OS_HAS_NAME to 1 if the statement links, else 0.
AC_DEFUN([DOSPLUG_OS_CHECK], [
  OS_HAS_$1=0
  AS_IF([test "$enable_os_extensions" != no], [
    AC_CACHE_CHECK([for m4_tolower($1)], [dosplug_cv_os_$1],
      [AC_LINK_IFELSE([AC_LANG_PROGRAM([[#define _GNU_SOURCE
]m4_foreach_w([header], [$2], [[#include <]header[>
]])], [[$3]])], [dosplug_cv_os_$1=yes], [dosplug_cv_os_$1=no])])
    AS_IF([test "$dosplug_cv_os_$1" = yes], [OS_HAS_$1=1])])
  AC_SUBST([OS_HAS_$1])
])

# DOSPLUG_OS: which calls beyond POSIX the system has. Only hostfs/os/ uses them.
AC_DEFUN([DOSPLUG_OS], [
  AC_ARG_ENABLE([os-extensions],
    [AS_HELP_STRING([--disable-os-extensions], [build the library with POSIX calls alone])])
  DOSPLUG_OS_CHECK([OPENAT2], [linux/openat2.h sys/syscall.h unistd.h],
    [return syscall (SYS_openat2, RESOLVE_BENEATH);])
  DOSPLUG_OS_CHECK([O_PATH], [fcntl.h], [return O_PATH;])
  DOSPLUG_OS_CHECK([GETDENTS64], [dirent.h],
    [struct dirent64 found; return getdents64 (0, &found, sizeof found) + DT_REG;])
  DOSPLUG_OS_CHECK([RENAMEAT2], [stdio.h], [return renameat2 (0, "", 0, "", RENAME_NOREPLACE);])
  DOSPLUG_OS_CHECK([SENDFILE], [sys/sendfile.h], [return sendfile (1, 0, 0, 1);])
  DOSPLUG_OS_CHECK([FALLOCATE], [fcntl.h],
    [return fallocate (1, FALLOC_FL_KEEP_SIZE | FALLOC_FL_PUNCH_HOLE, 0, 1);])
  DOSPLUG_OS_CHECK([SEEK_HOLE], [unistd.h], [return SEEK_HOLE + SEEK_DATA;])
  DOSPLUG_OS_CHECK([OFD_LOCKS], [fcntl.h], [return F_OFD_SETLK;])
  DOSPLUG_OS_CHECK([FLOCK], [sys/file.h], [return flock (0, LOCK_EX | LOCK_NB);])
  DOSPLUG_OS_CHECK([XATTR], [errno.h sys/xattr.h], [return fgetxattr (0, "", 0, 0) + ENODATA;])
  DOSPLUG_OS_CHECK([FSTATFS], [linux/magic.h sys/statfs.h],
    [struct statfs status; return fstatfs (0, &status) + F2FS_SUPER_MAGIC;])
  DOSPLUG_OS_CHECK([INOTIFY], [sys/inotify.h], [return inotify_init1 (IN_NONBLOCK);])
  AC_CONFIG_FILES([hostfs/os/config.h])
])
