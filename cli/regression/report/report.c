/* The report from top to bottom: the verdict, the cause, and the other differences. */
#include "cli/regression/report/report.h"

#include "cli/regression/report/excerpt.h"
#include "cli/regression/report/verdict.h"
#include "cli/regression/sides/scratch.h"

#include <inttypes.h>

enum
{
  EFFECTS_SHOWN = 6
};

typedef struct
{
  const Evidence *evidence;
  const ReportOptions *options;
  const Page *page;
  const Traces *traces;
  const Survey *survey;
  Mismatch mismatch;
  Cause cause;
} Report;

/* ---- The cause ---- */

static void
print_test (const Page *page, const Cause *cause)
{
  const char *source = side_names[cause->source], *target = side_names[!cause->source];
  g_autofree char *others = cause->companions
                                ? g_strdup_printf (", and those to %u other call%s",
                                                   cause->companions, plural (cause->companions))
                                : g_strdup ("");

  page_say (page,
            "Tested in %u more run%s: with the %s side's answers to it forced on the %s%s, %s.",
            cause->trials, plural (cause->trials), source, target, others,
            cause->effect == EFFECT_FULL ? "the results agree"
                                         : "the programs part later, but the results still differ");
  if (cause->open_occasions)
    page_say (page, "It may also be one of the next %" PRIu64 " such calls.",
              cause->open_occasions);
}

static void
print_guess (const Page *page, const Cause *cause)
{
  const char *reason = cause->suspect->before_parting
                           ? "the gravest difference in an answer before the programs part"
                           : "the gravest difference in an answer";

  if (cause->trials)
    page_say (page, "A guess: it is %s. Forcing answers did not confirm it in %u more run%s.",
              reason, cause->trials, plural (cause->trials));
  else
    page_say (page, "A guess, not tested: it is %s.", reason);
}

static gboolean
print_suspect (const Report *report, const char *call, Occasion occasion, GError **error)
{
  g_autofree char *name = printable (call);

  page_skip (report->page);
  page_say (report->page, "Likely cause: %s at call %" PRIu64 ":", name, occasion.numbers[LEFT]);
  return excerpt_print (report->page, report->traces, occasion.step, report->options->context,
                        error);
}

static gboolean
print_cause (const Report *report, GError **error)
{
  const Cause *cause = &report->cause;

  if (!print_suspect (report, cause->suspect->name, cause->occasion, error))
    return FALSE;
  if (cause->effect)
    print_test (report->page, cause);
  else
    print_guess (report->page, cause);
  return TRUE;
}

/* No answer explains the results. */
static gboolean
print_other_cause (const Report *report, GError **error)
{
  const uint64_t parting = report->survey->suspects.parting;
  const char *finding = report->cause.trials ? "forcing the answers that differ changed nothing"
                                             : "no answer that matters differs";
  Occasion occasion = { 0 };
  g_autofree char *writer = !parting && report->mismatch.result
                                ? writer_find (report->traces, report->mismatch, &occasion)
                                : NULL;

  if (writer && !print_suspect (report, writer, occasion, error))
    return FALSE;
  if (writer)
    {
      page_say (report->page,
                "A guess: both programs write the same, and %s. This call wrote what differs, so "
                "the two DOSes seem to carry it out differently.",
                finding);
      return TRUE;
    }
  page_skip (report->page);
  if (report->cause.is_unsteady)
    page_say (report->page, "No call explains it: the results change from one run to the next. The "
                            "program may be reading the BIOS's timer.");
  else
    page_say (report->page,
              "No call explains it: %s. Look at what the program reads without asking DOS: its "
              "environment and PSP, DOS's tables, the BIOS and the hardware.",
              finding);
  if (!parting || report->options->shows_all)
    return TRUE;
  page_skip (report->page);
  page_say (report->page, "The programs part at call %" PRIu64 ":",
            report->survey->suspects.agreed[LEFT] + 1);
  return excerpt_print (report->page, report->traces, parting, report->options->context, error);
}

/* ---- The other differences ---- */

