/* Settings, drives and the first program. */
#include "hosts/run/setup.h"

#include "hosts/run/dos-paths.h"
#include "hosts/run/drives/disk-sets.h"
#include "hosts/run/drives/ram-disk.h"
#include "hosts/run/locate.h"
#include "hosts/run/program-search.h"
#include "hosts/run/unix-paths.h"

#include <string.h>
#include <unistd.h>

enum
{
  SCRATCH_DRIVE = 'T'
};

static gboolean
set (Session *session, const char *key, const char *value)
{
  return !value || session->api->set (session->dos, key, value) == DOSPLUG_OK
         || session_fail (session, STATUS_FAILED, "--%s: %s", key,
                          session->api->message (session->dos));
}

static gboolean
set_each (Session *session, const char *key, char *const *values)
{
  for (; values && *values; values++)
    if (!set (session, key, *values))
      return FALSE;
  return TRUE;
}

/* ---- Drives ---- */

static gboolean
is_mounted (const Session *session, char letter)
{
  return (session->drives >> (letter - 'A') & 1) != 0;
}

static gboolean
mount (Session *session, char letter, const char *path, const char *options)
{
  if (!disks_mount (session, letter, path, options))
    return FALSE;
  session->drives |= 1U << (letter - 'A');
  return TRUE;
}

static gboolean
maps_c (const RunOptions *options)
{
  for (char **text = options->drives; text && *text; text++)
    if (g_ascii_toupper (**text) == 'C')
      return TRUE;
  return FALSE;
}

