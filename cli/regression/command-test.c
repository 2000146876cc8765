/* Parses the command line of `dosplug test`, and runs the suite's cases. */
#include "cli/regression/commands.h"

#include "cli/regression/compare/accept.h"
#include "cli/regression/suites/outcome.h"
#include "cli/regression/suites/pool.h"
#include "cli/regression/suites/suite.h"

typedef struct
{
  SuiteOptions options;
  Format format;
  const Sections *suite;
  const char *name;
  TestOutcomes *outcomes;
  GTree *entries; /* of the accept lists, and whether a case has matched them */
  Verdict verdict;
} Run;

static void
note_entry (void *notes, const char *entry, gboolean has_matched)
{
  fprintf (notes, "%c%s\n", has_matched ? '+' : '-', entry);
}

static Verdict
run_case (void *context, guint index, FILE *report, FILE *notes, GError **error)
{
  const Run *run = context;
  g_autoptr (AcceptList) accepted = NULL;
  const Verdict verdict
      = suite_run_case (&run->options, run->suite->items->pdata[index], report, &accepted, error);

  if (verdict != VERDICT_TROUBLE)
    accept_list_visit (accepted, note_entry, notes);
  return verdict;
}

static void
take_case (void *context, guint index, const Job *job)
{
  Run *run = context;
  const Section *item = run->suite->items->pdata[index];
  g_auto (GStrv) notes = g_strsplit (job->notes, "\n", -1);

  outcomes_add (run->outcomes, &(TestOutcome){ run->name, item->name, job->verdict, NULL,
                                               job->report, job->seconds });
  run->verdict = MAX (run->verdict, job->verdict);
  for (char **note = notes; *note && **note; note++)
    if (!g_tree_lookup (run->entries, *note + 1))
      g_tree_insert (run->entries, g_strdup (*note + 1), GINT_TO_POINTER (**note == '+'));
}

static gboolean
warn_if_idle (void *entry, void *has_matched, void *unused G_GNUC_UNUSED)
{
  accept_warn_if_idle (stderr, entry, GPOINTER_TO_INT (has_matched));
  return FALSE;
}

static Verdict
run_suite (Run *run, Pool *pool, GError **error)
{
  g_autoptr (Sections) suite = suite_read (run->options.path, error);
  g_autofree char *name = g_path_get_basename (run->options.path);
  g_autoptr (GTree) entries = g_tree_new_full (by_name, NULL, g_free, NULL);
  g_autoptr (TestOutcomes) outcomes
      = suite ? outcomes_new (run->format, name, suite->items->len) : NULL;

  if (!suite)
    return VERDICT_TROUBLE;
  run->suite = suite;
  run->name = name;
  run->outcomes = outcomes;
  run->entries = entries;
  pool->count = suite->items->len;
  if (!pool_run (pool, error))
    return VERDICT_TROUBLE;
  outcomes_finish (outcomes, NULL);
  fflush (stdout);
  g_tree_foreach (entries, warn_if_idle, NULL);
  return run->verdict;
}

Verdict
command_test (char ***argv, GError **error)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("SUITE");
  g_autofree char *format = NULL;
  Run run = { .format = FORMAT_TAP };
  Pool pool = { .noun = "cases", .work = run_case, .take = take_case, .context = &run };
  const GOptionEntry entries[] = {
    { "format", 0, 0, G_OPTION_ARG_FILENAME, &format,
      "The report, on standard output (default tap)", "tap|junit" },
    { "update", 0, 0, G_OPTION_ARG_NONE, &run.options.updates, "Record the stored traces anew",
      NULL },
    { "results", 0, 0, G_OPTION_ARG_NONE, &run.options.judges_results,
      "Let only the exit status, output and files decide", NULL },
    { "guess", 0, 0, G_OPTION_ARG_NONE, &run.options.only_guesses,
      "Do not run a program again to test the cause", NULL },
    { 0 },
  };

  g_option_context_set_summary (context, "Run a suite of comparisons.");
  g_option_context_set_description (
      context, "The exit status is 0 if every case passes, 1 if one differs, and 2 for trouble.");
  pool_add_options (&pool, context);
  if (!parse_command_line (context, entries, NULL, argv, error)
      || !format_parse (format, &run.format, error) || !pool_check (&pool, error))
    return VERDICT_TROUBLE;
  run.options.path = (*argv)[g_strcmp0 ((*argv)[1], "--") == 0 ? 2 : 1];
  if (run.options.path && run.options.path == (*argv)[g_strv_length (*argv) - 1])
    return run_suite (&run, &pool, error);
  trouble (error, "expected one suite; see dosplug test --help");
  return VERDICT_TROUBLE;
}
