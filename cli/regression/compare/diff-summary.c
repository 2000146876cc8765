/* Counts and groups the differences between two traces. */
#include "cli/regression/compare/diff-summary.h"

enum
{
  GROUP_LIMIT = 40,
  RESULT_GROUP_LIMIT = GROUP_LIMIT + 10
};

static void
group_clear (void *group)
{
  g_free (((Group *) group)->what);
}

static Tally
tally_new (void)
{
  const Tally tally = { g_array_new (FALSE, FALSE, sizeof (Group)), 0 };

  g_array_set_clear_func (tally.groups, group_clear);
  return tally;
}

const Group *
tally_find (const Tally *tally, const char *what)
{
  for (guint i = 0; i < tally->groups->len; i++)
    if (strcmp (g_array_index (tally->groups, Group, i).what, what) == 0)
      return &g_array_index (tally->groups, Group, i);
  return NULL;
}

static void
count (Tally *tally, const char *what, const Step *step, const DosplugTraceRecord *at)
{
  const gboolean is_full = tally->groups->len >= (at ? GROUP_LIMIT : RESULT_GROUP_LIMIT);
  const char *name = is_full && !tally_find (tally, what) ? "others" : what;

  if (!tally_find (tally, name))
    g_array_append_vals (tally->groups,
                         &(Group){ g_strdup (name), 0, step->index, at ? at->number : 0 }, 1);
  ((Group *) tally_find (tally, name))->count++;
  tally->total++;
}

/* Returns whether one of the lists has every difference. */
static gboolean
count_step (DiffSummary *summary, const Step *step, AcceptList *known)
{
  gboolean is_known = TRUE;

  for (guint i = 0; i < step->differences->len; i++)
    {
      const Difference *difference = &g_array_index (step->differences, Difference, i);
      g_autofree char *call = printable (difference->call ? difference->call->name : "");
      g_autofree char *what
          = difference->accepted_by
                ? printable (difference->accepted_by)
                : g_strconcat (call, difference->call ? ": " : "", difference->field, NULL);

      count (difference->accepted_by ? &summary->accepted : &summary->found, what, step,
             difference->call);
      if (!difference->accepted_by && accept_list_find (known, difference))
        summary->known++;
      else if (!difference->accepted_by)
        is_known = FALSE;
    }
  return is_known;
}

gboolean
diff_summary_both_stopped (const DiffSummary *summary)
{
  return comparison_was_stopped (summary->comparison, LEFT)
         && comparison_was_stopped (summary->comparison, RIGHT);
}

static void
judge_results (DiffSummary *summary)
{
  const GArray *differences = summary->end->differences;

  count_step (summary, summary->end, NULL);
  for (guint i = 0; i < differences->len; i++)
    summary->result_differences += !g_array_index (differences, Difference, i).accepted_by
                                   && !g_array_index (differences, Difference, i).is_in_tabs;
  if (summary->result_differences)
    summary->results = RESULTS_DIFFER;
  else if (trace_reader_results (comparison_lookahead (summary->comparison, LEFT)->reader)
           && trace_reader_results (comparison_lookahead (summary->comparison, RIGHT)->reader)
           && !diff_summary_both_stopped (summary))
    summary->results = RESULTS_AGREE;
}

DiffSummary *
diff_summary_run (const Traces *traces, Scope scope, AcceptList *known, FILE *occurrences,
                  GError **error)
{
  g_autoptr (DiffSummary) summary = g_new (DiffSummary, 1);

  *summary = (DiffSummary){ .comparison = comparison_open (traces, error),
                            .found = tally_new (),
                            .accepted = tally_new () };
  candidates_init (&summary->candidates, occurrences);
  if (!summary->comparison)
    return NULL;
  for (const Step *step; (step = comparison_next (summary->comparison));)
    candidates_add (&summary->candidates, step, count_step (summary, step, known));
  candidates_sort (&summary->candidates);
  summary->end = comparison_end (summary->comparison, error);
  if (!summary->end)
    return NULL;
  if (scope == COMPARE_EVERYTHING)
    judge_results (summary);
  return g_steal_pointer (&summary);
}

void
diff_summary_free (DiffSummary *summary)
{
  g_clear_pointer (&summary->comparison, comparison_free);
  g_array_unref (summary->found.groups);
  g_array_unref (summary->accepted.groups);
  candidates_clear (&summary->candidates);
  g_free (summary);
}
