/* Scores a DOS on the probes. A job runs one probe. Its report has a paragraph for each check that
 * failed, beginning with the check's name on a line of its own, and its notes say how the run went
 * wrong. */
#include "cli/regression/conform/score.h"

#include "cli/regression/conform/check-calls.h"
#include "cli/regression/report/page.h"

#define NOT_REACHED "nothing: the probe did not get this far"

typedef struct
{
  const Scoring *scoring;
  TestOutcomes *outcomes;
  guint checks, failed, unreached, new_failures, mended;
  char *trouble;
} Score;

/* ---- In a job ---- */

static void
print_row (const Page *page, const char *title, int width, const char *value)
{
  g_autofree char *head = g_strdup_printf ("  %-*s  ", width, title);
  g_autofree char *text = printable (value);
  g_autoptr (GString) shown = g_string_new (text);

  g_string_replace (shown, "%25", "%", 0);
  page_put (page, head, 2, shown->str);
}

static void
print_failure (const Page *page, const Scoring *scoring, const char *check_calls,
               const char *expected, const char *actual)
{
  g_autofree char *kernel = printable (scoring->kernel);
  const int width = (int) MAX (strlen (kernel), strlen ("this DOS"));
  g_auto (GStrv) calls = g_strsplit (check_calls && *check_calls ? check_calls : "none", "\n", -1);

  for (char **call = calls; *call; call++)
    print_row (page, call > calls ? "" : call[1] ? "calls" : "call", width, *call);
  print_row (page, kernel, width, expected);
  print_row (page, "this DOS", width, actual ? actual : NOT_REACHED);
}

static Verdict
run_probe (void *context, guint index, FILE *report, FILE *notes, GError **error)
{
  const Scoring *scoring = ((const Score *) context)->scoring;
  const Probe *probe = scoring->probes->pdata[index];
  Page page = page_on (stdout, strlen ("# "));
  g_autoptr (GHashTable) check_calls = NULL;
  g_auto (ProbeRun) probe_run = { 0 };

  if (!dos_under_test_run (scoring->tested, probe, &probe_run, error))
    return VERDICT_TROUBLE;
  page.out = report;
  fputs (probe_run.run_error ? probe_run.run_error : "", notes);
  for (guint i = 0; i < probe->expected->names->len; i++)
    {
      const char *name = probe->expected->names->pdata[i];
      const char *expected = g_hash_table_lookup (probe->expected->values, name);
      const char *actual = g_hash_table_lookup (probe_run.checks->values, name);

      if (g_strcmp0 (actual, expected) == 0)
        continue;
      check_calls = check_calls ? check_calls : check_calls_of (probe);
      fprintf (report, "\n%s\n", name);
      print_failure (&page, scoring, g_hash_table_lookup (check_calls, name), expected, actual);
    }
  return check_calls ? VERDICT_DIFFERENT : VERDICT_SAME;
}

/* ---- Taking the jobs ---- */

/* NULL if the check passed. */
static char *
paragraph_of (const Job *job, const char *name)
{
  g_autofree char *heading = g_strconcat ("\n", name, "\n", NULL);
  const char *start = strstr (job->report, heading);
  const char *end = start ? strstr (start, "\n\n") : NULL;

  if (!start)
    return NULL;
  start += strlen (heading);
  return end ? g_strndup (start, (gsize) (end + 1 - start)) : g_strdup (start);
}

/* Returns whether the check is a failure that the user should see. */
static gboolean
take_check (Score *score, const Probe *probe, const char *name, const char *failure, const Job *job)
{
  const Scoring *scoring = score->scoring;
  const gboolean was_known = scoring->baseline && baseline_has (scoring->baseline, name);
  const gboolean is_new = failure && !was_known;
  g_autofree char *report
      = failure ? g_strconcat (failure, *job->notes ? "  " : NULL, job->notes, NULL) : NULL;

  score->checks++;
  score->failed += failure != NULL;
  score->new_failures += is_new ? 1 : 0;
  score->mended += !failure && was_known;
  if (scoring->baseline)
    baseline_set (scoring->baseline, name, failure != NULL);
  outcomes_add (
      score->outcomes,
      &(TestOutcome){ probe->name, name, failure ? VERDICT_DIFFERENT : VERDICT_SAME,
                      failure && (was_known || scoring->updates) ? "in the baseline" : NULL,
                      report ? report : "", job->seconds / probe->expected->names->len });
  return is_new;
}

/* As text, the checks that a probe never reached are counted, and only the first is shown. */
static void
take_probe (void *context, guint index, const Job *job)
{
  Score *score = context;
  const Probe *probe = score->scoring->probes->pdata[index];
  const GPtrArray *names = probe->expected->names;
  const Page page = page_on (stdout, 0);
  guint unreached = 0, unshown = 0;

  if (job->verdict == VERDICT_TROUBLE && !score->trouble)
    score->trouble = g_strchomp (g_strdup (job->report));
  for (guint i = 0; i < names->len && !score->trouble; i++)
    {
      g_autofree char *failure = paragraph_of (job, names->pdata[i]);
      const gboolean is_unreached = failure && strstr (failure, "  nothing: the probe");

      unreached += is_unreached ? 1 : 0;
      if (take_check (score, probe, names->pdata[i], failure, job)
          && score->scoring->format == FORMAT_TEXT && !(is_unreached && unshown++))
        printf ("%s\n%s\n", (const char *) names->pdata[i], failure);
    }
  if (unshown)
    page_say (&page, "The probe %s did not reach %u check%s: %s.\n", probe->name, unreached,
              plural (unreached), *job->notes ? job->notes : "it printed no more");
  score->unreached += unreached;
}

static char *
summary_of (const Score *score)
{
  const Scoring *scoring = score->scoring;
  g_autofree char *kernel = printable (scoring->kernel);
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%u of %u checks match %s", score->checks - score->failed, score->checks,
                   kernel);
  if (score->failed)
    g_string_append_printf (text, "; %u fail", score->failed);
  if (score->unreached)
    g_string_append_printf (text, ", of which %u were not reached", score->unreached);
  g_string_append (text, ".\n");
  if (scoring->baseline)
    g_string_append_printf (text, "Against the baseline: %u new failure%s, %u mended%s.\n",
                            score->new_failures, plural (score->new_failures), score->mended,
                            scoring->updates ? "; it has been updated"
                            : score->mended  ? "; --update takes those out"
                                             : "");
  return g_string_free (text, FALSE);
}

static Verdict
conclude (const Score *score, GError **error)
{
  g_autofree char *summary = summary_of (score);

  if (score->trouble)
    {
      trouble (error, "%s", score->trouble);
      return VERDICT_TROUBLE;
    }
  outcomes_finish (score->outcomes, summary);
  return score->new_failures && !score->scoring->updates ? VERDICT_DIFFERENT : VERDICT_SAME;
}

static guint
count_checks (const GPtrArray *probes)
{
  guint count = 0;

  for (guint i = 0; i < probes->len; i++)
    count += ((const Probe *) probes->pdata[i])->expected->names->len;
  return count;
}

Verdict
score_run (const Scoring *scoring, Pool pool, GError **error)
{
  g_autoptr (TestOutcomes) outcomes
      = outcomes_new (scoring->format, scoring->kernel, count_checks (scoring->probes));
  Score score = { .scoring = scoring, .outcomes = outcomes };
  Verdict verdict;

  pool.count = scoring->probes->len;
  pool.work = run_probe;
  pool.take = take_probe;
  pool.context = &score;
  verdict = pool_run (&pool, error) ? conclude (&score, error) : VERDICT_TROUBLE;
  g_free (score.trouble);
  return verdict;
}
