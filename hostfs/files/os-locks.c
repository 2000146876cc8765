/* Lays a file's open modes and locks out as the OS's locks.
 *
 * A DOS lock is a lock on the same bytes of the file, and an open mode is a shared lock on one byte
 * far beyond any DOS file.
 *
 * A file in an overlay's base cannot hold them: it may be no OS file, other overlays use it too,
 * and a writer has a copy in its place. So its readers lock a range of the overlay's top directory,
 * which is chosen by the file's path, and those who have the copy open look there as well.
 */
#include "hostfs/files/os-locks.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "hostfs/os/os.h"

#define FILE_MODES_OFFSET ((int64_t) 1 << 40)
#define BASE_MODES_OFFSET ((int64_t) 1 << 32)

enum
{
  BASE_AREA_BITS = 33,
  BASE_AREA_COUNT = (1 << 30) - 2,
  DIGITS_USED = 15
};

LockArea
os_locks_for_base (int top, const char *path)
{
  g_autofree char *digest = g_compute_checksum_for_string (G_CHECKSUM_MD5, path, -1);

  digest[DIGITS_USED] = '\0';
  return (LockArea){ top, (strtoll (digest, NULL, 16) % BASE_AREA_COUNT + 1) << BASE_AREA_BITS };
}

static LockArea
own_area (const Store *store)
{
  return store->is_in_base ? store->base_locks : (LockArea){ store->fd, 0 };
}

static bool
is_copy_of_base (const Store *store)
{
  return store->base_locks.start && !store->is_in_base;
}

static int64_t
modes_start (LockArea area)
{
  return area.start ? area.start + BASE_MODES_OFFSET : FILE_MODES_OFFSET;
}

/* False only if someone else's lock is in the way. */
static bool
set_lock (int fd, short type, int64_t start, int64_t length)
{
  struct flock lock = { .l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = length };

  return fd < 0 || os_set_lock (fd, &lock) == 0 || (errno != EAGAIN && errno != EACCES);
}

/* Finds one of the locks that are in the way of such a lock. */
static bool
find_lock (int fd, short type, int64_t start, int64_t length, struct flock *lock)
{
  *lock = (struct flock){ .l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = length };
  return fd >= 0 && os_get_lock (fd, lock) == 0 && lock->l_type != F_UNLCK;
}

/* ---- Modes ---- */

static bool
set_modes (LockArea area, short type, Modes modes)
{
  for (unsigned left = modes; left; left &= left - 1)
    if (!set_lock (area.fd, type, modes_start (area) + __builtin_ctz (left), 1))
      return false;
  return true;
}

bool
os_locks_show_modes (const Store *store, Modes modes)
{
  return set_modes (own_area (store), F_RDLCK, modes);
}

void
os_locks_hide_modes (const Store *store, Modes modes)
{
  set_modes (own_area (store), F_UNLCK, modes);
}

/* The modes that others have, from number `first` to before `end`. The OS names one lock at a
 * time, so the search goes on at both sides of it. */
static unsigned
find_modes (LockArea area, int64_t first, int64_t end)
{
  const int64_t start = modes_start (area);
  struct flock lock;

  if (first == end || !find_lock (area.fd, F_WRLCK, start + first, end - first, &lock))
    return 0;
  /* A Unix program's read lock on a whole file covers the modes' bytes, but is not a mode. */
  if (lock.l_start < start && lock.l_type == F_RDLCK)
    return 0;

  const int64_t from = CLAMP (lock.l_start - start, first, end - 1);
  const int64_t to = lock.l_len ? CLAMP (lock.l_start - start + lock.l_len, from + 1, end) : end;

  return find_modes (area, first, from) | ((1U << to) - (1U << from)) | find_modes (area, to, end);
}

Modes
os_locks_modes_of_others (const Store *store)
{
  return (Modes) (find_modes (own_area (store), 0, MODE_COUNT)
                  | (is_copy_of_base (store) ? find_modes (store->base_locks, 0, MODE_COUNT) : 0));
}

/* ---- Bytes ---- */

bool
os_locks_take (const Store *store, bool is_exclusive, uint32_t position, uint32_t count)
{
  const LockArea area = own_area (store);

  return set_lock (area.fd, is_exclusive ? F_WRLCK : F_RDLCK, area.start + position, count);
}

bool
os_locks_are_in_way (const Store *store, bool is_exclusive, uint32_t position, uint32_t count)
{
  const LockArea own = own_area (store), base = store->base_locks;
  const short type = is_exclusive ? F_WRLCK : F_RDLCK;
  struct flock lock;

  return find_lock (own.fd, type, own.start + position, count, &lock)
         || (is_copy_of_base (store)
             && find_lock (base.fd, type, base.start + position, count, &lock));
}

void
os_locks_release (const Store *store, uint64_t position, uint64_t count)
{
  const LockArea area = own_area (store);

  set_lock (area.fd, F_UNLCK, area.start + (int64_t) position, (int64_t) count);
}

void
os_locks_release_all (const Store *store)
{
  const LockArea area = own_area (store);

  set_lock (area.fd, F_UNLCK, area.start, modes_start (area) + MODE_COUNT - area.start);
}

void
os_locks_take_each (const Store *store, bool is_exclusive, const GArray *locks)
{
  for (guint i = 0; locks && i < locks->len; i++)
    {
      const Lock *lock = &g_array_index (locks, Lock, i);

      if (lock->count)
        os_locks_take (store, is_exclusive, lock->position, lock->count);
    }
}

/* Both stores hold them for a moment, so that no other run gets in between. They are then taken
 * once more, since the former store's locks were in the way of exclusive ones. */
void
os_locks_move (const Store *from, const Store *to, Modes modes, const GArray *locks)
{
  os_locks_show_modes (to, modes);
  os_locks_take_each (to, false, locks);
  os_locks_release_all (from);
  os_locks_show_modes (to, modes);
  os_locks_take_each (to, modes & MODES_WRITING, locks);
}
