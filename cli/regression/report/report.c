/* Prints the report from top to bottom: the verdict, the cause, and the other differences. */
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
  const ReportInput *input;
  const ReportOptions *options;
  const Page *page;
  const Traces *traces;
  const DiffSummary *summary;
  Mismatch mismatch;
  DiffCause cause;
} ReportState;

/* ---- The cause ---- */

static void
print_test (const Page *page, const DiffCause *cause)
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
  if (cause->open_occurrences)
    page_say (page, "It may also be one of the next %" PRIu64 " such calls.",
              cause->open_occurrences);
}

static void
print_guess (const Page *page, const DiffCause *cause)
{
  const char *reason = cause->candidate->before_divergence
                           ? "the gravest difference in an answer before the programs part"
                           : "the gravest difference in an answer";

  if (cause->trials)
    page_say (page, "A guess: it is %s. Forcing answers did not confirm it in %u more run%s.",
              reason, cause->trials, plural (cause->trials));
  else
    page_say (page, "A guess, not tested: it is %s.", reason);
}

static gboolean
print_candidate (const ReportState *report, const char *call, Occurrence occurrence, GError **error)
{
  g_autofree char *name = printable (call);

  page_skip (report->page);
  page_say (report->page, "Likely cause: %s at call %" PRIu64 ":", name, occurrence.numbers[LEFT]);
  return excerpt_print (report->page, report->traces, occurrence.step, report->options->context,
                        error);
}

static gboolean
print_cause (const ReportState *report, GError **error)
{
  const DiffCause *cause = &report->cause;

  if (!print_candidate (report, cause->candidate->name, cause->occurrence, error))
    return FALSE;
  if (cause->effect)
    print_test (report->page, cause);
  else
    print_guess (report->page, cause);
  return TRUE;
}