typedef enum
{
  SORT_PLAIN,
  SORT_EFFECT,
  SORT_HARMLESS,
  SORT_EARLIER,
  SORT_COUNT
} Sort;

/* What still differs when the results agree has been shown to be harmless. */
static Sort
sort_of (const Report *report, const Group *group)
{
  const Cause *cause = &report->cause;

  if (report->survey->results == RESULTS_AGREE)
    return SORT_HARMLESS;
  if (!cause->suspect)
    return SORT_PLAIN;
  if (cause->remaining)
    return group->first_call && tally_find (&cause->remaining->found, group->what)
                   && group->first_step != cause->occasion.step
               ? SORT_HARMLESS
               : SORT_EFFECT;
  return group->first_step < cause->occasion.step ? SORT_EARLIER : SORT_PLAIN;
}

static void
print_group (const Page *page, const Group *group)
{
  g_autofree char *head = g_strdup_printf ("  %6" PRIu64 "  ", group->count);
  g_autofree char *line = g_strdup_printf ("%s (%sat call %" PRIu64 ")", group->what,
                                           group->count > 1 ? "first " : "", group->first_call);

  page_put (page, head, 2, group->first_call ? line : group->what);
}

/* Returns whether there were any. */
static gboolean
print_groups (const Report *report, const char *title, const Tally *tally, Sort sort)
{
  const gboolean is_brief
      = report->cause.suspect && sort <= SORT_EFFECT && !report->options->shows_all;
  guint printed = 0;
  Group rest = { .what = "more, in later calls" };

  for (guint i = 0; i < tally->groups->len; i++)
    {
      const Group *group = &g_array_index (tally->groups, Group, i);

      if (sort != SORT_COUNT && sort_of (report, group) != sort)
        continue;
      if (!printed++)
        fprintf (report->page->out, "\n%s:\n", title);
      if (is_brief && printed > EFFECTS_SHOWN && group->first_call)
        rest.count += group->count;
      else
        print_group (report->page, group);
    }
  if (rest.count)
    print_group (report->page, &rest);
  return printed > 0;
}

static void
print_hint (const Report *report)
{
  if (report->survey->known)
    page_say (report->page,
              "--accept %s passes over %" PRIu64 " known difference%s. An accept list of your own "
              "can name others.",
              report->evidence->known, report->survey->known, plural (report->survey->known));
  else
    page_say (report->page, "To pass over them, name them in an accept list (--accept FILE).");
}

static void
print_summary (const Report *report)
{
  const Survey *survey = report->survey;
  const uint64_t total = survey->found.total;
  g_autoptr (GString) line = g_string_new ("No differences");

  print_groups (report, "Differences that it causes", &survey->found, SORT_EFFECT);
  print_groups (report, "Differences", &survey->found, SORT_PLAIN);
  if (print_groups (report, "Harmless differences", &survey->found, SORT_HARMLESS)
      || print_groups (report, "Earlier differences, probably harmless", &survey->found,
                       SORT_EARLIER))
    print_hint (report);
  print_groups (report, "Accepted", &survey->accepted, SORT_COUNT);
  if (total)
    g_string_printf (line, "%" PRIu64 " difference%s", total, plural (total));
  if (survey->accepted.total)
    g_string_append_printf (line, " (%" PRIu64 " accepted)", survey->accepted.total);
  page_skip (report->page);
  page_say (report->page, "%s in %" PRIu64 " calls on the left and %" PRIu64 " on the right.",
            line->str, comparison_window (survey->comparison, LEFT)->calls,
            comparison_window (survey->comparison, RIGHT)->calls);
}

/* ---- The whole ---- */

/* Whether the first difference is the best that there is to show. */
static gboolean
shows_first (const Report *report)
{
  const Survey *survey = report->survey;

  if (survey->results == RESULTS_DIFFER)
    return !report->cause.suspect && !survey->suspects.parting && !report->mismatch.result;
  return !report->cause.suspect && !report->options->judges_results;
}

