/* `dosplug dosbox`: starts DOSBox at its own prompt, with the command DOSPLUG. */
#include "cli/commands.h"
#include "cli/hosts.h"
#include "hosts/run/options/status.h"

int
command_dosbox (char **argv)
{
  g_autoptr (RunOptions) options = run_options_new ();
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;

  g_option_context_set_summary (
      context, "Open DOSBox's prompt with the drives mounted. There,\n\n"
               "  DOSPLUG [/DOS:NAME] PROGRAM [ARGUMENTS]\n\n"
               "runs a program on dosplug, and PROGRAM alone runs it on DOSBox's own DOS.");
  g_option_context_set_main_group (context, run_options_group (options));
  if (!run_options_parse (options, context, argv, &error))
    return status_report (error);
  if (options->command)
    return status_refuse ("dosbox takes no program; see dosplug run --host dosbox --window");
  if (options->host && !hosts_is_dosbox (options->host))
    return status_refuse ("dosbox cannot have --host %s", options->host);
  if (options->dos && g_ascii_strcasecmp (options->dos, "host") == 0)
    return status_refuse ("--dos host is what a plain command at DOSBox's prompt gets");
  if (!options->host)
    options->host = g_strdup ("dosbox");
  options->window = TRUE;
  return hosts_run (options);
}
