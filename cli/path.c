/* `dosplug path`: converts OS paths to DOS paths, and back. */
#include "cli/commands.h"
#include "hosts/run/dos-paths.h"
#include "hosts/run/os-paths.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum
{
  MEMORY = 0x100000
};

static int
convert (const Session *session, char *const *paths, gboolean all_to_host, gboolean all_to_dos)
{
  for (; *paths; paths++)
    {
      const gboolean is_dos
          = all_to_host || (!all_to_dos && (dos_path_has_drive (*paths) || strchr (*paths, '\\')));
      g_autofree char *other
          = is_dos ? dos_path_to_os (session, *paths) : os_path_to_dos (session, *paths);

      if (!other)
        return status_refuse (is_dos ? "%s is not on a drive that is a directory"
                                     : "%s is not in a directory on a drive; map one with --drive",
                              *paths);
      puts (other);
    }
  return 0;
}

int
command_path (char **argv)
{
  g_autoptr (RunOptions) options = run_options_new ();
  g_autoptr (GOptionContext) context = g_option_context_new ("PATH...");
  g_autoptr (GError) error = NULL;
  g_autofree uint8_t *memory = g_malloc0 (MEMORY);
  gboolean all_to_host = FALSE, all_to_dos = FALSE;
  const GOptionEntry entries[] = {
    { "to-dos", 0, 0, G_OPTION_ARG_NONE, &all_to_dos, "Take each PATH for one of this machine",
      NULL },
    { "to-host", 0, 0, G_OPTION_ARG_NONE, &all_to_host, "Take each PATH for a DOS path", NULL },
    { 0 },
  };
  Session *session;
  int status;

  g_option_context_set_summary (
      context, "Convert paths between this machine and DOS, for the drives that the run options\n"
               "map. A PATH with a drive letter or a backslash is taken for a DOS path.");
  g_option_context_add_main_entries (context, entries, NULL);
  g_option_context_add_group (context, run_options_group (options));
  if (!run_options_parse (options, context, argv, &error))
    return status_report (error);
  if (!options->command || (all_to_dos && all_to_host))
    return status_refuse ("expected paths, and one direction at most; see dosplug path --help");
  g_clear_pointer (&options->trace, g_free);
  options->summary = FALSE;
  session
      = session_new (options, (const int[]){ STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO }, &error);
  if (!session)
    return status_report (error);
  session->host.window = memory;
  session->host.window_size = MEMORY;
  status = session_create (session) ? convert (session, options->command, all_to_host, all_to_dos)
                                    : STATUS_FAILED;
  session->api->destroy (g_steal_pointer (&session->dos)); /* No program has run. */
  session_finish (session);
  return status;
}
