/* Prints the verdict, and how the results differ. */
#include "cli/regression/report/verdict.h"

#include "cli/regression/report/file-diff.h"

enum
{
  RESULTS_SHOWN = 5
};

static const DosplugTraceRecord *
results_of (const DiffSummary *summary, int side)
{
  return trace_reader_results (comparison_lookahead (summary->comparison, side)->reader);
}

/* ---- In a few lines ---- */

/* NULL if the trace does not say. */
static char *
ending_of (const DiffSummary *summary, int side)
{
  const DosplugTraceRecord *results = results_of (summary, side);
  const char *failure = comparison_failure (summary->comparison, side);
  g_autofree char *status = results ? list_text (results->context, EXIT_RESULT) : NULL;

  if (!status)
    return g_strdup (failure);
  return g_strconcat (EXIT_RESULT " ", status, failure ? ", " : NULL, failure, NULL);
}

static void
print_side (const Page *page, const Traces *traces, const DiffSummary *summary, int side)
{
  g_autofree char *ending = ending_of (summary, side);
  g_autofree char *line = g_strconcat (traces->labels[side], ending ? ": " : NULL, ending, NULL);
  g_autofree char *text = printable (line);

  page_put (page, side == LEFT ? "< " : "> ", 2, text);
}

static const char *
headline (const DiffSummary *summary)
{
  g_autofree char *ending = ending_of (summary, LEFT);

  if (summary->results == RESULTS_DIFFER)
    return "The results differ.";
  if (summary->results == RESULTS_UNKNOWN)
    return diff_summary_both_stopped (summary)
               ? "Neither side ran to its end."
               : "The results were not recorded; the calls are compared.";
  if (summary->end->differences->len)
    return step_differs (summary->end) ? "The results agree, but only one side expands tabs."
                                       : "The results agree, but for accepted differences.";
  return g_strcmp0 (ending, EXIT_RESULT " 0") == 0 ? "The results agree."
                                                   : "The results agree: both sides fail alike.";
}

static guint
count_differing (const DiffSummary *summary, const char *prefix)
{
  const GArray *differences = summary->end->differences;
  guint count = 0;

  for (guint i = 0; i < differences->len; i++)
    count += g_str_has_prefix (g_array_index (differences, Difference, i).field, prefix) ? 1 : 0;
  return count;
}

static const char *
word_for (const DiffSummary *summary, const char *stream)
{
  const GArray *differences = summary->end->differences;

  for (guint i = 0; i < differences->len; i++)
    if (strcmp (g_array_index (differences, Difference, i).field, stream) == 0)
      return g_array_index (differences, Difference, i).is_in_tabs ? "agrees but for tabs"
                                                                   : "differs";
  return "agrees";
}

static guint
count_results (const DiffSummary *summary, const char *prefix)
{
  const DosplugTraceList list = results_of (summary, LEFT)->context;
  guint count = 0;

  for (uint32_t i = 0; i < list.count; i++)
    count += g_str_has_prefix (list.values[i].name, prefix) ? 1 : 0;
  return count;
}

static void
print_agreement (const Page *page, const DiffSummary *summary)
{
  const guint differing = count_differing (summary, FILE_RESULT);
  const guint changed = count_results (summary, FILE_RESULT);
  g_autofree char *files = differing ? g_strdup_printf ("Files differ: %u.", differing)
                           : changed
                               ? g_strdup_printf ("Files agree: %u changed on each side.", changed)
                               : g_strdup ("Files agree: none changed.");

  if (count_differing (summary, ERRORS_RESULT))
    page_say (page, "Output %s. Error output %s. %s", word_for (summary, OUTPUT_RESULT),
              word_for (summary, ERRORS_RESULT), files);
  else
    page_say (page, "Output %s. %s", word_for (summary, OUTPUT_RESULT), files);
}

/* ---- Result by result ---- */

typedef struct
{
  const DiffSummary *summary;
  Results *const *live_results;
  const Difference *difference;
  const char *name;
} DosUnderTest;

