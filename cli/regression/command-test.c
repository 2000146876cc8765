/* `dosplug test`: each case runs in a process of its own, which leaves its report in a file. */
#include "cli/regression/commands.h"

#include "cli/regression/sides/scratch.h"
#include "cli/regression/suites/outcome.h"
#include "cli/regression/suites/suite.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct
{
  const char *path;
  const Sections *suite;
  const char *scratch;
  gboolean updates, as_junit, shows_progress;
  guint count, started, ended, printed, failed;
  pid_t *workers; /* by case; 0 unless it is running */
  Outcome *outcomes;
} Run;

static char *
report_path (const Run *run, guint index)
{
  return g_strdup_printf ("%s/%u", run->scratch, index);
}

static double
now (void)
{
  return (double) g_get_monotonic_time () / G_USEC_PER_SEC;
}

static Verdict
work (const Run *run, guint index)
{
  g_autofree char *path = report_path (run, index);
  g_autoptr (FILE) out = fopen (path, "wbe");
  g_autoptr (GError) error = NULL;
  Verdict verdict;

  stop_with_parent (NULL);
  if (!out)
    return VERDICT_TROUBLE;
  verdict = suite_run_case (run->path, run->suite->items->pdata[index], run->updates, out, &error);
  if (error)
    fprintf (out, "%s\n", error->message);
  return verdict;
}

static gboolean
start_case (Run *run, GError **error)
{
  const guint index = run->started;
  pid_t pid;

  fflush (NULL);
  pid = fork ();
  if (pid == 0)
    _exit ((int) work (run, index));
  if (pid < 0)
    return trouble_with (error, "cannot start a case");
  run->workers[run->started++] = pid;
  run->outcomes[index]
      = (Outcome){ .name = ((const Section *) run->suite->items->pdata[index])->name,
                   .seconds = now () };
  return TRUE;
}

static void
end_case (Run *run, guint index, int status)
{
  g_autofree char *path = report_path (run, index);
  Outcome *outcome = &run->outcomes[index];

  run->workers[index] = 0;
  outcome->seconds = now () - outcome->seconds;
  outcome->verdict = WIFEXITED (status) && WEXITSTATUS (status) < VERDICT_TROUBLE
                         ? WEXITSTATUS (status)
                         : VERDICT_TROUBLE;
  if (!WIFEXITED (status) || !g_file_get_contents (path, &outcome->report, NULL, NULL))
    outcome->report = g_strdup ("the case ended without a report");
  run->ended++;
  run->failed += outcome->verdict != VERDICT_SAME;
}

static void
await_case (Run *run)
{
  int status = 0;
  const pid_t pid = wait (&status);

  for (guint i = 0; i < run->started; i++)
    if (run->workers[i] && (run->workers[i] == pid || (pid < 0 && errno == ECHILD)))
      end_case (run, i, pid < 0 ? W_EXITCODE (VERDICT_TROUBLE, 0) : status);
}

/* On a terminal it is one line, which is wiped before anything else is printed. */
static void
show_progress (const Run *run, gboolean wipes)
{
  if (isatty (STDERR_FILENO))
    fputs ("\r\033[K", stderr);
  if (!wipes && (isatty (STDERR_FILENO) || (run->shows_progress && run->ended)))
    fprintf (stderr, "%u of %u cases run, %u failed%s", run->ended, run->count, run->failed,
             isatty (STDERR_FILENO) ? "" : "\n");
}

static gboolean
run_cases (Run *run, guint jobs, GError **error)
{
  gboolean going = TRUE;

  while (going && run->ended < run->count)
    {
      while (going && run->started < run->count && run->started - run->ended < jobs)
        going = start_case (run, error);
      show_progress (run, FALSE);
      if (going && !stop_signal ())
        await_case (run);
      going = going && may_go_on (error);
      show_progress (run, TRUE);
      for (; going && !run->as_junit && run->printed < run->started
             && run->outcomes[run->printed].report;
           run->printed++)
        outcome_print_tap (stdout, run->printed + 1, &run->outcomes[run->printed]);
      fflush (stdout);
    }
  for (guint i = 0; i < run->started; i++)
    if (run->workers[i])
      kill (run->workers[i], SIGTERM);
  while (run->ended < run->started)
    await_case (run);
  return going;
}

static Verdict
run_suite (Run *run, guint jobs, GError **error)
{
  g_autoptr (Sections) suite = suite_read (run->path, error);
  g_autoptr (Scratch) scratch = suite ? scratch_new (error) : NULL;
  g_autofree char *name = g_path_get_basename (run->path);
  Verdict verdict = VERDICT_SAME;

  if (!scratch)
    return VERDICT_TROUBLE;
  run->suite = suite;
  run->scratch = scratch;
  run->count = suite->items->len;
  run->workers = g_new0 (pid_t, run->count);
  run->outcomes = g_new0 (Outcome, run->count);
  if (!run->as_junit)
    outcome_print_tap_plan (stdout, run->count);
  if (!run_cases (run, jobs, error))
    verdict = VERDICT_TROUBLE;
  else if (run->as_junit)
    outcome_print_junit (stdout, name, run->outcomes, run->count);
  for (guint i = 0; i < run->count; i++)
    {
      verdict = MAX (verdict, run->outcomes[i].verdict);
      g_free (run->outcomes[i].report);
    }
  g_free (run->outcomes);
  g_free (run->workers);
  return verdict;
}

Verdict
command_test (char ***argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("SUITE");
  g_autofree char *format = NULL;
  int jobs = (int) g_get_num_processors ();
  Run run = { 0 };
  const GOptionEntry entries[] = {
    { "format", 0, 0, G_OPTION_ARG_FILENAME, &format,
      "The report, on standard output (default tap)", "tap|junit" },
    { "jobs", 'j', 0, G_OPTION_ARG_INT, &jobs,
      "Run this many cases at once (default one for each processor)", "N" },
    { "update", 0, 0, G_OPTION_ARG_NONE, &run.updates, "Record the stored traces anew", NULL },
    { "progress", 0, 0, G_OPTION_ARG_NONE, &run.shows_progress,
      "Count the cases on standard error, even if it is no terminal", NULL },
    { 0 },
  };

  g_option_context_set_summary (context, "Run a suite of comparisons.");
  g_option_context_set_description (
      context, "The exit status is 0 if every case passes, 1 if one differs, and 2 for trouble.");
  if (!parse_command_line (context, entries, NULL, argv, error))
    return VERDICT_TROUBLE;
  run.path = (*argv)[g_strcmp0 ((*argv)[1], "--") == 0 ? 2 : 1];
  run.as_junit = format && g_ascii_strcasecmp (format, "junit") == 0;
  if (!run.path || run.path != (*argv)[g_strv_length (*argv) - 1])
    trouble (error, "expected one suite; see dosplug test --help");
  else if (format && !run.as_junit && g_ascii_strcasecmp (format, "tap") != 0)
    trouble (error, "--format %s: expected tap or junit", format);
  else if (jobs < 1)
    trouble (error, "--jobs %d: expected 1 or more", jobs);
  else
    return run_suite (&run, (guint) jobs, error);
  return VERDICT_TROUBLE;
}
