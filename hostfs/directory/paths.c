/* From an entry or a folder to a descriptor, and the descriptors that a drive keeps at hand. */
#include <errno.h>
#include <string.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"

enum
{
  LEASE_STEP_MICROSECONDS = 5000,
  LEASE_STEPS = 60 * G_USEC_PER_SEC / LEASE_STEP_MICROSECONDS
};

void
host_drop_kept_file (HostDrive *host)
{
  host_close (host->kept.fd);
  host->kept.fd = -1;
}

/* Returns the path's end, or NULL if it is too long. */
static char *
spell_path (const Entry *entry, char path[PATH_MAX])
{
  const Entry *parent = entry->folder->entry;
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
host_path (const Entry *entry, char path[PATH_MAX])
{
  memcpy (path, ".", sizeof ".");
  if (!entry || spell_path (entry, path))
    return true;
  errno = ENAMETOOLONG;
  return false;
}

/* An open that does not wait has asked the holder of a lease, such as a file server, to give it up.
 * The kernel takes it away after 45 seconds at the latest. */
static int
open_past_lease (HostDrive *host, Layer layer, const char *path, int flags)
{
  int fd = beneath_open (host->drive.fs, &host->roots[layer], path, flags);

  for (unsigned step = 0; fd < 0 && errno == EWOULDBLOCK && step < LEASE_STEPS; step++)
    {
      g_usleep (LEASE_STEP_MICROSECONDS);
      fd = beneath_open (host->drive.fs, &host->roots[layer], path, flags);
    }
  return fd;
}

static int
open_in_layer (HostDrive *host, Layer layer, const Entry *entry, int flags)
{
  char path[PATH_MAX];

  if (!host_path (entry, path))
    return -1;

  int fd = open_past_lease (host, layer, path, flags);
  if (fd < 0 && errno == EMFILE && host->kept.fd >= 0)
    {
      host_drop_kept_file (host);
      return open_in_layer (host, layer, entry, flags);
    }
  return fd;
}

int
host_open_entry (const Entry *entry, int flags)
{
  return open_in_layer (host_of (entry->folder), host_layer_of (entry), entry, flags);
}

int
host_directory (Folder *folder, Layer layer)
{
  HostDrive *host = host_of (folder);
  uint64_t epoch = host->drive.fs->epoch;

  if (!folder->entry)
    return host->roots[layer].fd;
  if (host->current[layer].fd < 0 || host->current[layer].folder != folder->id
      || host->current[layer].epoch != epoch)
    {
      host_close (host->current[layer].fd);
      host->current[layer].fd = open_in_layer (host, layer, folder->entry, O_RDONLY | O_DIRECTORY);
      host->current[layer].folder = folder->id;
      host->current[layer].epoch = epoch;
    }
  if (host->current[layer].fd < 0 && host_error () == DOS_ERROR_FILE_NOT_FOUND)
    errno = ENOTDIR;
  return host->current[layer].fd;
}

void
host_close_directories (HostDrive *host)
{
  for (Layer layer = TOP; layer < LAYERS_MAX; layer++)
    {
      host_close (host->current[layer].fd);
      host->current[layer].fd = -1;
    }
}