static const Result *
result_at_hand (const DosUnderTest *subject, int side)
{
  return subject->live_results[side] ? g_tree_lookup (subject->live_results[side], subject->name)
                                     : NULL;
}

/* FALSE if the contents are not to be had. A side with no such result has printed nothing, or has
 * left the file as it was. */
static gboolean
open_contents (const DosUnderTest *subject, int side, FILE **file)
{
  const Result *own = result_at_hand (subject, side), *other = result_at_hand (subject, !side);
  const DosplugTraceValue *text
      = dosplug_trace_value (results_of (subject->summary, side)->out, subject->name);

  if (!subject->difference->values[side].name && !g_str_has_prefix (subject->name, FILE_RESULT))
    return TRUE;
  if (!subject->difference->values[side].name)
    *file = other && other->original ? fopen (other->original, "rbe") : NULL;
  else if (own && own->path)
    *file = fopen (own->path, "rbe");
  else if (text && text->bytes && text->count)
    *file = fmemopen ((void *) text->bytes, text->count, "rb");
  return *file != NULL || (text && text->bytes);
}

static void
print_digests (const Page *page, const Difference *difference)
{
  const gboolean is_file = g_str_has_prefix (difference->field, FILE_RESULT);

  page_say (page, "In %s:", difference->field);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    {
      const DosplugTraceValue *value = &difference->values[side];
      g_autofree char *digest = g_strndup ((const char *) value->bytes, value->count);
      g_autofree char *text = digest ? printable (digest) : NULL;

      if (text && !difference->values[!side].name)
        text[strcspn (text, ",")] = '\0';
      page_put (page, side == LEFT ? "< " : "> ", 0,
                text      ? text
                : is_file ? "neither made nor changed"
                          : "none");
    }
}

static Mismatch
print_result (const Page *page, const DosUnderTest *subject)
{
  g_autoptr (FILE) left = NULL;
  g_autoptr (FILE) right = NULL;

  page_skip (page);
  if (open_contents (subject, LEFT, &left) && open_contents (subject, RIGHT, &right))
    return (Mismatch){ subject->name, file_diff_print (page, subject->difference->field,
                                                       (FILE *[]){ left, right }) };
  print_digests (page, subject->difference);
  return (Mismatch){ subject->name, -1 };
}

static Mismatch
print_results (const Page *page, const DiffSummary *summary,
               Results *const live_results[SIDE_COUNT], gboolean of_files)
{
  const GArray *differences = summary->end->differences;
  Mismatch first = { NULL, -1 };
  guint shown = 0;

  for (guint i = 0; i < differences->len && shown < RESULTS_SHOWN; i++)
    {
      const Difference *difference = &g_array_index (differences, Difference, i);
      const char *name = difference->values[difference->values[LEFT].name ? LEFT : RIGHT].name;

      if (difference->accepted_by || difference->is_in_tabs || strcmp (name, EXIT_RESULT) == 0
          || strcmp (name, "failure") == 0 || g_str_has_prefix (name, FILE_RESULT) != of_files)
        continue;

      const Mismatch mismatch
          = print_result (page, &(DosUnderTest){ summary, live_results, difference, name });

      first = shown++ ? first : mismatch;
    }
  return first;
}

Mismatch
verdict_print (const Page *page, const Traces *traces, const DiffSummary *summary,
               Results *const live_results[SIDE_COUNT])
{
  Mismatch in_streams = { NULL, -1 }, in_files;

  page_say (page, "%s", headline (summary));
  print_side (page, traces, summary, LEFT);
  print_side (page, traces, summary, RIGHT);
  if (summary->results == RESULTS_UNKNOWN || !results_of (summary, LEFT)
      || !results_of (summary, RIGHT))
    return in_streams;
  if (count_differing (summary, "failure") && summary->results == RESULTS_AGREE)
    {
      page_say (page, "Output and files are not compared, since only one side ran to its end.");
      return in_streams;
    }
  print_agreement (page, summary);
  in_streams = print_results (page, summary, live_results, FALSE);
  in_files = print_results (page, summary, live_results, TRUE);
  return in_streams.result ? in_streams : in_files;
}
