/* The verdict, and how the results differ. */
#include "cli/regression/report/verdict.h"

#include "cli/regression/report/contents.h"

enum
{
  RESULTS_SHOWN = 5
};

static const DosplugTraceRecord *
results_of (const Survey *survey, int side)
{
  return reader_results (comparison_window (survey->comparison, side)->reader);
}

/* ---- In a few lines ---- */

/* NULL if the trace does not say. */
static char *
ending_of (const Survey *survey, int side)
{
  const DosplugTraceRecord *results = results_of (survey, side);
  const char *failure = comparison_failure (survey->comparison, side);
  g_autofree char *status = results ? list_text (results->context, EXIT_RESULT) : NULL;

  if (!status)
    return g_strdup (failure);
  return g_strconcat (EXIT_RESULT " ", status, failure ? ", " : NULL, failure, NULL);
}

static void
print_side (const Page *page, const Traces *traces, const Survey *survey, int side)
{
  g_autofree char *ending = ending_of (survey, side);
  g_autofree char *line = g_strconcat (traces->labels[side], ending ? ": " : NULL, ending, NULL);
  g_autofree char *text = printable (line);

  page_put (page, side == LEFT ? "< " : "> ", 2, text);
}

static const char *
headline (const Survey *survey)
{
  g_autofree char *ending = ending_of (survey, LEFT);

  if (survey->results == RESULTS_DIFFER)
    return "The results differ.";
  if (survey->results == RESULTS_UNKNOWN)
    return survey_both_stopped (survey) ? "Neither side ran to its end."
                                        : "The results were not recorded; the calls are compared.";
  if (survey->end->differences->len)
    return step_differs (survey->end) ? "The results agree, but only one side expands tabs."
                                      : "The results agree, but for accepted differences.";
  return g_strcmp0 (ending, EXIT_RESULT " 0") == 0 ? "The results agree."
                                                   : "The results agree: both sides fail alike.";
}

static guint
count_differing (const Survey *survey, const char *prefix)
{
  const GArray *differences = survey->end->differences;
  guint count = 0;

  for (guint i = 0; i < differences->len; i++)
    count += g_str_has_prefix (g_array_index (differences, Difference, i).field, prefix) ? 1 : 0;
  return count;
}

static const char *
word_for (const Survey *survey, const char *stream)
{
  const GArray *differences = survey->end->differences;

  for (guint i = 0; i < differences->len; i++)
    if (strcmp (g_array_index (differences, Difference, i).field, stream) == 0)
      return g_array_index (differences, Difference, i).is_in_tabs ? "agrees but for tabs"
                                                                   : "differs";
  return "agrees";
}

static guint
count_results (const Survey *survey, const char *prefix)
{
  const DosplugTraceList list = results_of (survey, LEFT)->context;
  guint count = 0;

  for (uint32_t i = 0; i < list.count; i++)
    count += g_str_has_prefix (list.values[i].name, prefix) ? 1 : 0;
  return count;
}

static void
print_agreement (const Page *page, const Survey *survey)
{
  const guint differing = count_differing (survey, FILE_RESULT);
  const guint changed = count_results (survey, FILE_RESULT);
  g_autofree char *files = differing ? g_strdup_printf ("Files differ: %u.", differing)
                           : changed
                               ? g_strdup_printf ("Files agree: %u changed on each side.", changed)
                               : g_strdup ("Files agree: none changed.");

  if (count_differing (survey, ERRORS_RESULT))
    page_say (page, "Output %s. Error output %s. %s", word_for (survey, OUTPUT_RESULT),
              word_for (survey, ERRORS_RESULT), files);
  else
    page_say (page, "Output %s. %s", word_for (survey, OUTPUT_RESULT), files);
}

/* ---- Result by result ---- */

typedef struct
{
  const Survey *survey;
  Results *const *at_hand;
  const Difference *difference;
  const char *name;
} Subject;

static const Result *
result_at_hand (const Subject *subject, int side)
{
  return subject->at_hand[side] ? g_tree_lookup (subject->at_hand[side], subject->name) : NULL;
}

/* FALSE if the contents are not to be had. A side with no such result has printed nothing, or has
 * left the file as it was. */
static gboolean
open_contents (const Subject *subject, int side, FILE **file)
{
  const Result *own = result_at_hand (subject, side), *other = result_at_hand (subject, !side);
  const DosplugTraceValue *text
      = dosplug_trace_value (results_of (subject->survey, side)->out, subject->name);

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
print_result (const Page *page, const Subject *subject)
{
  g_autoptr (FILE) left = NULL;
  g_autoptr (FILE) right = NULL;

  page_skip (page);
  if (open_contents (subject, LEFT, &left) && open_contents (subject, RIGHT, &right))
    return (Mismatch){ subject->name, contents_print_diff (page, subject->difference->field,
                                                           (FILE *[]){ left, right }) };
  print_digests (page, subject->difference);
  return (Mismatch){ subject->name, -1 };
}

static Mismatch
print_results (const Page *page, const Survey *survey, Results *const at_hand[SIDE_COUNT],
               gboolean of_files)
{
  const GArray *differences = survey->end->differences;
  Mismatch first = { NULL, -1 };
  guint shown = 0;

  for (guint i = 0; i < differences->len && shown < RESULTS_SHOWN; i++)
    {
      const Difference *difference = &g_array_index (differences, Difference, i);
      const char *name = difference->values[difference->values[LEFT].name ? LEFT : RIGHT].name;

      if (difference->excuse || difference->is_in_tabs || strcmp (name, EXIT_RESULT) == 0
          || strcmp (name, "failure") == 0 || g_str_has_prefix (name, FILE_RESULT) != of_files)
        continue;

      const Mismatch mismatch
          = print_result (page, &(Subject){ survey, at_hand, difference, name });

      first = shown++ ? first : mismatch;
    }
  return first;
}

Mismatch
verdict_print (const Page *page, const Traces *traces, const Survey *survey,
               Results *const at_hand[SIDE_COUNT])
{
  Mismatch in_streams = { NULL, -1 }, in_files;

  page_say (page, "%s", headline (survey));
  print_side (page, traces, survey, LEFT);
  print_side (page, traces, survey, RIGHT);
  if (survey->results == RESULTS_UNKNOWN || !results_of (survey, LEFT)
      || !results_of (survey, RIGHT))
    return in_streams;
  if (count_differing (survey, "failure") && survey->results == RESULTS_AGREE)
    {
      page_say (page, "Output and files are not compared, since only one side ran to its end.");
      return in_streams;
    }
  print_agreement (page, survey);
  in_streams = print_results (page, survey, at_hand, FALSE);
  in_files = print_results (page, survey, at_hand, TRUE);
  return in_streams.result ? in_streams : in_files;
}