/* Mounts a directory of programs, and puts it at the end of PATH. */
static gboolean
mount_on_path (Session *session, char letter, const char *directory, const char *options)
{
  g_string_append_printf (session->path, "%s%c:\\",
                          strchr ("=;", session->path->str[session->path->len - 1]) ? "" : ";",
                          letter);
  return mount (session, letter, directory, options) && set (session, "env", session->path->str);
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
  g_autofree char *tools = locate (PLACE_DATA, "dos");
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

static gboolean
mount_drives (Session *session)
{
  const RunOptions *options = session->options;

  if (!maps_c (options) && !mount (session, 'C', ".", NULL))
    return FALSE;
  for (char **text = options->drives; text && *text; text++)
    {
      g_autoptr (DriveOption) drive = drive_option_parse (*text, &session->failure);

      if (!drive || !mount (session, drive->letter, drive->path, drive->options))
        return FALSE;
    }
  return mount_tools (session);
}

/* What can be read as a DOS path is one. */
static gboolean
set_directory (Session *session)
{
  const char *wanted = session->options->cwd;
  g_autofree char *as_dos_path = NULL;
  g_autofree char *path = NULL;

  if (!wanted || !g_file_test (wanted, G_FILE_TEST_IS_DIR))
    return set (session, "cwd", wanted);
  as_dos_path = dos_path_to_host (session, wanted);
  if (as_dos_path && g_file_test (as_dos_path, G_FILE_TEST_IS_DIR))
    return set (session, "cwd", wanted);
  path = host_path_to_dos (session, wanted);
  return set (session, "cwd", path ? path : wanted);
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
static gboolean
mount_scratch (Session *session)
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
  return set (session, "env", needs_tmp ? tmp : NULL)
         && set (session, "env", needs_temp ? temp : NULL);
}

static gboolean
set_free_memory (Session *session)
{
  const uint16_t paragraphs = run_options_free_paragraphs (session->options);
  g_autofree char *text = paragraphs ? g_strdup_printf ("%u", paragraphs) : NULL;

  return set (session, "free-memory", text);
}

gboolean
setup_instance (Session *session)
{
  const RunOptions *options = session->options;
  gboolean own_dos = !run_options_dos_is_foreign (options);

  if (options->devices && !own_dos)
    return session_fail (session, STATUS_FAILED, "--device needs dosplug's own DOS");
  if (options->dos_version && (own_dos || run_options_boot_image (options)))
    return session_fail (session, STATUS_FAILED, "--dos-version is for --dos host");
  for (char **variable = options->env; variable && *variable; variable++)
    if (g_ascii_strncasecmp (*variable, "PATH=", strlen ("PATH=")) == 0)
      g_string_assign (session->path, *variable);
  return set (session, "dos", own_dos ? options->dos : NULL)
         && set_each (session, "dos-for", options->dos_for)
         && set (session, "share", options->share ? "on" : NULL) && set_free_memory (session)
         && set (session, "files", options->files) && set (session, "country", options->country)
         && set (session, "codepage", options->codepage)
         && set_each (session, "net-share", options->net_shares)
         && set_each (session, "env", options->env) && mount_drives (session)
         && (!own_dos || mount_scratch (session)) && set_directory (session);
}

/* ---- The first program ---- */

/* The DOS path of a host file, whose directory gets a spare drive if it is on none. */
static char *
reach (Session *session, const char *file)
{
  const char *path = session->api->dos_path (session->dos, file);
  g_autofree char *directory = g_path_get_dirname (file);
  const char letter = spare_drive (session, TOOLS_DRIVE - 1);

  if (path)
    return g_strdup (path);
  if (letter && mount_on_path (session, letter, directory, NULL))
    path = session->api->dos_path (session->dos, file);
  if (!path)
    session_fail (session, STATUS_NOT_LOADABLE, "%s cannot be put on a drive", file);
  return g_strdup (path);
}

/* Whether the guest's current directory is not the host's, and `name` may be meant from there. */
static gboolean
looks_from_guest (const RunOptions *options, const char *name)
{
  return (options->cwd || maps_c (options)) && *name != '/' && *name != '.';
}

static gboolean
mount_spare (Session *session, const char *directory)
{
  const char letter = spare_drive (session, TOOLS_DRIVE - 1);

  return letter
             ? mount (session, letter, directory, NULL)
             : session_fail (session, STATUS_FAILED, "no drive letter is left for %s", directory);
}

/* A driver is looked for as the program is: on the host, or by its DOS path. */
static gboolean
set_devices (Session *session)
{
  for (char **device = session->options->devices; device && *device; device++)
    {
      const char *arguments = *device + strcspn (*device, ",");
      g_autofree char *name = g_strndup (*device, (size_t) (arguments - *device));
      g_autofree char *file = program_find (name);
      g_autofree char *path = file ? reach (session, file) : g_strdup (name);
      g_autofree char *line = path ? g_strconcat (path, arguments, NULL) : NULL;

      if (!line || !set (session, "device", line))
        return FALSE;
    }
  return TRUE;
}

static char *
command_tail (Session *session)
{
  GString *tail = g_string_new (NULL);

  for (char *const *argument = session->options->command + 1; *argument; argument++)
    {
      g_autofree char *converted = session->options->host_paths
                                       ? host_paths_convert (session, *argument, mount_spare)
                                       : NULL;

      g_string_append_printf (tail, " %s", converted ? converted : *argument);
    }
  return g_string_free (tail, FALSE);
}

gboolean
session_start (Session *session, DosplugRegisters *registers)
{
  const DosplugApi *api = session->api;
  const char *name = session->options->command[0];
  g_autofree char *tail = command_tail (session);
  g_autofree char *file = program_find (name);
  DosplugStatus status = DOSPLUG_ERROR_NOT_FOUND;

  if (session->failure)
    return FALSE;
  if (!set_devices (session))
    return FALSE;
  if (!file && (*name == '/' || !*name))
    return session_fail (session, STATUS_NOT_FOUND, "%s: no such program", *name ? name : "''");
  if (!file || looks_from_guest (session->options, name))
    status = api->start (session->dos, name, tail, registers);
  if (file && status == DOSPLUG_ERROR_NOT_FOUND)
    {
      g_autofree char *path = reach (session, file);

      if (!path)
        return FALSE;
      status = api->start (session->dos, path, tail, registers);
    }
  return status == DOSPLUG_OK
         || session_fail (session,
                          status == DOSPLUG_ERROR_NOT_FOUND      ? STATUS_NOT_FOUND
                          : status == DOSPLUG_ERROR_NOT_LOADABLE ? STATUS_NOT_LOADABLE
                                                                 : STATUS_FAILED,
                          "%s", api->message (session->dos));
}
