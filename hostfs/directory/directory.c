/* A drive that is a host directory. An overlay uses these calls for its top layer. */
#include <errno.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "hostfs/directory/layers.h"
#include "hostfs/instance.h"
#include "hostfs/names/names.h"

void
directory_spell (Entry *draft)
{
  const Codepage *codepage = draft->folder->drive->fs->codepage;
  char text[NAME_TEXT_SIZE];

  draft->place = IN_TOP;
  if (draft->spelling)
    return;
  name_format (draft->name, text);

  /* The preferred spelling may belong to a twin that has outlived the name's first owner. */
  g_autofree char *lower = name_to_lower_utf8 (codepage, text);
  g_autofree char *upper = codepage_to_utf8 (codepage, text);
  bool use_upper = host_of (draft->folder)->upper_case || draft->folder->drive->fs->keeps_case
                       ? !folder_find_spelling (draft->folder, upper)
                       : folder_find_spelling (draft->folder, lower) != NULL;
  draft->spelling = g_strdup (use_upper ? upper : lower);
}

/* The name is not there to be found, so it is the directory that is missing. */
static DosError
creation_error (void)
{
  return errno == ENOENT ? DOS_ERROR_PATH_NOT_FOUND : host_error ();
}

static DosError
create (Entry *draft, uint8_t attributes, FsStamp stamp, Store **store, Info *info)
{
  HostDrive *host = host_of (draft->folder);
  int directory = host_directory (draft->folder, TOP), fd = -1;

  directory_spell (draft);
  if (directory >= 0 && store)
    fd = openat (directory, draft->spelling, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, HOST_FILE_MODE);
  else if (directory >= 0 && mkdirat (directory, draft->spelling, HOST_DIRECTORY_MODE) == 0)
    fd = openat (directory, draft->spelling, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  if (fd < 0)
    return creation_error ();

  DosError error = store && attributes != FS_ARCHIVE
                       ? host_change_attributes (host, fd, FS_SETTABLE, attributes)
                       : DOS_OK;
  if (!error && stamp != FS_STAMP_NOW)
    error = host_set_stamp (fd, stamp);
  draft->is_file = store != NULL;
  if (!error && store)
    return host_store_new (draft, fd, true, store, info);
  host_close (fd);
  if (error)
    unlinkat (directory, draft->spelling, store ? 0 : AT_REMOVEDIR);
  return error;
}

static DosError
remove_entry (Entry *entry, const Info *info)
{
  HostDrive *host = host_of (entry->folder);
  int directory = host_directory (entry->folder, TOP);

  if (directory < 0)
    return host_error ();
  if (unlinkat (directory, entry->spelling, info->attributes & FS_DIRECTORY ? AT_REMOVEDIR : 0)
      != 0)
    return errno == ENOTDIR || errno == EEXIST ? DOS_ERROR_ACCESS_DENIED : host_error ();
  host_forget_attributes (host, &info->id);
  host_drop_kept_file (host); /* so that the space is free at once */
  return DOS_OK;
}

static DosError
rename_entry (Entry *entry, const Info *info G_GNUC_UNUSED, Entry *draft)
{
  int lent = host_directory (entry->folder, TOP);
  g_auto (HostFd) from = lent < 0 ? -1 : fcntl (lent, F_DUPFD_CLOEXEC, 0);
  int to = from < 0 ? -1 : host_directory (draft->folder, TOP);

  directory_spell (draft);
  if (to >= 0 && os_rename_to_new (from, entry->spelling, to, draft->spelling) == 0)
    return DOS_OK;
  return errno == EXDEV ? DOS_ERROR_NOT_SAME_DEVICE : host_error ();
}

static DosError
set_attributes (Entry *entry, uint8_t attributes)
{
  g_auto (HostFd) fd = host_open_entry (entry, O_RDONLY | OS_HARMLESSLY);

  return fd < 0 ? host_error ()
                : host_change_attributes (host_of (entry->folder), fd, FS_SETTABLE, attributes);
}

static DosError
set_stamp (Entry *entry, FsStamp stamp)
{
  g_auto (HostFd) fd = host_open_entry (entry, O_RDONLY | OS_HARMLESSLY);
  struct stat status;
  Info info;
  DosError error = fd < 0 ? host_error () : host_describe_open (entry, fd, &status, &info);

  return error ? error : host_set_stamp (fd, stamp);
}

DosError
directory_volume (FsDrive *drive, FsVolume *volume)
{
  const HostDrive *host = (HostDrive *) drive;
  struct statvfs status;

  if (fstatvfs (host->roots[TOP].fd, &status) != 0)
    return DOS_ERROR_NOT_READY;
  volume->total_bytes = (uint64_t) status.f_blocks * status.f_frsize;
  volume->free_bytes = (uint64_t) status.f_bavail * status.f_frsize;
  volume_pose_as_fat16 (volume, UINT32_MAX);
  volume->serial = host->serial;
  memcpy (volume->label, host->boot_label, FS_NAME_SIZE);
  return DOS_OK;
}

DosError
directory_set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE])
{
  HostDrive *host = (HostDrive *) drive;

  host->serial = serial;
  memcpy (host->boot_label, label, FS_NAME_SIZE);
  return DOS_OK;
}

void
directory_tick (FsDrive *drive)
{
  host_drop_kept_file ((HostDrive *) drive);
  host_close_directories ((HostDrive *) drive);
}

void
directory_unmount (FsDrive *drive)
{
  HostDrive *host = (HostDrive *) drive;

  directory_tick (drive);
  for (Layer layer = TOP; layer < host->layers; layer++)
    beneath_close_root (&host->roots[layer]);
  host_close (host->watcher);
  g_hash_table_unref (host->watches);
  g_clear_pointer (&host->unstored_attributes, g_hash_table_unref);
  g_free (host);
}

const Backend directory_backend = {
  .refresh = host_refresh,
  .forget = host_forget,
  .describe = host_describe,
  .open = host_open,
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

HostDrive *
host_drive_new (const DriveOptions *options, const char *top, const char *base, GError **error)
{
  const char *paths[LAYERS_MAX] = { top, base };
  HostDrive *host = g_new (HostDrive, 1);

  *host = (HostDrive){ .drive = { .backend = &directory_backend, .entries_hold = true },
                       .upper_case = options->upper_case,
                       .current = { { .fd = -1 }, { .fd = -1 } },
                       .kept.fd = -1,
                       .watcher = -1,
                       .watches = g_hash_table_new (NULL, NULL) };
  memcpy (host->boot_label, options->has_label ? options->label : "NO NAME    ", FS_NAME_SIZE);
  while (host->layers < LAYERS_MAX && paths[host->layers])
    {
      unsigned layer = host->layers++;

      if (!beneath_open_root (&host->roots[layer], paths[layer], options->follow_links))
        {
          refuse_from_errno (error, paths[layer]);
          directory_unmount (&host->drive);
          return NULL;
        }
      host->drive.real_paths[layer] = host->roots[layer].path;
      host->serial = g_str_hash (host->roots[layer].path);
    }
  return host;
}

FsDrive *
directory_drive_new (const DriveOptions *options, GError **error)
{
  return (FsDrive *) host_drive_new (options, options->path, NULL, error);
}
