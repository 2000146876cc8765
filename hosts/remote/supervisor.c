/* Starts an emulator, passes signals on to it, and turns the way it ended into an exit status. */
#include "hosts/remote/supervisor.h"

#include "hosts/common/locate.h"
#include "hosts/common/status.h"
#include "hosts/remote/handover.h"
#include "hosts/remote/nameless.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum
{
  /* The adapter minds the time-out and the signals. This is for an emulator that has hung. */
  GRACE_MICROSECONDS = 5 * G_USEC_PER_SEC,
  SUSPEND_MILLISECONDS = 500,
  NANOSECONDS_PER_MICROSECOND = 1000
};

typedef struct
{
  pid_t parent, pid;
  sigset_t awaited, old_mask;
  int64_t deadline; /* for the next step in stopping it, or 0 */
  int stop_signal;  /* the first that it was sent */
  int fatal_signal; /* one that ends this process, once the terminal has been given back */
  gboolean timed_out;
  int wait_status;
} Child;

const char *
supervisor_lacks (const char *program, const char *package, const char *adapter)
{
  g_autofree char *emulator = g_find_program_in_path (program);
  g_autofree char *module = locate (PLACE_PKGLIB, adapter);

  return !emulator ? package : !module ? "its adapter, which is not installed" : NULL;
}

/* Keeps `fd` off the standard streams, which the user may have closed. */
static char *
lend (int fd, const char *what, GError **error)
{
  int lent = fd < 0 ? fd : fcntl (fd, F_DUPFD, STDERR_FILENO + 1);

  if (lent < 0)
    status_set (error, STATUS_FAILED, "%s: %s", what, g_strerror (errno));
  if (fd >= 0)
    close (fd);
  return lent < 0 ? NULL : nameless_path (lent);
}

char *
supervisor_lend_data (const void *data, size_t size, GError **error)
{
  return lend (nameless_new (data, size), "cannot make a file in memory", error);
}

char *
supervisor_lend_adapter (const char *adapter, GError **error)
{
  g_autofree char *path = locate (PLACE_PKGLIB, adapter);

  return lend (open (path ? path : "", O_RDONLY), adapter, error);
}

/* ---- Starting ---- */

