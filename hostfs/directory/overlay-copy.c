/* Copies what is about to change from an overlay's base to its top, and writes whiteouts. */
#include "hostfs/directory/overlay-copy.h"

#include <errno.h>
#include <unistd.h>

#include "hostfs/files/file.h"

enum
{
  NEW_FILE = O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC
};

DosError
overlay_prepare_directory (Listing *listing)
{
  DirectoryDrive *dir_drive = dir_drive_of (listing);

  if (listing->entry)
    return overlay_copy_up (listing->entry);
  if (!dir_drive->has_version_file)
    {
      g_auto (OsFd) fd = openat (dir_drive->roots[TOP].fd, VERSION_FILE, NEW_FILE, OS_FILE_MODE);
      uint32_t done;

      if (fd >= 0 && os_write (fd, 0, VERSION_TEXT "\n", sizeof VERSION_TEXT, &done))
        unlinkat (dir_drive->roots[TOP].fd, VERSION_FILE, 0);
      else
        dir_drive->has_version_file = fd >= 0 || errno == EEXIST;
    }
  return DOS_OK;
}

DosError
overlay_describe (Entry *entry, Info *info)
{
  return is_in_lower (entry) ? lower_describe (entry, info) : directory_describe (entry, info);
}

/* What is being copied up. */
typedef struct
{
  Entry *entry;
  Info info;
  int fd; /* -1 if it is on the lower drive */
  struct stat status;
} Original;

/* Lets through the failures of the disk. Others mean that the top cannot keep such a detail. */
static DosError
disk_failure (DosError error)
{
  return error == DOS_ERROR_DISK_FULL || error == DOS_ERROR_GENERAL_FAILURE ? error : DOS_OK;
}

static DosError
copy_details (const Original *from, int to)
{
  const struct stat *status = &from->status;
  const struct timespec times[2] = { status->st_atim, status->st_mtim };
  DosError error;

  if (from->fd < 0)
    {
      error = disk_failure (attributes_change (dir_drive_of (from->entry->listing), to, FS_SETTABLE,
                                               from->info.attributes & FS_SETTABLE));
      return error ? error : disk_failure (set_file_stamp (to, from->info.stamp));
    }

  const mode_t own = S_ISDIR (status->st_mode) ? S_IRWXU : S_IRUSR;
  error = disk_failure (attributes_copy (from->fd, to));
  if (!error)
    error = disk_failure (os_result (fchmod (to, (status->st_mode & OS_DIRECTORY_MODE) | own)));
  return error ? error : disk_failure (os_result (futimens (to, times)));
}

static DosError
copy_contents (const Original *from, int to)
{
  return from->fd < 0 ? lower_copy (from->entry, to) : os_result (os_copy (from->fd, to));
}

