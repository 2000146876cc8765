/* Archives and sets of disks, by way of the library's drive extension. */
#include "hosts/run/drives/disk-sets.h"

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

typedef struct
{
  char letter;
  GStrv paths;
  char *options;
  guint current;
} DiskSet;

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

static gboolean
check (Session *session, DosplugStatus status)
{
  return status == DOSPLUG_OK
         || session_fail (session, STATUS_FAILED, "%s", session->api->message (session->dos));
}

/* ---- Archives ---- */

static void
warn (void *session, const char *line)
{
  status_print (((Session *) session)->error_fd, line);
}

/* The module stays loaded for good. */
static gboolean
open_archive (ArchiveDrive *drive, GError **error)
{
  g_autofree char *path = locate (PLACE_PKGLIB, "hosts/run/drives/archive/.libs/archive.so");
  void *module = path ? dlopen (path, RTLD_NOW) : NULL;
  ArchiveDriveOpen entry = module ? (ArchiveDriveOpen) dlsym (module, ARCHIVE_DRIVE_OPEN) : NULL;

  if (entry)
    return entry (drive, error);
  return status_set (error, STATUS_FAILED, "%s",
                     path ? dlerror () : "this dosplug was built without libarchive");
}

static gboolean
insert_archive (Session *session, char letter, const char *path, const char *options)
{
  const DosplugDriveApi *drives = session->api->extension (DOSPLUG_DRIVE);
  g_autoptr (GString) all = g_string_new (options);
  g_autoptr (GError) error = NULL;
  ArchiveDrive drive
      = { .path = path,
          .is_disc = kind_of (path) == DISK_ISO,
          .is_overlaid = strstr (g_string_prepend_c (all, ',')->str, ",overlay=") != NULL,
          .warn = warn,
          .context = session };

  if (!open_archive (&drive, &error))
    return session_fail (session, STATUS_FAILED, "drive %c: %s: not a usable %s: %s", letter, path,
                         drive.is_disc ? "ISO image" : "ZIP archive", error->message);
  if (*drive.label) /* before the user's own, which wins */
    g_string_prepend (g_string_prepend (all, drive.label), "label=");
  if (drive.is_disc && !drive.is_overlaid)
    g_string_append (all, ",cdrom");
  if (check (session, drives->insert_files (session->dos, letter, &drive.files, all->str)))
    return TRUE;
  drive.files.release (drive.files.context);
  return FALSE;
}

/* ---- Sets ---- */

GStrv
disks_of_set (const char *path)
{
  GStrv paths = g_strsplit (path, "+", g_file_test (path, G_FILE_TEST_EXISTS) ? 1 : -1);

  for (char **each = paths; *each; each++)
    if (each > paths && g_str_has_prefix (*each, "~/"))
      {
        g_autofree char *given = *each;

        *each = g_strconcat (g_get_home_dir (), given + 1, NULL);
      }
  return paths;
}

static gboolean
insert (Session *session, char letter, const char *path, const char *options)
{
  const DosplugDriveApi *drives = session->api->extension (DOSPLUG_DRIVE);

  return kind_of (path) == DISK_PLAIN
             ? check (session, drives->insert_path (session->dos, letter, path, options))
             : insert_archive (session, letter, path, options);
}

/* The old disk goes first, since the new one may be the same image. */
static gboolean
turn_to (Session *session, DiskSet *set, guint number)
{
  const DosplugDriveApi *drives = session->api->extension (DOSPLUG_DRIVE);

  set->current = number;
  return check (session, drives->eject (session->dos, set->letter))
         && insert (session, set->letter, set->paths[number], set->options);
}

static void
set_free (void *data)
{
  DiskSet *set = data;

  g_strfreev (set->paths);
  g_free (set->options);
  g_free (set);
}

/* Each disk is tried, the last first, so that a bad one is refused now and not half-way through. */
static gboolean
add_set (Session *session, char letter, GStrv paths, const char *options)
{
  DiskSet *set = g_new (DiskSet, 1);

  *set = (DiskSet){ letter, g_strdupv (paths), g_strdup (options), 0 };
  if (!session->disk_sets)
    session->disk_sets = g_ptr_array_new_with_free_func (set_free);
  g_ptr_array_add (session->disk_sets, set);
  streams_catch_disk_key (session->streams);
  for (guint number = g_strv_length (paths); number-- > 0;)
    if (!turn_to (session, set, number))
      return FALSE;
  return TRUE;
}

static gboolean
mount_plain (Session *session, char letter, const char *path, const char *options)
{
  const MountObserver *observer = &session->mount_observer;

  if (!check (session, session->api->mount (session->dos, letter, path, options)))
    return FALSE;
  if (observer->mounted)
    observer->mounted (observer->context, letter, path, options);
  return TRUE;
}

gboolean
disks_mount (Session *session, char letter, const char *path, const char *options)
{
  g_auto (GStrv) paths = disks_of_set (path);
  const gboolean is_set = g_strv_length (paths) > 1;

  if ((!is_set && kind_of (path) == DISK_PLAIN) || (session->drives >> (letter - 'A') & 1))
    return mount_plain (session, letter, path, options);
  if (run_options_dos_is_foreign (session->options) || !session->api->extension (DOSPLUG_DRIVE))
    return session_fail (
        session, STATUS_FAILED,
        "drive %c: %s: this DOS cannot have an archive or a set of disks as a drive", letter, path);
  return is_set ? add_set (session, letter, paths, options)
                : insert_archive (session, letter, path, options);
}

void
disks_step (Session *session)
{
  for (guint i = 0; session->disk_sets && i < session->disk_sets->len; i++)
    {
      DiskSet *set = session->disk_sets->pdata[i];
      const guint count = g_strv_length (set->paths);

      if (!turn_to (session, set, (set->current + 1) % count))
        return;

      g_autofree char *name = g_path_get_basename (set->paths[set->current]);
      g_autofree char *line = g_strdup_printf ("drive %c: now has disk %u of %u, %s", set->letter,
                                               set->current + 1, count, name);

      warn (session, line);
    }
}
