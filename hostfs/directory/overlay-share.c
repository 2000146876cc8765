/* Lets runs on one overlay share a file that is in its base, and goes on with the copy that one of
 * them makes of it. */
#include <string.h>

#include "hostfs/directory/overlay-copy.h"
#include "hostfs/files/share.h"
#include "hostfs/instance.h"

/* Moves this run's readers of the base's file to the copy that another run has made. */
static void
follow_copy (const Store *copy)
{
  for (const GList *link = copy->drive->fs->files.head; link; link = link->next)
    {
      File *file = link->data;

      if (file->store->drive == copy->drive
          && file->store->base_locks.start == copy->base_locks.start)
        share_follow_copy (file);
    }
}

DosError
overlay_open_for_locks (Entry *entry, Store **store)
{
  Info info;

  if (layer_of (entry) == TOP)
    return overlay_open_top (entry, false, store, &info);
  *store = directory_store_of (entry, &(KeptFile){ .fd = -1 }, false);
  return DOS_OK;
}

DosError
overlay_open_top (Entry *entry, bool write, Store **store, Info *info)
{
  const DosError error = directory_open (entry, write, store, info);

  if (!error && entry->layers & IN_BASE)
    follow_copy (*store);
  return error;
}

/* Whether the base's file, or a directory above it, has been deleted. The top's file of that name
 * is then not its copy. */
static bool
is_whited_out (int top, const char *path)
{
  for (const char *name = path; *name; name += *name == '/')
    {
      const int start = (int) (name - path), length = (int) strcspn (name, "/");
      g_autofree char *whiteout
          = g_strdup_printf ("%.*s" WHITEOUT "%.*s", start, path, length, name);
      struct stat status;

      if (fstatat (top, whiteout, &status, AT_SYMLINK_NOFOLLOW) == 0)
        return true;
      name += length;
    }
  return false;
}

Store *
overlay_open_copy (const Store *store, FileId *id)
{
  const DirectoryStore *base = (const DirectoryStore *) store;
  const DirectoryDrive *dir_drive = (const DirectoryDrive *) store->drive;
  const Root *top = &dir_drive->roots[TOP];
  const int fd = beneath_open (store->drive->fs, top, base->base_path, O_RDONLY | OS_HARMLESSLY);
  struct stat status;

  if (fd < 0 || fstat (fd, &status) != 0 || !S_ISREG (status.st_mode)
      || is_whited_out (top->fd, base->base_path))
    {
      os_close (fd);
      return NULL;
    }

  DirectoryStore *copy = g_memdup2 (base, sizeof *base);

  *id = (FileId){ .device = status.st_dev, .number = status.st_ino };
  copy->store.fd = fd;
  copy->store.is_in_base = false;
  copy->store.users = 1;
  copy->store.link = NULL;
  copy->lower = NULL;
  copy->base_path = NULL;
  copy->file
      = (KeptFile){ .fd = fd,
                    .info = { .id = *id, .attributes = attributes_read (dir_drive, fd, &status) } };
  return &copy->store;
}
