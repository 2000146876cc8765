/* Implements the backend for a drive that is an OS directory. An overlay uses it for its top. */
#include <errno.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"
#include "hostfs/names/name-rules.h"

void
directory_spell (Entry *draft)
{
  const Codepage *codepage = draft->listing->drive->fs->codepage;
  char text[NAME_TEXT_SIZE];

  draft->layers = IN_TOP;
  if (draft->spelling)
    return;
  name_to_text (draft->name, text);

  /* Use the drive's letter case, unless another entry has that spelling: of two files that differed
   * only in case, the one that got an alias may still be there. */
  g_autofree char *lower = name_to_lower_utf8 (codepage, text);
  g_autofree char *upper = codepage_to_utf8 (codepage, text);
  bool use_upper
      = dir_drive_of (draft->listing)->upper_case || draft->listing->drive->fs->keeps_case
            ? !listing_find_spelling (draft->listing, upper)
            : listing_find_spelling (draft->listing, lower) != NULL;
  draft->spelling = g_strdup (use_upper ? upper : lower);
}

/* When a name is being created, ENOENT means that its directory is missing. */
static DosError
creation_error (void)
{
  return errno == ENOENT ? DOS_ERROR_PATH_NOT_FOUND : os_error ();
}

static DosError
create (Entry *draft, uint8_t attributes, FsStamp stamp, Store **store, Info *info)
{
  DirectoryDrive *dir_drive = dir_drive_of (draft->listing);
  int directory = directory_fd (draft->listing, TOP), fd = -1;

  directory_spell (draft);
  if (directory >= 0 && store)
    fd = openat (directory, draft->spelling, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, OS_FILE_MODE);
  else if (directory >= 0 && mkdirat (directory, draft->spelling, OS_DIRECTORY_MODE) == 0)
    fd = openat (directory, draft->spelling, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (fd < 0)
    return creation_error ();

  DosError error = store && attributes != FS_ARCHIVE
                       ? attributes_change (dir_drive, fd, FS_SETTABLE, attributes)
                       : DOS_OK;
  if (!error && stamp != FS_STAMP_NOW)
    error = set_file_stamp (fd, stamp);
  draft->is_file = store != NULL;
  if (!error && store)
    return directory_store_new (draft, fd, true, store, info);
  os_close (fd);
  if (error)
    unlinkat (directory, draft->spelling, store ? 0 : AT_REMOVEDIR);
  return error;
}

static DosError
remove_entry (Entry *entry, const Info *info)
{
  DirectoryDrive *dir_drive = dir_drive_of (entry->listing);
  int directory = directory_fd (entry->listing, TOP);

  if (directory < 0)
    return os_error ();
  if (unlinkat (directory, entry->spelling, info->attributes & FS_DIRECTORY ? AT_REMOVEDIR : 0)
      != 0)
    return errno == ENOTDIR || errno == EEXIST ? DOS_ERROR_ACCESS_DENIED : os_error ();
  attributes_forget (dir_drive, &info->id);
  close_kept_file (dir_drive); /* so that the space is free at once */
  return DOS_OK;
}

static DosError
rename_entry (Entry *entry, const Info *info G_GNUC_UNUSED, Entry *draft)
{
  int lent = directory_fd (entry->listing, TOP);
  g_auto (OsFd) from = lent < 0 ? -1 : fcntl (lent, F_DUPFD_CLOEXEC, 0);
  int to = from < 0 ? -1 : directory_fd (draft->listing, TOP);

  directory_spell (draft);
  if (to >= 0 && os_rename_to_new (from, entry->spelling, to, draft->spelling) == 0)
    return DOS_OK;
  return errno == EXDEV ? DOS_ERROR_NOT_SAME_DEVICE : os_error ();
}

static DosError
set_attributes (Entry *entry, uint8_t attributes)
{
  g_auto (OsFd) fd = open_entry_fd (entry, O_RDONLY | OS_HARMLESSLY);

  return fd < 0 ? os_error ()
                : attributes_change (dir_drive_of (entry->listing), fd, FS_SETTABLE, attributes);
}

static DosError
set_stamp (Entry *entry, FsStamp stamp)
{
  g_auto (OsFd) fd = open_entry_fd (entry, O_RDONLY | OS_HARMLESSLY);
  struct stat status;
  Info info;
  DosError error = fd < 0 ? os_error () : directory_describe_fd (entry, fd, &status, &info);

  return error ? error : set_file_stamp (fd, stamp);
}

DosError
directory_volume (FsDrive *drive, FsVolume *volume)
{
  const DirectoryDrive *dir_drive = (DirectoryDrive *) drive;
  struct statvfs status;

  if (fstatvfs (dir_drive->roots[TOP].fd, &status) != 0)
    return DOS_ERROR_NOT_READY;
  volume->total_bytes = (uint64_t) status.f_blocks * status.f_frsize;
  volume->free_bytes = (uint64_t) status.f_bavail * status.f_frsize;
  volume_set_fat16_geometry (volume, UINT32_MAX);
  volume->serial = dir_drive->serial;
  memcpy (volume->label, dir_drive->boot_label, FS_NAME_SIZE);
  return DOS_OK;
}

DosError
directory_set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE])
{
  DirectoryDrive *dir_drive = (DirectoryDrive *) drive;

  dir_drive->serial = serial;
  memcpy (dir_drive->boot_label, label, FS_NAME_SIZE);
  return DOS_OK;
}

