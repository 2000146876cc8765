/* `dosplug shell`: runs COMMAND.COM, at its prompt or with one command. */
#include "cli/commands.h"
#include "cli/hosts.h"
#include "hosts/run/locate.h"
#include "hosts/run/options/status.h"

int
command_shell (char **argv)
{
  g_autoptr (RunOptions) options = run_options_new ();
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;
  g_autofree char *tools = locate (INSTALL_DATA, "dos");

  g_option_context_set_summary (
      context, "Open a DOS prompt on this terminal, or with --window in DOSBox's window.\n"
               "There, SETDOS changes the personality, and EXIT leaves.");
  g_option_context_set_main_group (context, run_options_group (options));
  if (!run_options_parse (options, context, argv, &error))
    return error->domain == G_OPTION_ERROR
               ? status_refuse ("%s; see dosplug shell --help", error->message)
               : status_report (error);
  if (options->command)
    return status_refuse ("shell takes no program; see dosplug run, or dosplug run COMMAND /K");
  if (!tools)
    return status_refuse ("shell needs COMMAND.COM, which is not installed");
  if (options->window && !options->host)
    options->host = g_strdup ("dosbox");
  options->command = g_new0 (char *, 3);
  options->command[0] = g_build_filename (tools, "COMMAND.COM", NULL);
  options->command[1] = g_strdup (options->window ? "CON" : NULL); /* whatever our streams are */
  return hosts_run (options);
}
