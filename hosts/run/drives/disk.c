/* Puts one disk in a drive. An archive is opened by its module; the library opens the rest. */
#include "hosts/run/drives/disk.h"

#include "hosts/run/drives/archive/archive-drive.h"
#include "hosts/run/locate.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum
{
  DISC_SIGNATURE_OFFSET = 16 * 2048 + 1
};

typedef enum
{
  DISK_PLAIN, /* for the library itself */
  DISK_ZIP,
  DISK_ISO
} DiskKind;

static gboolean
has_signature (int fd, off_t offset, const char *signature)
{
  char found[sizeof "CD001"] = "";

  return pread (fd, found, strlen (signature), offset) > 0 && strcmp (found, signature) == 0;
}

/* By its contents; a ZIP archive with a program before it, by its name. */
static DiskKind
kind_of (const char *path)
{
  const int fd
      = g_file_test (path, G_FILE_TEST_IS_REGULAR) ? open (path, O_RDONLY | O_CLOEXEC) : -1;
  g_autofree char *lower = g_ascii_strdown (path, -1);
  DiskKind kind = DISK_PLAIN;

  if (fd < 0)
    return kind;
  if (has_signature (fd, 0, "PK\3\4") || g_str_has_suffix (lower, ".zip"))
    kind = DISK_ZIP;
  else if (has_signature (fd, DISC_SIGNATURE_OFFSET, "CD001"))
    kind = DISK_ISO;
  close (fd);
  return kind;
}

static void
warn (void *session, const char *line)
{
  status_print (((Session *) session)->error_fd, line);
}

/* The module stays loaded for good. */
static gboolean
open_archive (ArchiveDrive *drive, GError **error)
{
  g_autofree char *path = locate (INSTALL_PKGLIB, "hosts/run/drives/archive/.libs/archive.so");
  void *module = path ? dlopen (path, RTLD_NOW) : NULL;
  ArchiveDriveOpen entry = module ? (ArchiveDriveOpen) dlsym (module, ARCHIVE_DRIVE_OPEN) : NULL;

  if (entry)
    return entry (drive, error);
  return status_set (error, STATUS_FAILED, "%s",
                     path ? dlerror () : "this dosplug was built without libarchive");
}

static gboolean
insert_archive (Session *session, const DriveOption *disk, const char *options)
{
  const DosplugDriveApi *drives = session->api->extension (DOSPLUG_DRIVE);
  g_autoptr (GString) all = g_string_new (options);
  g_autoptr (GError) error = NULL;
  ArchiveDrive drive = { .path = disk->path,
                         .is_disc = kind_of (disk->path) == DISK_ISO,
                         .is_overlaid = drive_option_value (disk, "overlay") != NULL,
                         .warn = warn,
                         .context = session };

  if (!open_archive (&drive, &error))
    return session_fail (session, STATUS_FAILED, "drive %c: %s: not a usable %s: %s", disk->letter,
                         disk->path, drive.is_disc ? "ISO image" : "ZIP archive", error->message);
  g_string_prepend_c (all, ',');
  if (*drive.label) /* before the user's own, which wins */
    g_string_prepend (g_string_prepend (all, drive.label), "label=");
  if (drive.is_disc && !drive.is_overlaid)
    g_string_append (all, ",cdrom");
  if (session_check (session,
                     drives->insert_files (session->dos, disk->letter, &drive.files, all->str)))
    return TRUE;
  drive.files.release (drive.files.context);
  return FALSE;
}

gboolean
disk_is_archive (const char *path)
{
  return kind_of (path) != DISK_PLAIN;
}

gboolean
disk_insert (Session *session, const DriveOption *disk)
{
  const DosplugDriveApi *drives = session->api->extension (DOSPLUG_DRIVE);
  g_autofree char *options = drive_option_list (disk);

  if (disk_is_archive (disk->path))
    return insert_archive (session, disk, options);
  return session_check (session,
                        drives->insert_path (session->dos, disk->letter, disk->path, options));
}
