/* Runs the sides of a DiffPlan and any trials, and has them compared. */
#include "cli/regression/sides/diff.h"

#include "cli/regression/sides/equalize.h"
#include "cli/regression/sides/scratch.h"
#include "cli/regression/sides/side.h"
#include "cli/regression/stop.h"

#include <unistd.h>

enum
{
  TRIAL_SLOWNESS = 5, /* how many times as long as the first runs a trial may take */
  TRIAL_LEAST_SECONDS = 10
};

/* The runs of one plan. */
typedef struct
{
  const DiffPlan *plan;
  Scratch *scratch;
  char *input;
  RunOptions *options; /* the plan's, made alike */
  Side *sides[SIDE_COUNT];
  Scratch *trial_scratch;
  Side *trial;
} Runs;

static void
end_trial (Runs *runs)
{
  g_clear_pointer (&runs->trial, side_free);
  g_clear_pointer (&runs->trial_scratch, scratch_free);
}

static void
runs_clear (Runs *runs)
{
  end_trial (runs);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    g_clear_pointer (&runs->sides[side], side_free);
  g_clear_pointer (&runs->options, run_options_free);
  g_clear_pointer (&runs->scratch, scratch_free);
  g_free (runs->input);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Runs, runs_clear)

/* A pipe can be read only once, so the sides get their input from a file. */
static char *
save_input (const DiffPlan *plan, const char *scratch, GError **error)
{
  g_autofree char *path = g_build_filename (scratch, "input", NULL);
  g_autoptr (FILE) saved = fopen (path, "wbe");
  const gboolean is_own = g_strcmp0 (plan->input, "-") == 0;
  g_autoptr (FILE) source = plan->input && !is_own ? fopen (plan->input, "rbe") : NULL;

  if (saved
      && (!plan->input
          || ((source || is_own)
              && copy_bytes (source ? fileno (source) : STDIN_FILENO, fileno (saved)))))
    return g_steal_pointer (&path);
  trouble_with (error, !saved ? path : is_own ? "standard input" : plan->input);
  return NULL;
}

static gboolean
runs_init (Runs *runs, const DiffPlan *plan, GError **error)
{
  runs->plan = plan;
  runs->options = run_options_copy (plan->options);
  runs->scratch = scratch_new (error);
  runs->input = runs->scratch ? save_input (plan, runs->scratch, error) : NULL;
  return runs->input != NULL;
}

/* Runs the sides from `first` to `last`, in directories that begin with `name`. */
static gboolean
run_sides (Runs *runs, int first, int last, const char *name, GError **error)
{
  for (int side = first; side <= last; side++)
    {
      g_autofree char *directory
          = g_strdup_printf ("%s/%s-%s", runs->scratch, name, side_names[side]);

      g_clear_pointer (&runs->sides[side], side_free);
      runs->sides[side] = side_new (runs->plan->sides[side], runs->options, directory, error);
      if (!runs->sides[side])
        return FALSE;
    }
  return sides_run (runs->sides + first, (size_t) (last + 1 - first), runs->input, error);
}

/* A side that has less memory than the recording had refuses to start; it then gets what it has. */
static gboolean
run_against_stored (Runs *runs, GError **error)
{
  g_autoptr (RunOptions) plain = NULL;

  equalize_environment (runs->plan->stored, runs->options);
  plain = run_options_copy (runs->options);
  equalize_memory (runs->plan->stored, runs->options);
  if (run_sides (runs, RIGHT, RIGHT, "alike", NULL))
    return TRUE;
  run_options_free (runs->options);
  runs->options = g_steal_pointer (&plain);
  return stop_check (error) && run_sides (runs, RIGHT, RIGHT, "run", error);
}

/* ---- Trials ---- */

/* A forced answer may well send a program into a loop, so a trial gets less time. */
static void
shorten_timeout (Runs *runs)
{
  double seconds = TRIAL_LEAST_SECONDS;

  for (int side = LEFT; side < SIDE_COUNT; side++)
    if (runs->sides[side] && !runs->sides[side]->timed_out)
      seconds = MAX (seconds, runs->sides[side]->seconds * TRIAL_SLOWNESS);
  if (seconds * G_USEC_PER_SEC >= (double) run_options_timeout (runs->options))
    return;
  g_free (runs->options->timeout);
  runs->options->timeout = g_strdup_printf ("%d", (int) seconds);
}

static const char *
run_trial (void *context, int side, const char *answers)
{
  Runs *runs = context;
  g_autofree char *directory = NULL;

  end_trial (runs);
  runs->trial_scratch = scratch_new (NULL);
  if (!runs->trial_scratch)
    return NULL;
  directory = g_build_filename (runs->trial_scratch, "trial", NULL);
  runs->trial = side_new (runs->plan->sides[side], runs->options, directory, NULL);
  if (!runs->trial)
    return NULL;
  runs->trial->forced = answers;
  return sides_run (&runs->trial, 1, runs->input, NULL) ? runs->trial->trace : NULL;
}

/* ---- Plans ---- */

/* The accept list that came with dosplug for an emulator's own DOS, or NULL. */
static const char *
known_deviations (const Side *side)
{
  const char *host = side->options->host;

  if (!side_takes_version (side->name))
    return NULL;
  return g_strcmp0 (host, "dosbox") == 0 ? "dosbox-0.74" : host;
}

static gboolean
add_evidence (const Runs *runs, int index, ReportInput *input, GError **error)
{
  const Side *side = runs->sides[index];
  const char *keep = runs->plan->keep;
  g_autofree char *kept = keep ? g_strdup_printf ("%s/%s.trace", keep, side_names[index]) : NULL;

  input->paths[index] = side->trace;
  input->labels[index] = side->name;
  input->live_results[index] = side->results;
  if (!input->known)
    input->known = known_deviations (side);
  return !kept || side_keep_trace (side, kept, error);
}

Verdict
diff_run (const DiffPlan *plan, const ReportOptions *report, GError **error)
{
  g_auto (Runs) runs = { 0 };
  const Runner runner = { { !plan->stored, TRUE }, run_trial, &runs };
  ReportInput input = { { plan->stored }, { plan->stored }, COMPARE_EVERYTHING, .runner = &runner };

  if (!runs_init (&runs, plan, error))
    return VERDICT_TROUBLE;
  if (!plan->stored)
    equalize_sides (plan->sides, runs.scratch, runs.options);
  if (plan->stored ? !run_against_stored (&runs, error)
                   : !run_sides (&runs, LEFT, RIGHT, "run", error))
    return VERDICT_TROUBLE;
  for (int side = LEFT; side < SIDE_COUNT; side++)
    if (runs.sides[side] && !add_evidence (&runs, side, &input, error))
      return VERDICT_TROUBLE;
  shorten_timeout (&runs);
  return report_run (&input, report, error);
}

gboolean
diff_record (const DiffPlan *plan, GError **error)
{
  g_auto (Runs) runs = { 0 };

  if (!runs_init (&runs, plan, error))
    return FALSE;
  equalize_sides (plan->sides, runs.scratch, runs.options);
  if (!run_sides (&runs, LEFT, LEFT, "run", error))
    return FALSE;
  if (runs.sides[LEFT]->timed_out)
    return trouble (error, "%s: timed out after %s s; the stored trace is as it was",
                    plan->sides[LEFT], runs.options->timeout);
  return side_keep_trace (runs.sides[LEFT], plan->stored, error);
}