/* No answer explains the results. */
static gboolean
print_other_cause (const ReportState *report, GError **error)
{
  const uint64_t divergence = report->summary->candidates.divergence;
  const char *finding = report->cause.trials ? "forcing the answers that differ changed nothing"
                                             : "no answer that matters differs";
  Occurrence occurrence = { 0 };
  g_autofree char *writer = !divergence && report->mismatch.result
                                ? result_origin_find (report->traces, report->mismatch, &occurrence)
                                : NULL;

  if (writer && !print_candidate (report, writer, occurrence, error))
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
  if (!divergence || report->options->shows_all)
    return TRUE;
  page_skip (report->page);
  page_say (report->page, "The programs part at call %" PRIu64 ":",
            report->summary->candidates.agreed[LEFT] + 1);
  return excerpt_print (report->page, report->traces, divergence, report->options->context, error);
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
sort_of (const ReportState *report, const Group *group)
{
  const DiffCause *cause = &report->cause;

  if (report->summary->results == RESULTS_AGREE)
    return SORT_HARMLESS;
  if (!cause->candidate)
    return SORT_PLAIN;
  if (cause->remaining)
    return group->first_call && tally_find (&cause->remaining->found, group->what)
                   && group->first_step != cause->occurrence.step
               ? SORT_HARMLESS
               : SORT_EFFECT;
  return group->first_step < cause->occurrence.step ? SORT_EARLIER : SORT_PLAIN;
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
print_groups (const ReportState *report, const char *title, const Tally *tally, Sort sort)
{
  const gboolean is_brief
      = report->cause.candidate && sort <= SORT_EFFECT && !report->options->shows_all;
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
print_hint (const ReportState *report)
{
  if (report->summary->known)
    page_say (report->page,
              "--accept %s passes over %" PRIu64 " known difference%s. An accept list of your own "
              "can name others.",
              report->input->known, report->summary->known, plural (report->summary->known));
  else
    page_say (report->page, "To pass over them, name them in an accept list (--accept FILE).");
}

static void
print_summary (const ReportState *report)
{
  const DiffSummary *summary = report->summary;
  const uint64_t total = summary->found.total;
  g_autoptr (GString) line = g_string_new ("No differences");

  print_groups (report, "Differences that it causes", &summary->found, SORT_EFFECT);
  print_groups (report, "Differences", &summary->found, SORT_PLAIN);
  if (print_groups (report, "Harmless differences", &summary->found, SORT_HARMLESS)
      || print_groups (report, "Earlier differences, probably harmless", &summary->found,
                       SORT_EARLIER))
    print_hint (report);
  print_groups (report, "Accepted", &summary->accepted, SORT_COUNT);
  if (total)
    g_string_printf (line, "%" PRIu64 " difference%s", total, plural (total));
  if (summary->accepted.total)
    g_string_append_printf (line, " (%" PRIu64 " accepted)", summary->accepted.total);
  page_skip (report->page);
  page_say (report->page, "%s in %" PRIu64 " calls on the left and %" PRIu64 " on the right.",
            line->str, comparison_lookahead (summary->comparison, LEFT)->calls,
            comparison_lookahead (summary->comparison, RIGHT)->calls);
}

/* ---- The whole ---- */

/* Whether the first difference is the best that there is to show. */
static gboolean
shows_first (const ReportState *report)
{
  const DiffSummary *summary = report->summary;

  if (summary->results == RESULTS_DIFFER)
    return !report->cause.candidate && !summary->candidates.divergence && !report->mismatch.result;
  return !report->cause.candidate && !report->options->judges_results;
}

static gboolean
print_details (ReportState *report, const char *scratch, GError **error)
{
  const DiffSummary *summary = report->summary;
  const ReportOptions *options = report->options;
  const gboolean seeks_cause
      = summary->results == RESULTS_DIFFER
        || (summary->results == RESULTS_UNKNOWN && summary->candidates.divergence
            && report->input->scope == COMPARE_EVERYTHING);
  const Runner *runner
      = options->only_guesses || summary->results != RESULTS_DIFFER ? NULL : report->input->runner;

  fflush (report->page->out);
  if (seeks_cause && !cause_find (report->traces, summary, runner, scratch, &report->cause, error))
    return FALSE;
  if (report->cause.candidate
          ? !print_cause (report, error)
          : summary->results == RESULTS_DIFFER && !print_other_cause (report, error))
    return FALSE;
  if (!summary->found.total || !(options->shows_all || shows_first (report)))
    return TRUE;
  return excerpt_print_differences (report->page, report->traces, report->input->scope,
                                    options->context, options->shows_all, error);
}

static Verdict
judge (const ReportState *report, GError **error)
{
  const DiffSummary *summary = report->summary;
  const gboolean by_results = report->options->judges_results;

  if (by_results ? summary->results == RESULTS_DIFFER : summary->found.total > 0)
    return VERDICT_DIFFERENT;
  if (report->input->scope == COMPARE_EVERYTHING && diff_summary_both_stopped (summary))
    trouble (error, "neither side ran to its end: %s",
             comparison_failure (summary->comparison, LEFT));
  else if (by_results && summary->results == RESULTS_UNKNOWN)
    trouble (error, "--results: a trace has none; diff --keep and test --update record them");
  else
    return VERDICT_SAME;
  return VERDICT_TROUBLE;
}

static Verdict
print_report (ReportState *report, const char *scratch, GError **error)
{
  const DiffSummary *summary = report->summary;
  gboolean is_whole;

  report->mismatch
      = verdict_print (report->page, report->traces, summary, report->input->live_results);
  is_whole = print_details (report, scratch, error);
  if (is_whole)
    print_summary (report);
  cause_clear (&report->cause);
  fflush (report->page->out);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    trace_reader_warn (comparison_lookahead (summary->comparison, side)->reader,
                       report->options->warnings);
  return is_whole ? judge (report, error) : VERDICT_TROUBLE;
}

/* The report reads a trace more than once, so one that comes down a pipe is saved first. */
static char *
rereadable (const ReportInput *input, int side, const char *scratch, GError **error)
{
  const char *path = input->paths[side];
  g_autofree char *copy = g_build_filename (scratch, side_names[side], NULL);

  if (g_file_test (path, G_FILE_TEST_IS_REGULAR))
    return g_strdup (path);
  return copy_file_to (path, copy, error) ? g_steal_pointer (&copy) : NULL;
}

Verdict
report_run (const ReportInput *input, const ReportOptions *options, GError **error)
{
  g_autoptr (Scratch) scratch = scratch_new (error);
  g_autofree char *left = scratch ? rereadable (input, LEFT, scratch, error) : NULL;
  g_autofree char *right = left ? rereadable (input, RIGHT, scratch, error) : NULL;
  g_autofree char *path = right ? g_build_filename (scratch, "occasions", NULL) : NULL;
  g_autoptr (FILE) occurrences = path && input->runner ? fopen (path, "w+be") : NULL;
  g_autoptr (AcceptList) known = accept_list_read ((const char *[]){ input->known, NULL }, NULL);
  const Traces traces
      = { { left, right }, { input->labels[LEFT], input->labels[RIGHT] }, options->accepted };
  g_autoptr (DiffSummary) summary = NULL;

  if (!right || (input->runner && !occurrences && !trouble_with (error, path)))
    return VERDICT_TROUBLE;
  summary = diff_summary_run (&traces, input->scope, known, occurrences, error);
  return summary ? print_report (
             &(ReportState){ input, options, &options->page, &traces, summary, .cause = { 0 } },
             scratch, error)
                 : VERDICT_TROUBLE;
}