static gboolean
print_details (Report *report, const char *scratch, GError **error)
{
  const Survey *survey = report->survey;
  const ReportOptions *options = report->options;
  const gboolean seeks_cause = survey->results == RESULTS_DIFFER
                               || (survey->results == RESULTS_UNKNOWN && survey->suspects.parting
                                   && report->evidence->scope == COMPARE_EVERYTHING);
  const Runner *runner = options->only_guesses || survey->results != RESULTS_DIFFER
                             ? NULL
                             : report->evidence->runner;

  fflush (report->page->out);
  if (seeks_cause && !cause_find (report->traces, survey, runner, scratch, &report->cause, error))
    return FALSE;
  if (report->cause.suspect
          ? !print_cause (report, error)
          : survey->results == RESULTS_DIFFER && !print_other_cause (report, error))
    return FALSE;
  if (!survey->found.total || !(options->shows_all || shows_first (report)))
    return TRUE;
  return excerpt_print_differences (report->page, report->traces, report->evidence->scope,
                                    options->context, options->shows_all, error);
}

static Verdict
judge (const Report *report, GError **error)
{
  const Survey *survey = report->survey;
  const gboolean by_results = report->options->judges_results;

  if (by_results ? survey->results == RESULTS_DIFFER : survey->found.total > 0)
    return VERDICT_DIFFERENT;
  if (report->evidence->scope == COMPARE_EVERYTHING && survey_both_stopped (survey))
    trouble (error, "neither side ran to its end: %s",
             comparison_failure (survey->comparison, LEFT));
  else if (by_results && survey->results == RESULTS_UNKNOWN)
    trouble (error, "--results: a trace has none; diff --keep and test --update record them");
  else
    return VERDICT_SAME;
  return VERDICT_TROUBLE;
}

static Verdict
print_report (Report *report, const char *scratch, GError **error)
{
  const Survey *survey = report->survey;
  gboolean is_whole;

  report->mismatch
      = verdict_print (report->page, report->traces, survey, report->evidence->at_hand);
  is_whole = print_details (report, scratch, error);
  if (is_whole)
    print_summary (report);
  cause_clear (&report->cause);
  fflush (report->page->out);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    reader_warn (comparison_window (survey->comparison, side)->reader, report->options->warnings);
  return is_whole ? judge (report, error) : VERDICT_TROUBLE;
}

/* The report reads a trace more than once, so one that comes down a pipe is saved first. */
static char *
rereadable (const Evidence *evidence, int side, const char *scratch, GError **error)
{
  const char *path = evidence->paths[side];
  g_autofree char *copy = g_build_filename (scratch, side_names[side], NULL);

  if (g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return g_strdup (path);
  return copy_file_to (path, copy, error) ? g_steal_pointer (&copy) : NULL;
}

Verdict
report_run (const Evidence *evidence, const ReportOptions *options, GError **error)
{
  g_autoptr (Scratch) scratch = scratch_new (error);
  g_autofree char *left = scratch ? rereadable (evidence, LEFT, scratch, error) : NULL;
  g_autofree char *right = left ? rereadable (evidence, RIGHT, scratch, error) : NULL;
  g_autofree char *path = right ? g_build_filename (scratch, "occasions", NULL) : NULL;
  g_autoptr (FILE) occasions = path && evidence->runner ? fopen (path, "w+be") : NULL;
  g_autoptr (AcceptList) known = accept_list_read ((const char *[]){ evidence->known, NULL }, NULL);
  const Traces traces
      = { { left, right }, { evidence->labels[LEFT], evidence->labels[RIGHT] }, options->accepted };
  g_autoptr (Survey) survey = NULL;

  if (!right || (evidence->runner && !occasions && !trouble_with (error, path)))
    return VERDICT_TROUBLE;
  survey = survey_run (&traces, evidence->scope, known, occasions, error);
  return survey ? print_report (
             &(Report){ evidence, options, &options->page, &traces, survey, .cause = { 0 } },
             scratch, error)
                : VERDICT_TROUBLE;
}