/* Returns a descriptor of a new, empty file or directory. */
static int
make_empty (const Original *from, int directory, const char *name)
{
  if (!(from->info.attributes & FS_DIRECTORY))
    return openat (directory, name, NEW_FILE, from->fd < 0 ? OS_FILE_MODE : S_IRUSR | S_IWUSR);
  if (mkdirat (directory, name, from->fd < 0 ? OS_DIRECTORY_MODE : S_IRWXU) != 0)
    return -1;
  return openat (directory, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

/* The copy hides the base's entry, so it gets its name only when it is whole and on the disk. If
 * another process copied it first, that copy stays. */
static DosError
copy (const Original *from, int directory, bool with_contents)
{
  const bool is_directory = from->info.attributes & FS_DIRECTORY;
  const bool has_contents = with_contents && !is_directory;
  g_autofree char *temporary
      = g_strdup_printf (COPY_PREFIX "%ld-%p-%" G_GINT64_FORMAT, (long) getpid (),
                         (void *) from->entry, g_get_real_time ());
  g_auto (OsFd) to = make_empty (from, directory, temporary);
  DosError error = to < 0 ? os_error () : has_contents ? copy_contents (from, to) : DOS_OK;

  if (!error)
    error = copy_details (from, to);
  if (!error && has_contents)
    error = disk_failure (os_result (fsync (to)));
  if (!error)
    error = os_result (os_rename_to_new (directory, temporary, directory, from->entry->spelling));
  if (error)
    unlinkat (directory, temporary, is_directory ? AT_REMOVEDIR : 0);
  return error == DOS_ERROR_FILE_EXISTS ? DOS_OK : error;
}

/* Handles that are open on the base file go on with the copy. */
static void
move_handles (Entry *entry, const Info *base)
{
  Fs *fs = entry->listing->drive->fs;
  Store *store;
  Info info;

  if (file_find (fs, &base->id) && !directory_open (entry, false, &store, &info))
    file_moved (fs, &base->id, &info.id, store);
}

static DosError
copy_up (Entry *entry, bool with_contents)
{
  if (entry->layers & IN_TOP)
    return DOS_OK;

  g_auto (OsFd) fd = is_in_lower (entry) ? -1 : open_entry_fd (entry, O_RDONLY | OS_HARMLESSLY);
  Original from = { .entry = entry, .fd = fd };
  DosError error = is_in_lower (entry) ? lower_describe (entry, &from.info)
                   : fd < 0            ? os_error ()
                            : directory_describe_fd (entry, fd, &from.status, &from.info);

  if (!error)
    error = from.info.size > UINT32_MAX ? DOS_ERROR_ACCESS_DENIED
                                        : overlay_prepare_directory (entry->listing);
  if (error)
    return error;

  int directory = directory_fd (entry->listing, TOP);
  if (directory < 0)
    return os_error ();
  error = copy (&from, directory, with_contents);
  if (error)
    return error;
  entry->layers |= IN_TOP;
  g_clear_pointer (&entry->memo, g_free);
  move_handles (entry, &from.info);
  return DOS_OK;
}

DosError
overlay_copy_up (Entry *entry)
{
  return copy_up (entry, true);
}

DosError
overlay_copy_up_empty (Entry *entry)
{
  return copy_up (entry, false);
}

bool
overlay_is_link (Entry *entry)
{
  struct stat status;

  return !is_in_lower (entry)
         && fstatat (directory_fd (entry->listing, layer_of (entry)), entry->spelling, &status,
                     AT_SYMLINK_NOFOLLOW)
                == 0
         && S_ISLNK (status.st_mode);
}

DosError
overlay_copy_up_tree (Entry *entry, const Info *info)
{
  if (!(info->attributes & FS_DIRECTORY) || !(entry->layers & IN_BASE))
    return overlay_copy_up (entry);
  if (overlay_is_link (entry)) /* it might lead round in a circle */
    return DOS_ERROR_ACCESS_DENIED;

  Listing *listing = listing_of_directory (entry);
  DosError error = listing_refresh (listing);
  if (!error)
    error = overlay_copy_up (entry);
  for (guint i = 0; !error && i < listing->entries->len; i++)
    {
      Entry *inner = listing->entries->pdata[i];
      Info inner_info;

      error = inner ? overlay_describe (inner, &inner_info) : DOS_ERROR_FILE_NOT_FOUND;
      if (!error)
        error = overlay_copy_up_tree (inner, &inner_info);
      else if (error == DOS_ERROR_FILE_NOT_FOUND)
        error = DOS_OK;
    }
  return error;
}

DosError
overlay_white_out (Entry *entry)
{
  if (!(entry->layers & IN_BASE))
    return DOS_OK;

  DosError error = overlay_prepare_directory (entry->listing);
  if (error)
    return error;

  g_autofree char *name = g_strconcat (WHITEOUT, entry->spelling, NULL);
  int directory = directory_fd (entry->listing, TOP);
  g_auto (OsFd) fd = directory < 0 ? -1 : openat (directory, name, NEW_FILE, OS_FILE_MODE);
  if (fd < 0 && errno != EEXIST)
    return errno == ENAMETOOLONG ? DOS_ERROR_ACCESS_DENIED : os_error ();
  entry->layers &= (uint8_t) ~IN_BASE;
  return DOS_OK;
}
