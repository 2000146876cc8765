/* Notes the signals that ask the regression program to stop. */
#include "cli/regression/stop.h"

#include "cli/regression/common.h"

#include <signal.h>
#include <sys/prctl.h>

static volatile sig_atomic_t stopped_by;

static void
note_signal (int number)
{
  stopped_by = number;
}

void
stop_watch_signals (void)
{
  static const int numbers[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE };

  for (size_t i = 0; i < G_N_ELEMENTS (numbers); i++)
    {
      struct sigaction before;

      sigaction (numbers[i], NULL, &before);
      if (before.sa_handler != SIG_IGN || numbers[i] == SIGTERM)
        sigaction (numbers[i], &(struct sigaction){ .sa_handler = note_signal }, NULL);
    }
}

int
stop_signal (void)
{
  return stopped_by;
}

gboolean
stop_check (GError **error)
{
  return !stopped_by || trouble (error, "stopped by a signal");
}

void
stop_with_parent (void *unused G_GNUC_UNUSED)
{
  prctl (PR_SET_PDEATHSIG, SIGTERM);
}
