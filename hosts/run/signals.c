/* Handles the signals that stop, suspend or time a run. Handlers take no context, hence the
 * globals. */
#include "hosts/run/signals.h"

#include <errno.h>
#include <sys/time.h>

static Session *volatile watched;
static void (*volatile also_release) (void);

static void
handle (int number, void (*handler) (int), int flags)
{
  struct sigaction action = { .sa_handler = handler, .sa_flags = flags | SA_RESTART };

  sigaction (number, &action, NULL);
}

/* What nohup or a sanitizer has arranged stays. */
static void
handle_if_default (int number, void (*handler) (int), int flags)
{
  struct sigaction old;

  if (sigaction (number, NULL, &old) == 0 && old.sa_handler == SIG_DFL)
    handle (number, handler, flags);
}

static void
on_stop (int number)
{
  if (watched)
    watched->stop_signal = number;
}

static void
release_terminal (int number G_GNUC_UNUSED)
{
  int saved = errno;

  if (also_release)
    also_release ();
  if (watched)
    streams_release_terminal (watched->streams);
  errno = saved;
}

/* Gives the terminal back, and then lets the signal suspend or end the process. */
static void
on_default (int number)
{
  release_terminal (number);
  handle (number, SIG_DFL, 0);
  raise (number);
  handle (number, on_default, SA_NODEFER);
}

static void
forget (void)
{
  watched = NULL;
}

void
signals_watch (Session *session)
{
  static const int stopping[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU };
  static const int abrupt[]
      = { SIGTSTP, SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGUSR1, SIGUSR2 };

  watched = session;
  session->before_free = forget;
  for (size_t i = 0; i < G_N_ELEMENTS (stopping); i++)
    handle_if_default (stopping[i], on_stop, 0);
  for (size_t i = 0; i < G_N_ELEMENTS (abrupt); i++)
    handle_if_default (abrupt[i], on_default, SA_NODEFER);
  /* After SIGSTOP the shell may have changed the modes: they are set anew at the next use. */
  handle (SIGCONT, release_terminal, 0);
  handle (SIGPIPE, SIG_IGN, 0);
  handle (SIGXFSZ, SIG_IGN, 0);
}

void
signals_on_release (void (*release) (void))
{
  also_release = release;
}

void
signals_every (int microseconds, void (*handler) (int signal))
{
  struct timeval interval = { .tv_usec = handler ? microseconds : 0 };
  sigset_t alarm;

  handle (SIGALRM, handler ? handler : SIG_IGN, 0);
  sigemptyset (&alarm);
  sigaddset (&alarm, SIGALRM);
  sigprocmask (SIG_UNBLOCK, &alarm, NULL);
  setitimer (ITIMER_REAL, &(struct itimerval){ interval, interval }, NULL);
}
