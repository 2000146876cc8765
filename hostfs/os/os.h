/* Wraps every system call of the library that POSIX lacks. Where configure does not find one, or
 * with
 * --disable-os-extensions, the function falls back as its comment says. Failure is -1 and errno. */
#ifndef HOSTFS_OS_OS_H
#define HOSTFS_OS_OS_H

#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#include "hostfs/os/config.h"

/* ---- files.c ---- */

/* Opens a file only to look at it or through it, which needs no permission to read it. */
#if OS_HAS_O_PATH
#define OS_LOOK_ONLY O_PATH
#else
#define OS_LOOK_ONLY O_RDONLY
#endif

/* Should a FIFO or a terminal be swapped in for a file, opening it neither waits nor takes it. */
#define OS_HARMLESSLY (O_NONBLOCK | O_NOCTTY)

/* As openat, but EXDEV for a path that leaves the directory. The fallback is ENOSYS. */
int os_open_beneath (int directory, const char *path, int flags);

/* Calls `visit` for each name in a directory but "." and "..". `is_file` is true only for a plain
 * file, and may be false for one. */
typedef void (*OsNameVisitor) (const char *name, bool is_file, void *context);
int os_list (int directory, OsNameVisitor visit, void *context);

/* As renameat, but EEXIST rather than replace anything. The fallback looks first. */
int os_rename_to_new (int from_directory, const char *from, int to_directory, const char *to);

/* Copies the rest of one file to another. */
int os_copy (int from, int to);

/* The process's umask, which POSIX cannot read without changing it. The fallback is 022. */
mode_t os_umask (void);

/* Whether the file system is one on which the kernel sees every change. The fallback is false. */
bool os_is_local (int fd);
/* Whether it is one on which a directory's ctime follows its names. The fallback is true. */
bool os_dates_directories (int fd);

/* ---- holes.c: the parts of a file that have no space ---- */

/* Where the first hole from `position` on is, or the file's end. The fallback is `position`. */
uint64_t os_find_hole (int fd, uint64_t position);
/* Allocates a range, and leaves the file's size as it is. The fallback is ENOTSUP. */
int os_reserve (int fd, uint64_t position, uint64_t count);
/* Frees what was allocated in a range and never written. The fallback does nothing. */
void os_free_unwritten (int fd, uint64_t position, uint64_t count);

/* ---- attributes.c: extended attributes. The fallback is ENOTSUP. ---- */

ssize_t os_get_attribute (int fd, const char *key, void *value, size_t size);
/* Follows no link. `*is_old_kernel` starts as false, and remembers that there is no quick way. */
ssize_t os_get_attribute_at (int directory, const char *name, const char *key, void *value,
                             size_t size, bool *is_old_kernel);
int os_set_attribute (int fd, const char *key, const void *value, size_t size);
/* It is no failure if there is none. */
int os_remove_attribute (int fd, const char *key);

/* ---- locks.c ---- */

/* As fcntl's F_SETLK and F_GETLK, for locks that belong to one opening of a file. In the fallback
 * they belong to the process, and go when it closes any descriptor of the file. */
int os_set_lock (int fd, struct flock *lock);
int os_get_lock (int fd, struct flock *lock);
/* Locks a whole file until it is closed. False only if someone else's lock is in the way. */
bool os_lock_file (int fd, bool is_exclusive);

/* ---- watcher.c: reports of changes in directories. The fallback is ENOSYS. ---- */

typedef enum
{
  OS_FILE_CHANGED, /* its contents, dates or attributes */
  OS_NAME_CHANGED, /* it has come or gone */
  OS_WATCH_ENDED,
  OS_CHANGES_LOST /* for any watch */
} OsChange;

/* A descriptor, to be closed with close. */
int os_watcher_new (void);
/* A positive number for the watch; the same one if the directory is watched already. */
int os_watch (int watcher, int directory);
void os_unwatch (int watcher, int watch);
/* Calls `visit` for each change since the last call. It does not wait. */
typedef void (*OsChangeVisitor) (int watch, OsChange change, const char *name, void *context);
void os_watcher_read (int watcher, OsChangeVisitor visit, void *context);

#endif
