/* Opens descriptors for entries and directories, and holds those that may be wanted again. */
#include <errno.h>
#include <string.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"

void
close_kept_file (DirectoryDrive *dir_drive)
{
  os_close (dir_drive->kept.fd);
  dir_drive->kept.fd = -1;
}

/* Returns the path's end, or NULL if it is too long. */
static char *
spell_path (const Entry *entry, char path[PATH_MAX])
{
  const Entry *parent = entry->listing->entry;
  const size_t length = strlen (entry->spelling);
  char *end = parent ? spell_path (parent, path) : path;

  if (!end || (size_t) (end - path) + (parent != NULL) + length >= PATH_MAX)
    return NULL;
  if (parent)
    *end++ = '/';
  memcpy (end, entry->spelling, length + 1);
  return end + length;
}

bool
layer_path (const Entry *entry, char path[PATH_MAX])
{
  memcpy (path, ".", sizeof ".");
  if (!entry || spell_path (entry, path))
    return true;
  errno = ENAMETOOLONG;
  return false;
}

static int
open_past_lease (DirectoryDrive *dir_drive, Layer layer, const char *path, int flags)
{
  unsigned tries = 0;
  int fd;

  do
    fd = beneath_open (dir_drive->drive.fs, &dir_drive->roots[layer], path, flags);
  while (fd < 0 && os_wait_for_lease (&tries));
  return fd;
}

static int
open_in_layer (DirectoryDrive *dir_drive, Layer layer, const Entry *entry, int flags)
{
  char path[PATH_MAX];

  if (!layer_path (entry, path))
    return -1;

  int fd = open_past_lease (dir_drive, layer, path, flags);
  if (fd < 0 && errno == EMFILE && dir_drive->kept.fd >= 0)
    {
      close_kept_file (dir_drive);
      return open_in_layer (dir_drive, layer, entry, flags);
    }
  return fd;
}

int
open_entry_fd (const Entry *entry, int flags)
{
  return open_in_layer (dir_drive_of (entry->listing), layer_of (entry), entry, flags);
}

int
directory_fd (Listing *listing, Layer layer)
{
  DirectoryDrive *dir_drive = dir_drive_of (listing);
  uint64_t epoch = dir_drive->drive.fs->epoch;

  if (!listing->entry)
    return dir_drive->roots[layer].fd;
  if (dir_drive->current[layer].fd < 0 || dir_drive->current[layer].listing_id != listing->id
      || dir_drive->current[layer].epoch != epoch)
    {
      os_close (dir_drive->current[layer].fd);
      dir_drive->current[layer].fd
          = open_in_layer (dir_drive, layer, listing->entry, O_RDONLY | O_DIRECTORY);
      dir_drive->current[layer].listing_id = listing->id;
      dir_drive->current[layer].epoch = epoch;
    }
  if (dir_drive->current[layer].fd < 0 && os_error () == DOS_ERROR_FILE_NOT_FOUND)
    errno = ENOTDIR;
  return dir_drive->current[layer].fd;
}

void
close_directory_fds (DirectoryDrive *dir_drive)
{
  for (Layer layer = TOP; layer < LAYERS_MAX; layer++)
    {
      os_close (dir_drive->current[layer].fd);
      dir_drive->current[layer].fd = -1;
    }
}
