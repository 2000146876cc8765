/* Makes sure that an OS file has the space for bytes that will be written to it later.
 *
 * A byte has space if its block is not a hole. So the first write to a block is made at once, which
 * works on any system and leaves nothing to give back. Only a file that keeps growing is worth the
 * two calls that reserve space beyond its end and release it. */
#include "hostfs/os/space.h"

#include <glib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "hostfs/os/os.h"

enum
{
  BLOCK_SIZE_MIN = 512,
  BLOCK_SIZE_MAX = 4096, /* a larger st_blksize is only a good size for transfers */
  RUN_WORTH_RESERVING = 32 * 1024,
  RESERVATION_SIZE = 1024 * 1024,
  FREE_SPACE_PARTS = 32 /* of which one may be reserved, since other files may need the rest */
};

uint64_t
space_size_limit (void)
{
  struct rlimit limit;

  return getrlimit (RLIMIT_FSIZE, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY ? UINT64_MAX
                                                                                  : limit.rlim_cur;
}

static void
learn (FileSpace *space, int fd)
{
  struct stat status;

  if (fstat (fd, &status) != 0)
    return;
  space->block_size = (uint32_t) CLAMP (status.st_blksize, BLOCK_SIZE_MIN, BLOCK_SIZE_MAX);
  space->size_limit = space_size_limit ();
  if (space->first_hole < (uint64_t) status.st_size)
    space->first_hole = MAX (space->first_hole, os_find_hole (fd, 0));
}

static uint64_t
block_end (const FileSpace *space, uint64_t end)
{
  return (end + space->block_size - 1) / space->block_size * space->block_size;
}

/* Where the space that `position` is known to have ends; `position` itself if it has none. */
static uint64_t
known_end (const FileSpace *space, uint64_t position)
{
  uint64_t end = MAX (position, block_end (space, space->first_hole));

  if (position >= space->run_start)
    end = MAX (end, MAX (block_end (space, space->run_end), space->reserved_end));
  return end;
}

static bool
ends_at (int fd, uint64_t size)
{
  struct stat status;

  return fstat (fd, &status) == 0 && (uint64_t) status.st_size == size;
}

bool
space_release (FileSpace *space, int fd)
{
  const bool has_any = space->reserved_end > space->run_end;

  if (!space->reserved_end)
    return false;
  space->reserved_end = 0;
  space->run_start = space->run_end - 1;
  /* If another process is adding to the file, that uses the space up. */
  return has_any && ends_at (fd, space->run_end) && ftruncate (fd, (off_t) space->run_end) == 0;
}

static uint64_t
space_to_spare (int fd)
{
  struct statvfs status;

  if (fstatvfs (fd, &status) != 0 || !status.f_blocks) /* some file systems give no size */
    return RESERVATION_SIZE;
  return MIN ((uint64_t) status.f_bavail * status.f_frsize / FREE_SPACE_PARTS, RESERVATION_SIZE);
}

/* Reserves space after the run, if that is long and at the file's end. */
static void
reserve_ahead (FileSpace *space, int fd)
{
  const uint64_t start = space->run_end, run = start - space->run_start;

  if (space->cannot_reserve || run < RUN_WORTH_RESERVING || !ends_at (fd, start))
    return;

  const uint64_t end = MIN (start + space_to_spare (fd), space->size_limit);

  if (end <= start)
    return;
  space->reserved_end = end;
  space->cannot_reserve = os_reserve (fd, start, end - start) != 0;
  if (space->cannot_reserve)
    space_release (space, fd); /* it may have got a part */
}

uint32_t
space_reserve (FileSpace *space, int fd, uint64_t position, uint32_t count)
{
  if (!space->block_size)
    learn (space, fd);
  if (!space->block_size || position >= space->size_limit)
    return 0;
  if (position == space->run_end && known_end (space, position) == position)
    reserve_ahead (space, fd);
  return (uint32_t) MIN (count, MIN (known_end (space, position), space->size_limit) - position);
}

void
space_note_size (FileSpace *space, uint64_t size)
{
  if (size < MAX (space->first_hole, space->run_end))
    *space = (FileSpace){ 0 };
}

void
space_note_write (FileSpace *space, uint64_t position, uint32_t count)
{
  const uint64_t end = position + count;

  if (!count)
    return;
  if (position <= space->first_hole)
    space->first_hole = MAX (space->first_hole, end);
  if (end >= space->run_start && position <= MAX (space->run_end, space->reserved_end))
    {
      space->run_start = MIN (space->run_start, position);
      space->run_end = MAX (space->run_end, end);
    }
  else if (!space->reserved_end || position > space->run_end)
    {
      space->run_start = position;
      space->run_end = end;
    }
}
