/* Shows a run's open modes and locks to other runs, and reads theirs, as the OS's locks.
 *
 * A run is an instance of the library, in this process or another. It holds all its locks on a file
 * through one store, so they never block one another, and they vanish with it. On a store that no
 * other run can reach, or a file system without locks, nothing is ever in the way. */
#ifndef HOSTFS_FILES_OS_LOCKS_H
#define HOSTFS_FILES_OS_LOCKS_H

#include "hostfs/backend.h"

/* A set of open modes. The order of its bits is format: every release must agree on it. */
typedef uint16_t Modes;

enum
{
  ACCESS_KINDS = FS_ACCESS_BOTH + 1,
  MODE_COUNT = (FS_DENY_NONE + 1) * ACCESS_KINDS
};

#define MODE(sharing, access) (1U << ((sharing) *ACCESS_KINDS + (access)))
#define MODES_WITH_SHARING(sharing) (7U << ((sharing) *ACCESS_KINDS))
#define MODES_WITH_ACCESS(access) (011111U << (access))
#define MODES_ALL ((1U << MODE_COUNT) - 1)
#define MODES_WRITING (MODES_WITH_ACCESS (FS_ACCESS_WRITE) | MODES_WITH_ACCESS (FS_ACCESS_BOTH))
#define MODES_READING (MODES_WITH_ACCESS (FS_ACCESS_READ) | MODES_WITH_ACCESS (FS_ACCESS_BOTH))
#define MODES_DENYING_WRITE (MODES_WITH_SHARING (FS_DENY_ALL) | MODES_WITH_SHARING (FS_DENY_WRITE))
#define MODES_DENYING_READ (MODES_WITH_SHARING (FS_DENY_ALL) | MODES_WITH_SHARING (FS_DENY_READ))

/* Whether other runs can reach the file. */
static inline bool
has_os_locks (const Store *store)
{
  return store->fd >= 0 || store->base_locks.start;
}

/* Where an overlay whose top is the directory `top` keeps the locks of its base's file `path`. */
LockArea os_locks_for_base (int top, const char *path);

/* False if a Unix program's lock is in the way. */
bool os_locks_show_modes (const Store *store, Modes modes);
void os_locks_hide_modes (const Store *store, Modes modes);
Modes os_locks_modes_of_others (const Store *store);

/* A run that may write the file takes and tests exclusive locks. Those of two runs that only read
 * it are shared. `count` is at least 1. */
bool os_locks_take (const Store *store, bool is_exclusive, uint32_t position, uint32_t count);
bool os_locks_are_in_way (const Store *store, bool is_exclusive, uint32_t position, uint32_t count);
void os_locks_release (const Store *store, uint64_t position, uint64_t count);

typedef struct
{
  const FsHandle *owner;
  uint16_t process;
  uint32_t position, count;
} Lock;

/* `locks` is an array of Lock, or NULL. */
void os_locks_take_each (const Store *store, bool is_exclusive, const GArray *locks);
/* Moves a file's modes and locks from the store that it had to the one that it has now. */
void os_locks_move (const Store *from, const Store *to, Modes modes, const GArray *locks);

/* Drops the modes too. */
void os_locks_release_all (const Store *store);

#endif
