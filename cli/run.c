/* `dosplug run`: parses the options, and runs a program on the chosen host. */
#include "cli/commands.h"
#include "cli/hosts.h"
#include "hosts/run/options/status.h"

int
command_run (char **argv)
{
  g_autoptr (RunOptions) options = run_options_new ();
  g_autoptr (GOptionContext) context = g_option_context_new ("PROGRAM [ARGUMENT...]");
  g_autoptr (GError) error = NULL;

  g_option_context_set_summary (
      context,
      "Run a DOS program or batch file. PROGRAM is a host or DOS path in any letter case,\n"
      "with or without its extension. Everything after it belongs to the program.");
  g_option_context_set_description (
      context, "Drive options: ro, overlay=DIR, label=NAME, case=lower|upper, long-names,\n"
               "follow-links.\n"
               "The exit status is the program's, or 124 (time-out), 125 (dosplug failed),\n"
               "126 (not loadable) or 127 (not found).");
  g_option_context_set_main_group (context, run_options_group (options));
  if (!run_options_parse (options, context, argv, &error))
    return error->domain == G_OPTION_ERROR
               ? status_refuse ("%s; see dosplug run --help", error->message)
               : status_report (error);
  if (!options->command)
    return status_refuse ("which program? See dosplug run --help");
  return hosts_run (options);
}