void
directory_tick (FsDrive *drive)
{
  close_kept_file ((DirectoryDrive *) drive);
  close_directory_fds ((DirectoryDrive *) drive);
}

void
directory_unmount (FsDrive *drive)
{
  DirectoryDrive *dir_drive = (DirectoryDrive *) drive;

  directory_tick (drive);
  for (Layer layer = TOP; layer < dir_drive->layers; layer++)
    beneath_close_root (&dir_drive->roots[layer]);
  os_close (dir_drive->watcher);
  g_hash_table_unref (dir_drive->watches);
  g_clear_pointer (&dir_drive->unstored_attributes, g_hash_table_unref);
  g_free (dir_drive);
}

const Backend directory_backend = {
  .refresh = directory_refresh,
  .forget = directory_forget,
  .describe = directory_describe,
  .open = directory_open,
  .create = create,
  .remove = remove_entry,
  .rename = rename_entry,
  .set_attributes = set_attributes,
  .set_stamp = set_stamp,
  .volume = directory_volume,
  .set_serial = directory_set_serial,
  .unmount = directory_unmount,
  .tick = directory_tick,
  .open_for_locks = directory_open_for_locks,
};

FsDrive *
layered_drive_new (const Backend *backend, bool is_overlay, const DriveOptions *options,
                   const char *top, const char *base, GError **error)
{
  const char *paths[LAYERS_MAX] = { top, base };
  DirectoryDrive *dir_drive = g_new (DirectoryDrive, 1);

  *dir_drive = (DirectoryDrive){ .drive = { .backend = backend, .stale_entries_fail = !is_overlay },
                                 .is_overlay = is_overlay,
                                 .upper_case = options->upper_case,
                                 .current = { { .fd = -1 }, { .fd = -1 } },
                                 .kept.fd = -1,
                                 .watcher = -1,
                                 .watches = g_hash_table_new (NULL, NULL) };
  memcpy (dir_drive->boot_label, options->has_label ? options->label : "NO NAME    ", FS_NAME_SIZE);
  while (dir_drive->layers < LAYERS_MAX && paths[dir_drive->layers])
    {
      unsigned layer = dir_drive->layers++;

      if (!beneath_open_root (&dir_drive->roots[layer], paths[layer], options->follow_links))
        {
          refuse_from_errno (error, paths[layer]);
          directory_unmount (&dir_drive->drive);
          return NULL;
        }
      dir_drive->drive.real_paths[layer] = dir_drive->roots[layer].path;
      dir_drive->serial = g_str_hash (dir_drive->roots[layer].path);
    }
  return &dir_drive->drive;
}

FsDrive *
directory_drive_new (const DriveOptions *options, GError **error)
{
  return layered_drive_new (&directory_backend, false, options, options->path, NULL, error);
}