/* Signals that the user's shell made us ignore stay ignored. */
static void
block_signals (Child *child)
{
  static const int passed[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGTSTP };
  struct sigaction action;

  sigemptyset (&child->awaited);
  for (size_t i = 0; i < G_N_ELEMENTS (passed); i++)
    if (sigaction (passed[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
      sigaddset (&child->awaited, passed[i]);
  signal (SIGCHLD, SIG_DFL);
  sigaddset (&child->awaited, SIGCHLD);
  sigprocmask (SIG_BLOCK, &child->awaited, &child->old_mask);
}

/* Runs in the child, before the emulator. */
static void
tie_to_parent (void *data)
{
  const Child *child = data;

  if (prctl (PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid () != child->parent)
    _exit (STATUS_FAILED);
  sigprocmask (SIG_SETMASK, &child->old_mask, NULL);
}

/* An adapter that was built with AddressSanitizer, as we were, needs it loaded before the C
 * library. The emulator's own leaks and mismatched frees are not ours to report. */
static char **
add_sanitizer (char **env)
{
  const void *function = dlsym (RTLD_DEFAULT, "__asan_init");
  const char *others = g_environ_getenv (env, "LD_PRELOAD");
  g_autofree char *preload = NULL;
  g_autofree char *options = NULL;
  Dl_info runtime;

  if (!function || !dladdr (function, &runtime))
    return env;
  preload = g_strjoin (" ", others ? others : "", runtime.dli_fname, NULL);
  env = g_environ_setenv (env, "LD_PRELOAD", preload, TRUE);
  options = g_strjoin (":", "verify_asan_link_order=0:detect_leaks=0",
                       "alloc_dealloc_mismatch=0:new_delete_type_mismatch=0",
                       g_getenv ("ASAN_OPTIONS"), NULL);
  return g_environ_setenv (env, "ASAN_OPTIONS", options, TRUE);
}

static char **
environment (const Emulator *emulator, const RunOptions *options, const char *report)
{
  g_autoptr (RunOptions) handed = run_options_copy (options);
  g_autofree char *text = NULL;
  char **env = g_get_environ ();

  /* A prompt's time-out is for all of it, not for each command. */
  if (!options->command)
    g_clear_pointer (&handed->timeout, g_free);
  text = run_options_to_text (handed);
  for (const Variable *variable = emulator->env; variable && variable->name; variable++)
    if (variable->value)
      env = g_environ_setenv (env, variable->name, variable->value, TRUE);
  env = add_sanitizer (env);
  env = g_environ_setenv (env, HANDOVER_OPTIONS, text, TRUE);
  return g_environ_setenv (env, HANDOVER_REPORT, report, TRUE);
}

/* ---- Waiting ---- */

static void
stop (Child *child, int number)
{
  kill (child->pid, number);
  if (child->stop_signal)
    return;
  child->stop_signal = number;
  child->deadline = g_get_monotonic_time () + GRACE_MICROSECONDS;
}

/* Lets a signal do to this process what it would have done. */
static void
suffer (int number)
{
  sigset_t one;

  sigemptyset (&one);
  sigaddset (&one, number);
  raise (number);
  sigprocmask (SIG_UNBLOCK, &one, NULL);
  sigprocmask (SIG_BLOCK, &one, NULL);
}

/* The shell takes the terminal as soon as we stop, so the adapter must give it back first. */
static void
suspend (const Child *child)
{
  siginfo_t change = { .si_pid = 0 };

  kill (child->pid, SIGTSTP);
  for (int waited = 0; waited < SUSPEND_MILLISECONDS && !change.si_pid; waited++)
    {
      g_usleep (G_TIME_SPAN_MILLISECOND);
      waitid (P_PID, (id_t) child->pid, &change, WSTOPPED | WEXITED | WNOHANG | WNOWAIT);
    }
  suffer (SIGTSTP);
  kill (child->pid, SIGCONT);
}

/* A SIGTSTP for the whole job reaches the emulator twice, since we pass ours on. It may come to the
 * second only after it has been continued, and nobody else would then wake it. */
static void
wake_if_left_stopped (const Child *child)
{
  siginfo_t change = { .si_pid = 0 };
  sigset_t pending;

  waitid (P_PID, (id_t) child->pid, &change, WSTOPPED | WNOHANG | WNOWAIT);
  sigpending (&pending);
  if (change.si_pid && change.si_status == SIGTSTP && !sigismember (&pending, SIGTSTP))
    kill (child->pid, SIGCONT);
}

/* The next signal, or -1 and errno. */
static int
next_signal (const Child *child)
{
  int64_t left = MAX (child->deadline - g_get_monotonic_time (), 0);
  struct timespec patience
      = { left / G_USEC_PER_SEC, left % G_USEC_PER_SEC * NANOSECONDS_PER_MICROSECOND };

  return sigtimedwait (&child->awaited, NULL, child->deadline ? &patience : NULL);
}

static void
await (Child *child)
{
  while (waitpid (child->pid, &child->wait_status, WNOHANG) == 0)
    {
      int number = next_signal (child);

      if (number == SIGTSTP)
        suspend (child);
      else if (number == SIGUSR1 || number == SIGUSR2)
        {
          stop (child, SIGTERM);
          child->fatal_signal = number;
        }
      else if (number == SIGCHLD)
        wake_if_left_stopped (child);
      else if (number > 0)
        stop (child, number);
      else if (number < 0 && errno == EAGAIN && child->stop_signal)
        {
          kill (child->pid, SIGKILL);
          child->deadline = 0;
        }
      else if (number < 0 && errno == EAGAIN)
        {
          child->timed_out = TRUE;
          stop (child, SIGTERM);
        }
    }
}

static int
judge (const Emulator *emulator, const RunOptions *options, const Child *child,
       const Report *report)
{
  gboolean gave_up = g_str_has_prefix (report->last_words, emulator->error_prefix);
  int status = WIFEXITED (child->wait_status) ? WEXITSTATUS (child->wait_status) : -1;

  if (child->timed_out && !(report->finished && status == STATUS_TIMED_OUT))
    status_refuse ("timed out after %s s", options->timeout);
  if (child->timed_out)
    return STATUS_TIMED_OUT;
  if (report->finished && status >= 0)
    return status;
  if (child->stop_signal)
    return STATUS_SIGNAL + child->stop_signal;
  if (status < 0)
    return status_refuse ("%s died: %s", emulator->name,
                          g_strsignal (WTERMSIG (child->wait_status)));
  if (gave_up)
    return status_refuse ("%s gave up: %s", emulator->name,
                          report->last_words + strlen (emulator->error_prefix));
  if (status != 0)
    return status_refuse ("%s ended with status %d", emulator->name, status);
  return options->command
             ? status_refuse ("%s was closed or reset before the program ended", emulator->name)
             : 0;
}

int
supervisor_run (const Emulator *emulator, const RunOptions *options)
{
  g_autoptr (GError) error = NULL;
  g_autofree char *report_path = supervisor_lend_data (&(Report){ 0 }, sizeof (Report), &error);
  g_autofree char *report = NULL;
  g_auto (GStrv) env = NULL;
  Child child = { .parent = getpid () };

  if (!report_path)
    return status_report (error);
  env = environment (emulator, options, report_path);
  block_signals (&child);
  if (!g_spawn_async (NULL, (char **) emulator->argv, env,
                      G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_CHILD_INHERITS_STDIN
                          | G_SPAWN_LEAVE_DESCRIPTORS_OPEN,
                      tie_to_parent, &child, &child.pid, &error))
    return status_report (error);
  if (options->timeout)
    child.deadline = g_get_monotonic_time () + run_options_timeout (options)
                     + (options->command ? GRACE_MICROSECONDS : 0);
  await (&child);
  if (child.fatal_signal)
    suffer (child.fatal_signal);
  if (!g_file_get_contents (report_path, &report, NULL, &error))
    return status_report (error);
  return judge (emulator, options, &child, (const Report *) report);
}
