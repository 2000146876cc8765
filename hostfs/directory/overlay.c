/* A drive that shows a base and keeps all changes in a directory, the top.
 *
 * What is to change is first copied to the top, and then changed as on a directory drive. What is
 * removed from the base gets a whiteout. docs/drives.md gives the format.
 */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "hostfs/directory/layers.h"
#include "hostfs/files/file.h"
#include "hostfs/instance.h"
#include "hostfs/names/walk.h"

/* No base name that starts with WHITEOUT is shown, so these hide nothing. */
#define VERSION_FILE WHITEOUT WHITEOUT "dosplug"
#define COPY_PREFIX WHITEOUT WHITEOUT "copy-"
#define VERSION_TEXT "dosplug overlay 1"

enum
{
  NEW_FILE = O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC
};

static DosError copy_up (Entry *entry);

/* Makes sure that a folder has a directory in the top. */
static DosError
prepare (Listing *listing)
{
  DirectoryDrive *dir_drive = dir_drive_of (listing);

  if (listing->entry)
    return copy_up (listing->entry);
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

static DosError
describe (Entry *entry, Info *info)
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

/* The copy gets its name only when it is whole. If another process was quicker, its copy stands. */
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

static DosError
copy_up (Entry *entry)
{
  if (entry->layers & IN_TOP)
    return DOS_OK;

  g_auto (OsFd) fd = is_in_lower (entry) ? -1 : open_entry_fd (entry, O_RDONLY | OS_HARMLESSLY);
  Original from = { .entry = entry, .fd = fd };
  DosError error = is_in_lower (entry) ? lower_describe (entry, &from.info)
                   : fd < 0            ? os_error ()
                            : directory_describe_fd (entry, fd, &from.status, &from.info);

  if (!error)
    error = from.info.size > UINT32_MAX ? DOS_ERROR_ACCESS_DENIED : prepare (entry->listing);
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

static bool
is_link (Entry *entry)
{
  struct stat status;

  return !is_in_lower (entry)
         && fstatat (directory_fd (entry->listing, layer_of (entry)), entry->spelling, &status,
                     AT_SYMLINK_NOFOLLOW)
                == 0
         && S_ISLNK (status.st_mode);
}

/* A directory cannot move in the base, so all that is in it is copied. */
static DosError
copy_up_tree (Entry *entry, const Info *info)
{
  if (!(info->attributes & FS_DIRECTORY) || !(entry->layers & IN_BASE))
    return copy_up (entry);
  if (is_link (entry)) /* it might lead round in a circle */
    return DOS_ERROR_ACCESS_DENIED;

  Listing *listing = listing_of_directory (entry);
  DosError error = listing_refresh (listing);
  if (!error)
    error = copy_up (entry);
  for (guint i = 0; !error && i < listing->entries->len; i++)
    {
      Entry *inner = listing->entries->pdata[i];
      Info inner_info;

      error = inner ? describe (inner, &inner_info) : DOS_ERROR_FILE_NOT_FOUND;
      if (!error)
        error = copy_up_tree (inner, &inner_info);
      else if (error == DOS_ERROR_FILE_NOT_FOUND)
        error = DOS_OK;
    }
  return error;
}

static DosError
white_out (Entry *entry)
{
  if (!(entry->layers & IN_BASE))
    return DOS_OK;

  DosError error = prepare (entry->listing);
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

static DosError
prepare_draft (Entry *draft)
{
  directory_spell (draft);
  return g_str_has_prefix (draft->spelling, WHITEOUT) ? DOS_ERROR_ACCESS_DENIED
                                                      : prepare (draft->listing);
}

/* ---- The backend ---- */

static DosError
open_entry (Entry *entry, bool write, Store **store, Info *info)
{
  DosError error = DOS_OK;

  if (write && layer_of (entry) == BASE)
    {
      error = describe (entry, info);
      if (!error)
        error = info->attributes & FS_READ_ONLY ? DOS_ERROR_ACCESS_DENIED : copy_up (entry);
    }
  if (error)
    return error;
  return is_in_lower (entry) ? directory_open_lower (entry, store, info)
                             : directory_open (entry, write, store, info);
}

static DosError
create (Entry *draft, uint8_t attributes, FsStamp stamp, Store **store, Info *info)
{
  DosError error = prepare_draft (draft);

  return error ? error : directory_backend.create (draft, attributes, stamp, store, info);
}

static void
remove_whiteout (const char *name, bool is_file G_GNUC_UNUSED, void *directory)
{
  if (g_str_has_prefix (name, WHITEOUT))
    unlinkat (*(int *) directory, name, 0);
}

/* The whiteout comes first, so that the base's file never shows again. */
static DosError
remove_entry (Entry *entry, const Info *info)
{
  bool is_directory = info->attributes & FS_DIRECTORY;

  if (is_directory && is_link (entry))
    return DOS_ERROR_ACCESS_DENIED;

  DosError error = white_out (entry);
  if (error || !(entry->layers & IN_TOP))
    return error;
  if (is_directory)
    {
      int directory = directory_fd (entry->child, TOP);
      error = directory < 0 ? os_error () : directory_list (directory, remove_whiteout, &directory);
    }
  return error ? error : directory_backend.remove (entry, info);
}

static DosError
rename_entry (Entry *entry, const Info *info, Entry *draft)
{
  DosError error = prepare_draft (draft);

  if (!error)
    error = copy_up_tree (entry, info);
  if (!error)
    error = white_out (entry);
  return error ? error : directory_backend.rename (entry, info, draft);
}

static DosError
set_attributes (Entry *entry, uint8_t attributes)
{
  DosError error = copy_up (entry);

  return error ? error : directory_backend.set_attributes (entry, attributes);
}

static DosError
set_stamp (Entry *entry, FsStamp stamp)
{
  DosError error = copy_up (entry);

  return error ? error : directory_backend.set_stamp (entry, stamp);
}

/* ---- Mounting ---- */

/* As realpath, for a directory that may not be there yet. */
static char *
resolve (const char *path)
{
  char *real = realpath (path, NULL);

  if (real || errno != ENOENT || strcmp (path, ".") == 0)
    return real;

  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *real_parent = resolve (parent);
  if (real_parent && g_str_has_suffix (path, "/")) /* then `parent` is the path without it */
    return g_steal_pointer (&real_parent);
  return real_parent ? g_canonicalize_filename (name, real_parent) : NULL;
}

static bool
check_top (const char *top, const char *base_path, const DriveOptions *options, GError **error)
{
  g_autofree char *base = base_path ? realpath (base_path, NULL) : NULL;

  if (!top)
    return refuse_from_errno (error, options->overlay);
  if (os_relative_path (base, top) || os_relative_path (top, base))
    return refuse (error, options->overlay,
                   "an overlay and its base cannot lie one inside the other");
  if (!options->read_only && g_mkdir_with_parents (top, OS_DIRECTORY_MODE) != 0)
    return refuse_from_errno (error, options->overlay);

  g_autofree char *file = g_build_filename (top, VERSION_FILE, NULL);
  g_autofree char *version = NULL;
  if (g_file_test (file, G_FILE_TEST_IS_REGULAR) && g_file_get_contents (file, &version, NULL, NULL)
      && *g_strstrip (version) && strcmp (version, VERSION_TEXT) != 0)
    return refuse (error, options->overlay,
                   "unknown overlay format: " VERSION_FILE " does not say '" VERSION_TEXT "'");
  return true;
}

FsDrive *
overlay_drive_new (const DriveOptions *options, bool on_drive, GError **error)
{
  static const Backend backend = {
    .refresh = directory_refresh,
    .forget = directory_forget,
    .describe = describe,
    .open = open_entry,
    .create = create,
    .remove = remove_entry,
    .rename = rename_entry,
    .set_attributes = set_attributes,
    .set_stamp = set_stamp,
    .volume = directory_volume,
    .set_serial = directory_set_serial,
    .unmount = directory_unmount,
    .tick = directory_tick,
  };
  const char *base = on_drive ? NULL : options->path;
  g_autofree char *top = resolve (options->overlay);
  DirectoryDrive *dir_drive = check_top (top, base, options, error)
                                  ? layered_drive_new (options, top, base, error)
                                  : NULL;

  if (!dir_drive)
    return NULL;
  dir_drive->drive.backend = &backend;
  dir_drive->drive.stale_entries_fail = false;
  dir_drive->is_overlay = true;
  return &dir_drive->drive;
}
