/* From a plan to a verdict. */
#include "cli/regression/sides/diff.h"

#include "cli/regression/sides/scratch.h"
#include "cli/regression/sides/side.h"

#include <unistd.h>

static const char *const side_names[SIDE_COUNT] = { "left", "right" };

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

/* Runs the sides from `first` to `last`. The array is of Side. */
static GPtrArray *
run_sides (const DiffPlan *plan, int first, int last, const char *scratch, GError **error)
{
  g_autoptr (GPtrArray) sides = g_ptr_array_new_with_free_func ((GDestroyNotify) side_free);
  g_autofree char *input = save_input (plan, scratch, error);

  for (int i = first; input && i <= last; i++)
    {
      g_autofree char *directory = g_build_filename (scratch, side_names[i], NULL);
      Side *side = side_new (plan->sides[i], plan->options, directory, error);

      if (!side)
        return NULL;
      g_ptr_array_add (sides, side);
    }
  return input && sides_run ((Side **) sides->pdata, sides->len, input, error)
             ? g_steal_pointer (&sides)
             : NULL;
}

Verdict
diff_run (const DiffPlan *plan, ReportOptions *report, GError **error)
{
  const int first = plan->stored ? RIGHT : LEFT;
  g_autoptr (Scratch) scratch = scratch_new (error);
  g_autoptr (GPtrArray) sides = scratch ? run_sides (plan, first, RIGHT, scratch, error) : NULL;
  const char *paths[SIDE_COUNT] = { plan->stored };

  if (!sides)
    return VERDICT_TROUBLE;
  report->labels[LEFT] = plan->stored;
  for (int i = first; i <= RIGHT; i++)
    {
      const Side *side = sides->pdata[i - first];
      g_autofree char *kept
          = plan->keep ? g_strdup_printf ("%s/%s.trace", plan->keep, side_names[i]) : NULL;

      if (kept && !side_keep_trace (side, kept, error))
        return VERDICT_TROUBLE;
      paths[i] = side->trace;
      report->labels[i] = side->name;
    }
  return compare_traces (paths, COMPARE_EVERYTHING, report, error);
}

gboolean
diff_record (const DiffPlan *plan, GError **error)
{
  g_autoptr (Scratch) scratch = scratch_new (error);
  g_autoptr (GPtrArray) sides = scratch ? run_sides (plan, LEFT, LEFT, scratch, error) : NULL;
  const Side *side = sides ? sides->pdata[0] : NULL;

  if (side && side->timed_out)
    return trouble (error, "%s: timed out after %s s; the stored trace is as it was", side->name,
                    side->options->timeout);
  return side && side_keep_trace (side, plan->stored, error);
}
