/* Finds, fills and makes holes: the parts of a file that have no space. */
#include <errno.h>
#include <glib.h>
#include <unistd.h>

#include "hostfs/os/os.h"

uint64_t
os_find_hole (int fd G_GNUC_UNUSED, uint64_t position)
{
#if OS_HAS_SEEK_HOLE
  const off_t hole = lseek (fd, (off_t) position, SEEK_HOLE);

  if (hole >= 0)
    return (uint64_t) hole;
#endif
  return position;
}

int
os_reserve (int fd G_GNUC_UNUSED, uint64_t position G_GNUC_UNUSED, uint64_t count G_GNUC_UNUSED)
{
#if OS_HAS_FALLOCATE
  return fallocate (fd, FALLOC_FL_KEEP_SIZE, (off_t) position, (off_t) count);
#else
  errno = ENOTSUP;
  return -1;
#endif
}

/* To lseek, what was never written is still a hole. */
void
os_free_unwritten (int fd G_GNUC_UNUSED, uint64_t position G_GNUC_UNUSED,
                   uint64_t count G_GNUC_UNUSED)
{
#if OS_HAS_FALLOCATE && OS_HAS_SEEK_HOLE
  const off_t end = (off_t) (position + count);

  for (off_t hole, data = (off_t) position;
       data < end && (hole = lseek (fd, data, SEEK_HOLE)) >= 0 && hole < end;)
    {
      data = lseek (fd, hole, SEEK_DATA);
      if (data < 0 && errno != ENXIO)
        return;
      data = data < 0 ? end : MIN (data, end);
      if (fallocate (fd, FALLOC_FL_KEEP_SIZE | FALLOC_FL_PUNCH_HOLE, hole, data - hole) != 0)
        return;
    }
#endif
}
