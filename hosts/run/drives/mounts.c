/* Gives a run its drives: those of --drive, the tools, the RAM disk, and spare ones on demand. */
#include "hosts/run/drives/mounts.h"

#include "dosplug-drive.h"
#include "hosts/run/drives/disk-sets.h"
#include "hosts/run/drives/disk.h"
#include "hosts/run/drives/ram-disk.h"
#include "hosts/run/locate.h"

#include <string.h>
#include <unistd.h>

enum
{
  SCRATCH_DRIVE = 'T'
};

static gboolean
is_mounted (const Session *session, char letter)
{
  return (session->drives >> (letter - 'A') & 1) != 0;
}

static gboolean
mount_by_library (Session *session, char letter, const char *path, const char *options)
{
  const MountObserver *observer = &session->mount_observer;

  if (!session_check (session, session->api->mount (session->dos, letter, path, options)))
    return FALSE;
  if (observer->mounted)
    observer->mounted (observer->context, letter, path, options);
  return TRUE;
}

static gboolean
mount_drive (Session *session, const DriveOption *drive)
{
  g_auto (GStrv) paths = drive_paths_split (drive->path, NULL, NULL);
  const gboolean is_set = g_strv_length (paths) > 1;
  g_autofree char *options = drive_option_list (drive);
  gboolean mounted;

  if ((!is_set && !disk_is_archive (drive->path)) || is_mounted (session, drive->letter))
    mounted = mount_by_library (session, drive->letter, drive->path, options);
  else if (run_options_use_own_dos (session->options) || !session->api->extension (DOSPLUG_DRIVE))
    mounted = session_fail (
        session, STATUS_FAILED,
        "drive %c: %s: this DOS cannot have an archive or a set of disks as a drive", drive->letter,
        drive->path);
  else
    mounted = is_set ? disk_sets_add (session, drive, paths) : disk_insert (session, drive);
  if (mounted)
    session->drives |= 1U << (drive->letter - 'A');
  return mounted;
}

static gboolean
mount (Session *session, char letter, const char *path, const char *options)
{
  g_autoptr (DriveOption) drive = drive_option_new (letter, path, options);

  return mount_drive (session, drive);
}

/* Mounts a directory of programs, and puts it at the end of PATH. */
static gboolean
mount_on_path (Session *session, char letter, const char *directory, const char *options)
{
  g_string_append_printf (session->path, "%s%c:\\",
                          strchr ("=;", session->path->str[session->path->len - 1]) ? "" : ";",
                          letter);
  return mount (session, letter, directory, options)
         && session_set (session, "env", session->path->str);
}

/* The first letter from that one down that is free, or 0. */
static char
spare_drive (const Session *session, char letter)
{
  while (letter >= 'A' && is_mounted (session, letter))
    letter--;
  return letter >= 'A' ? letter : '\0';
}

/* If the user has taken Z:, the tools are there only for COMSPEC, and stay off PATH. An older
 * library has no setting for the shell, and does without. */
static gboolean
mount_tools (Session *session)
{
  g_autofree char *tools = locate (INSTALL_DATA, "dos");
  const gboolean is_taken = is_mounted (session, TOOLS_DRIVE);
  const char letter = is_taken || session->lacks_tools_drive
                          ? spare_drive (session, OTHER_TOOLS_DRIVE)
                          : TOOLS_DRIVE;
  g_autofree char *shell = g_strdup_printf ("%c:\\COMMAND.COM", letter);

  if (!tools || !letter)
    return TRUE;
  session->api->set (session->dos, "shell", shell);
  return is_taken ? mount (session, letter, tools, "ro")
                  : mount_on_path (session, letter, tools, "ro");
}

gboolean
mounts_add_drives (Session *session)
{
  const RunOptions *options = session->options;

  if (!run_options_have_drive (options, 'C') && !mount (session, 'C', ".", NULL))
    return FALSE;
  for (char **text = options->drives; text && *text; text++)
    {
      g_autoptr (DriveOption) drive = drive_option_parse (*text, &session->failure);

      if (!drive || !mount_drive (session, drive))
        return FALSE;
    }
  return mount_tools (session);
}

static gboolean
names_variable (const RunOptions *options, const char *start)
{
  for (char **variable = options->env; variable && *variable; variable++)
    if (g_ascii_strncasecmp (*variable, start, strlen (start)) == 0)
      return TRUE;
  return FALSE;
}

/* Compilers name their scratch files by the clock, so runs that shared a directory would spoil each
 * other's. Where the system does not allow the disk, the run goes on without. */
gboolean
mounts_add_scratch (Session *session)
{
  const gboolean needs_tmp = !names_variable (session->options, "TMP=");
  const gboolean needs_temp = !names_variable (session->options, "TEMP=");
  const char letter = spare_drive (session, SCRATCH_DRIVE);
  const int fd = (needs_tmp || needs_temp) && letter ? ram_disk_open () : -1;
  g_autofree char *image = g_strdup_printf ("/proc/self/fd/%d", fd);
  g_autofree char *tmp = g_strdup_printf ("TMP=%c:\\" RAM_DISK_DIRECTORY, letter);
  g_autofree char *temp = g_strconcat ("TEMP", strchr (tmp, '='), NULL);
  gboolean is_there;

  if (fd < 0)
    return TRUE;
  is_there = session->api->mount (session->dos, letter, image, NULL) == DOSPLUG_OK;
  close (fd);
  if (!is_there)
    return TRUE;
  session->drives |= 1U << (letter - 'A');
  return session_set (session, "env", needs_tmp ? tmp : NULL)
         && session_set (session, "env", needs_temp ? temp : NULL);
}

gboolean
mounts_have_spare (const Session *session)
{
  return spare_drive (session, TOOLS_DRIVE - 1) != '\0';
}

gboolean
mounts_add_spare (Session *session, const char *directory, gboolean on_path)
{
  const char letter = spare_drive (session, TOOLS_DRIVE - 1);

  if (!letter)
    return session_fail (session, STATUS_FAILED, "no drive letter is left for %s", directory);
  return (on_path ? mount_on_path : mount) (session, letter, directory, NULL);
}
