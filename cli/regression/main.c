/* Starts the program that serves `dosplug diff`, `test`, `replay` and `conform`. */
#include "cli/regression/commands.h"
#include "cli/regression/stop.h"

#include <locale.h>
#include <signal.h>

static const struct
{
  const char *name;
  Verdict (*run) (char ***argv, GError **error);
} commands[] = { { "conform", command_conform },
                 { "diff", command_diff },
                 { "replay", command_replay },
                 { "test", command_test } };

static Verdict
run_command (char **argv, GError **error)
{
  for (size_t i = 0; *argv && i < G_N_ELEMENTS (commands); i++)
    if (strcmp (*argv, commands[i].name) == 0)
      {
        g_autofree char *name = g_strconcat ("dosplug ", *argv, NULL);
        g_auto (GStrv) words = g_strdupv (argv);

        g_set_prgname (name);
        return tracing_load (error) ? commands[i].run (&words, error) : VERDICT_TROUBLE;
      }
  trouble (error, "this program is run as dosplug diff, test, replay or conform");
  return VERDICT_TROUBLE;
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  Verdict verdict;

  setlocale (LC_CTYPE, "");
  signal (SIGCHLD, SIG_DFL);
  stop_watch_signals ();
  verdict = run_command (argv + (argc > 0), &error);
  if (!error && (fflush (stdout) != 0 || ferror (stdout)))
    trouble (&error, "cannot write the report");
  /* The private copies are gone now, so a signal may do what it came for. */
  if (stop_signal ())
    {
      signal (stop_signal (), SIG_DFL);
      raise (stop_signal ());
    }
  return (int) (error ? trouble_report (error) : verdict);
}
