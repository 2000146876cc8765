/* Runs one probe on the DOS under test, in a Unix session of its own, so that all its processes can
 * be stopped. */
#include "cli/regression/conform/dos-under-test.h"

#include "cli/regression/sides/scratch.h"
#include "cli/regression/stop.h"
#include "hosts/qemu/boot-protocol.h"
#include "hosts/run/locate.h"
#include "hosts/run/options/status.h"

#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define SHARE_VARIABLE "DOSPLUG_PROBE_SHARE"

enum
{
  POLL_MICROSECONDS = 2000,
  STOP_MICROSECONDS = 2 * G_USEC_PER_SEC,  /* between SIGTERM and SIGKILL */
  SIDE_MICROSECONDS = 10 * G_USEC_PER_SEC, /* for `dosplug run` to mind its own time-out */
  OUTPUT_LIMIT = 1 << 20,
  WORDS_LIMIT = 300
};

typedef struct
{
  GPid pid;
  FILE *in, *out, *err;
  const char *stopped; /* why, if it had to be */
  int wait_status;
} Process;

void
probe_run_clear (ProbeRun *probe_run)
{
  g_clear_pointer (&probe_run->checks, checks_free);
  g_clear_pointer (&probe_run->run_error, g_free);
}

/* ---- The command line ---- */

static char **
side_argv (const DosUnderTest *tested, const Probe *probe, char *program)
{
  g_autoptr (GStrvBuilder) argv = g_strv_builder_new ();
  g_autofree char *command = locate (INSTALL_BIN, "cli/dosplug");
  RunOptions options = *tested->options;
  g_auto (GStrv) words = NULL;

  options.share |= probe->needs_share;
  options.command = (char *[]){ program, NULL };
  words = run_options_to_argv (&options);
  g_strv_builder_add_many (argv, command ? command : "dosplug", "run", NULL);
  g_strv_builder_addv (argv, (const char **) words);
  return g_strv_builder_end (argv);
}

/* The program's name takes the place of {}, or else comes last. */
static char **
command_argv (const DosUnderTest *tested, const char *program)
{
  g_autoptr (GStrvBuilder) argv = g_strv_builder_new ();
  guint places = 0;

  for (char *const *word = tested->command; *word; word++)
    {
      g_autoptr (GString) text = g_string_new (*word);

      places += g_string_replace (text, "{}", program, 0);
      g_strv_builder_add (argv, text->str);
    }
  if (!places)
    g_strv_builder_add (argv, program);
  return g_strv_builder_end (argv);
}

/* ---- The process ---- */

static void
enter_session (void *unused)
{
  setsid ();
  stop_with_parent (unused);
}

/* It is left a zombie, so that its group's number is not given away. */
static gboolean
has_ended (const Process *process)
{
  siginfo_t change = { .si_pid = 0 };

  return waitid (P_PID, (id_t) process->pid, &change, WEXITED | WNOHANG | WNOWAIT) != 0
         || change.si_pid;
}

static gboolean
is_flooded (FILE *file)
{
  struct stat status;

  return fstat (fileno (file), &status) == 0 && status.st_size > OUTPUT_LIMIT;
}

static void
await (Process *process, int64_t timeout)
{
  int64_t deadline = g_get_monotonic_time () + timeout;

  for (; !has_ended (process); g_usleep (POLL_MICROSECONDS))
    {
      const gboolean is_late = g_get_monotonic_time () > deadline;

      if (process->stopped && is_late)
        break;
      if (process->stopped
          || !(is_late || stop_signal () || is_flooded (process->out) || is_flooded (process->err)))
        continue;
      process->stopped = is_late ? "it timed out" : "it printed without end";
      deadline = g_get_monotonic_time () + STOP_MICROSECONDS;
      kill (-process->pid, SIGTERM);
    }
  kill (-process->pid, SIGKILL);
  waitpid (process->pid, &process->wait_status, 0);
}

static char *
read_text (FILE *file)
{
  char *text = g_malloc0 (OUTPUT_LIMIT + 1);
  const size_t count = fseek (file, 0, SEEK_SET) == 0 ? fread (text, 1, OUTPUT_LIMIT, file) : 0;

  for (size_t i = 0; i < count; i++)
    if (!text[i])
      text[i] = ' ';
  return text;
}

static char *
mishap_of (const Process *process)
{
  g_autofree char *errors = g_strchomp (read_text (process->err));
  const char *line = strrchr (errors, '\n') ? strrchr (errors, '\n') + 1 : errors;
  const size_t lead = g_str_has_prefix (line, "dosplug: ") ? strlen ("dosplug: ") : 0;
  g_autofree char *cut = g_strndup (line + lead, WORDS_LIMIT);
  g_autofree char *words = printable (cut);

  if (process->stopped)
    return g_strdup (process->stopped);
  if (WIFSIGNALED (process->wait_status))
    return g_strdup_printf ("it died of signal %d", WTERMSIG (process->wait_status));
  if (WEXITSTATUS (process->wait_status) == 0)
    return NULL;
  return lead ? g_steal_pointer (&words)
              : g_strdup_printf ("exit status %d%s%s", WEXITSTATUS (process->wait_status),
                                 *words ? ": " : "", words);
}

static gboolean
run (const DosUnderTest *tested, const Probe *probe, const char *drive, Process *process,
     GError **error)
{
  g_autofree char *program = g_path_get_basename (probe->program);
  g_autofree char *copy = g_build_filename (drive, program, NULL);
  g_auto (GStrv) argv
      = tested->command ? command_argv (tested, program) : side_argv (tested, probe, program);
  g_auto (GStrv) env
      = g_environ_setenv (g_get_environ (), SHARE_VARIABLE, probe->needs_share ? "1" : "", TRUE);

  env = g_environ_setenv (env, BOOT_PRIVATE_DRIVES_VARIABLE, "1", TRUE);
  if (!copy_file_to (probe->program, copy, error)
      || !g_spawn_async_with_fds (drive, argv, env, G_SPAWN_DO_NOT_REAP_CHILD, enter_session, NULL,
                                  &process->pid, fileno (process->in), fileno (process->out),
                                  fileno (process->err), error))
    return FALSE;
  await (process, tested->timeout + (tested->command ? 0 : SIDE_MICROSECONDS));
  return stop_check (error);
}

static FILE *
open_in (const char *scratch, const char *name, const char *mode)
{
  g_autofree char *path = g_build_filename (scratch, name, NULL);

  return fopen (path, mode);
}

gboolean
dos_under_test_run (const DosUnderTest *tested, const Probe *probe, ProbeRun *probe_run,
                    GError **error)
{
  g_autoptr (Scratch) scratch = scratch_new (error);
  g_autofree char *drive = scratch ? g_build_filename (scratch, "c", NULL) : NULL;
  g_autofree char *input = scratch ? g_build_filename (scratch, "in", NULL) : NULL;

  if (!scratch || !copy_file_to (probe->input, input, error))
    return FALSE;

  g_autoptr (FILE) in = fopen (input, "rbe");
  g_autoptr (FILE) out = open_in (scratch, "out", "w+be");
  g_autoptr (FILE) err = open_in (scratch, "err", "w+be");
  Process process = { .in = in, .out = out, .err = err };

  if (!in || !out || !err || mkdir (drive, S_IRWXU) != 0)
    return trouble_with (error, scratch);
  if (!run (tested, probe, drive, &process, error))
    return FALSE;

  g_autofree char *output = read_text (out);

  *probe_run = (ProbeRun){ checks_parse (probe->name, output), mishap_of (&process) };
  return TRUE;
}
