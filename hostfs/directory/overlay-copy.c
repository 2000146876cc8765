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
        dir_drive->has_version_file = true;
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

static void
copy_details (const Original *from, int to)
{
  const struct stat *status = &from->status;
  const struct timespec times[2] = { status->st_atim, status->st_mtim };

  if (from->fd < 0)
    {
      attributes_change (dir_drive_of (from->entry->listing), to, FS_SETTABLE,
                         from->info.attributes & FS_SETTABLE);
      set_file_stamp (to, from->info.stamp);
      return;
    }
  attributes_copy (from->fd, to);
  fchmod (to,
          (status->st_mode & OS_DIRECTORY_MODE) | (S_ISDIR (status->st_mode) ? S_IRWXU : S_IRUSR));
  futimens (to, times);
}

static DosError
copy_directory (const Original *from, int directory)
{
  const char *name = from->entry->spelling;

  if (mkdirat (directory, name, from->fd < 0 ? OS_DIRECTORY_MODE : S_IRWXU) != 0)
    return errno == EEXIST ? DOS_OK : os_error ();

  g_auto (OsFd) to = openat (directory, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (to < 0)
    return os_error ();
  copy_details (from, to);
  return DOS_OK;
}

/* The copy gets its name only when it is whole. If another process copied it first, that copy
 * stays. */
static DosError
copy_file (const Original *from, int directory)
{
  g_autofree char *temporary
      = g_strdup_printf (COPY_PREFIX "%ld-%p-%" G_GINT64_FORMAT, (long) getpid (),
                         (void *) from->entry, g_get_real_time ());
  g_auto (OsFd) to
      = openat (directory, temporary, NEW_FILE, from->fd < 0 ? OS_FILE_MODE : S_IRUSR | S_IWUSR);

  if (to < 0)
    return os_error ();

  DosError error = from->fd < 0 ? lower_copy (from->entry, to) : os_result (os_copy (from->fd, to));
  if (!error)
    {
      copy_details (from, to);
      error = os_result (os_rename_to_new (directory, temporary, directory, from->entry->spelling));
    }
  if (error)
    unlinkat (directory, temporary, 0);
  return error == DOS_ERROR_FILE_EXISTS ? DOS_OK : error;
}

/* Handles that are open on the base file go on with the copy. */
static void
move_handles (Entry *entry, const Info *base)
{
  Fs *fs = entry->listing->drive->fs;
  Store *store;
  Info copy;

  if (file_find (fs, &base->id) && !directory_open (entry, false, &store, &copy))
    file_moved (fs, &base->id, &copy.id, store);
}

DosError
overlay_copy_up (Entry *entry)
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
  error = (from.info.attributes & FS_DIRECTORY ? copy_directory : copy_file) (&from, directory);
  if (error)
    return error;
  entry->layers |= IN_TOP;
  g_clear_pointer (&entry->memo, g_free);
  move_handles (entry, &from.info);
  return DOS_OK;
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
