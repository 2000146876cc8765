/* Runs jobs in child processes. Each leaves its report and its notes in files. */
#include "cli/regression/suites/pool.h"

#include "cli/regression/progress.h"
#include "cli/regression/sides/scratch.h"
#include "cli/regression/stop.h"

#include <errno.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct
{
  const Pool *pool;
  const char *scratch;
  guint started, ended, taken, failed;
  pid_t *workers; /* by job; 0 unless it is running */
  Job *jobs;
} Run;

static char *
path_of (const Run *run, guint index, const char *name)
{
  return g_strdup_printf ("%s/%u.%s", run->scratch, index, name);
}

static double
now (void)
{
  return (double) g_get_monotonic_time () / G_USEC_PER_SEC;
}

static Verdict
work (const Run *run, guint index)
{
  g_autofree char *report_path = path_of (run, index, "report");
  g_autofree char *notes_path = path_of (run, index, "notes");
  g_autoptr (FILE) report = fopen (report_path, "wbe");
  g_autoptr (FILE) notes = fopen (notes_path, "wbe");
  g_autoptr (GError) error = NULL;
  Verdict verdict;

  stop_with_parent (NULL);
  progress_silence ();
  if (!report || !notes)
    return VERDICT_TROUBLE;
  verdict = run->pool->work (run->pool->context, index, report, notes, &error);
  if (error)
    fprintf (report, "%s\n", error->message);
  return verdict;
}

static gboolean
start_job (Run *run, GError **error)
{
  const guint index = run->started;
  pid_t pid;

  fflush (NULL);
  pid = fork ();
  if (pid == 0)
    _exit ((int) work (run, index));
  if (pid < 0)
    return trouble_with (error, "cannot start a process");
  run->workers[run->started++] = pid;
  run->jobs[index].seconds = now ();
  return TRUE;
}

static void
end_job (Run *run, guint index, int status)
{
  g_autofree char *report_path = path_of (run, index, "report");
  g_autofree char *notes_path = path_of (run, index, "notes");
  Job *job = &run->jobs[index];

  run->workers[index] = 0;
  job->seconds = now () - job->seconds;
  job->verdict = WIFEXITED (status) && WEXITSTATUS (status) < VERDICT_TROUBLE ? WEXITSTATUS (status)
                                                                              : VERDICT_TROUBLE;
  if (!WIFEXITED (status) || !g_file_get_contents (report_path, &job->report, NULL, NULL))
    job->report = g_strdup ("it ended without a report");
  if (!g_file_get_contents (notes_path, &job->notes, NULL, NULL))
    job->notes = g_strdup ("");
  run->ended++;
  run->failed += job->verdict != VERDICT_SAME;
}

static void
await_job (Run *run)
{
  int status = 0;
  const pid_t pid = wait (&status);

  for (guint i = 0; i < run->started; i++)
    if (run->workers[i] && (run->workers[i] == pid || (pid < 0 && errno == ECHILD)))
      end_job (run, i, pid < 0 ? VERDICT_TROUBLE << 8 : status); /* as from exit */
}

static void
show_progress (const Run *run)
{
  g_autofree char *line = g_strdup_printf ("%u of %u %s run, %u failed", run->ended,
                                           run->pool->count, run->pool->noun, run->failed);

  progress_show ("%s", line);
  if (run->pool->shows_progress && run->ended && !isatty (STDERR_FILENO))
    fprintf (stderr, "%s\n", line);
}

static gboolean
run_jobs (Run *run, GError **error)
{
  const Pool *pool = run->pool;
  gboolean going = TRUE;

  while (going && run->ended < pool->count)
    {
      while (going && run->started < pool->count && run->started - run->ended < (guint) pool->width)
        going = start_job (run, error);
      show_progress (run);
      if (going && !stop_signal ())
        await_job (run);
      going = going && stop_check (error);
      progress_wipe ();
      for (; going && run->taken < run->started && run->jobs[run->taken].report; run->taken++)
        pool->take (pool->context, run->taken, &run->jobs[run->taken]);
      fflush (stdout);
    }
  for (guint i = 0; i < run->started; i++)
    if (run->workers[i])
      kill (run->workers[i], SIGTERM);
  while (run->ended < run->started)
    await_job (run);
  return going;
}

gboolean
pool_run (const Pool *pool, GError **error)
{
  g_autoptr (Scratch) scratch = scratch_new (error);
  g_autofree pid_t *workers = g_new0 (pid_t, pool->count);
  g_autofree Job *jobs = g_new0 (Job, pool->count);
  gboolean is_done;

  if (!scratch)
    return FALSE;
  is_done = run_jobs (&(Run){ pool, scratch, .workers = workers, .jobs = jobs }, error);
  for (guint i = 0; i < pool->count; i++)
    {
      g_free (jobs[i].report);
      g_free (jobs[i].notes);
    }
  return is_done;
}

void
pool_add_options (Pool *pool, GOptionContext *context)
{
  const GOptionEntry entries[] = {
    { "jobs", 'j', 0, G_OPTION_ARG_INT, &pool->width,
      "Run this many at once (default one for each processor)", "N" },
    { "progress", 0, 0, G_OPTION_ARG_NONE, &pool->shows_progress,
      "Count them on standard error, even if it is no terminal", NULL },
    { 0 },
  };

  pool->width = (int) g_get_num_processors ();
  g_option_context_add_main_entries (context, entries, NULL);
}

gboolean
pool_check (const Pool *pool, GError **error)
{
  return pool->width >= 1 || trouble (error, "--jobs %d: expected 1 or more", pool->width);
}
