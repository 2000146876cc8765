/* Finds the first program and the device drivers, makes the command tail, and starts the program.
 */
#include "hosts/run/start.h"

#include "hostfs/os/path-text.h"
#include "hosts/run/drives/mounts.h"
#include "hosts/run/os-paths.h"
#include "hosts/run/os-search.h"

#include <string.h>

/* The DOS path of an OS file, whose directory gets a spare drive if it is on none. */
static char *
put_on_a_drive (Session *session, const char *file)
{
  const char *path = session->api->dos_path (session->dos, file);
  g_autofree char *directory = g_path_get_dirname (file);

  if (path)
    return g_strdup (path);
  if (mounts_have_spare (session) && mounts_add_spare (session, directory, TRUE))
    path = session->api->dos_path (session->dos, file);
  if (!path)
    session_fail (session, STATUS_NOT_LOADABLE, "%s cannot be put on a drive", file);
  return g_strdup (path);
}

/* Whether the guest's current directory is not the process's, and `name` may be meant from there.
 */
static gboolean
looks_from_guest (const RunOptions *options, const char *name)
{
  return (options->cwd || run_options_have_drive (options, 'C')) && *name != '/' && *name != '.';
}

/* A driver is looked for as the program is: by its OS path, or by its DOS path. */
static gboolean
set_devices (Session *session)
{
  for (char **device = session->options->devices; device && *device; device++)
    {
      const char *arguments = *device + os_path_length (*device, ",", NULL);
      g_autofree char *name = g_strndup (*device, (size_t) (arguments - *device));
      g_autofree char *file = os_search_program (name);
      g_autofree char *path = file ? put_on_a_drive (session, file) : g_strdup (name);
      g_autofree char *line = path ? g_strconcat (path, arguments, NULL) : NULL;

      if (!line || !session_set (session, "device", line))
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
      g_autofree char *converted
          = session->options->host_paths ? os_paths_convert (session, *argument) : NULL;

      g_string_append_printf (tail, " %s", converted ? converted : *argument);
    }
  return g_string_free (tail, FALSE);
}

gboolean
start_program (Session *session, DosplugRegisters *registers)
{
  const DosplugApi *api = session->api;
  const char *name = session->options->command[0];
  g_autofree char *tail = command_tail (session);
  g_autofree char *file = os_search_program (name);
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
      g_autofree char *path = put_on_a_drive (session, file);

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
