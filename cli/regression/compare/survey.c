/* Counting differences. */
#include "cli/regression/compare/survey.h"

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
count_step (Survey *survey, const Step *step, AcceptList *known)
{
  gboolean is_known = TRUE;

  for (guint i = 0; i < step->differences->len; i++)
    {
      const Difference *difference = &g_array_index (step->differences, Difference, i);
      g_autofree char *call = printable (difference->call ? difference->call->name : "");
      g_autofree char *what = difference->excuse ? printable (difference->excuse)
                                                 : g_strconcat (call, difference->call ? ": " : "",
                                                                difference->field, NULL);

      count (difference->excuse ? &survey->accepted : &survey->found, what, step, difference->call);
      if (!difference->excuse && accept_list_find (known, difference))
        survey->known++;
      else if (!difference->excuse)
        is_known = FALSE;
    }
  return is_known;
}

gboolean
survey_both_stopped (const Survey *survey)
{
  return comparison_was_stopped (survey->comparison, LEFT)
         && comparison_was_stopped (survey->comparison, RIGHT);
}

static void
judge_results (Survey *survey)
{
  const GArray *differences = survey->end->differences;

  count_step (survey, survey->end, NULL);
  for (guint i = 0; i < differences->len; i++)
    survey->result_differences += !g_array_index (differences, Difference, i).excuse
                                  && !g_array_index (differences, Difference, i).is_in_tabs;
  if (survey->result_differences)
    survey->results = RESULTS_DIFFER;
  else if (reader_results (comparison_window (survey->comparison, LEFT)->reader)
           && reader_results (comparison_window (survey->comparison, RIGHT)->reader)
           && !survey_both_stopped (survey))
    survey->results = RESULTS_AGREE;
}

Survey *
survey_run (const Traces *traces, Scope scope, AcceptList *known, FILE *occasions, GError **error)
{
  g_autoptr (Survey) survey = g_new (Survey, 1);

  *survey = (Survey){ .comparison = comparison_open (traces, error),
                      .found = tally_new (),
                      .accepted = tally_new () };
  suspects_init (&survey->suspects, occasions);
  if (!survey->comparison)
    return NULL;
  for (const Step *step; (step = comparison_next (survey->comparison));)
    suspects_add (&survey->suspects, step, count_step (survey, step, known));
  suspects_sort (&survey->suspects);
  survey->end = comparison_end (survey->comparison, error);
  if (!survey->end)
    return NULL;
  if (scope == COMPARE_EVERYTHING)
    judge_results (survey);
  return g_steal_pointer (&survey);
}

void
survey_free (Survey *survey)
{
  g_clear_pointer (&survey->comparison, comparison_free);
  g_array_unref (survey->found.groups);
  g_array_unref (survey->accepted.groups);
  suspects_clear (&survey->suspects);
  g_free (survey);
}
