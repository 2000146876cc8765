/* The text of a comparison. All that comes from a trace is made printable on its way here. */
#include "cli/regression/compare/report.h"

#include "hosts/common/trace-writer.h"

#include <inttypes.h>

enum
{
  VALUE_SIZE = 256,
  LEAD_IN = 12,
  SHOWN_WHOLE = 48,
  TALLY_LIMIT = 40
};

typedef struct
{
  char *what;
  uint64_t count, first;
} Tally;

/* By what differed, in the order of first appearance. */
typedef struct
{
  GArray *rows;
  uint64_t total;
} Tallies;

struct Report
{
  ReportOptions options;
  GQueue history; /* the last calls in which nothing was found */
  Record *step[SIDE_COUNT];
  gboolean step_differs;
  Tallies found, accepted;
};

Report *
report_new (const ReportOptions *options)
{
  Report *report = g_new0 (Report, 1);

  report->options = *options;
  report->found.rows = g_array_new (FALSE, FALSE, sizeof (Tally));
  report->accepted.rows = g_array_new (FALSE, FALSE, sizeof (Tally));
  return report;
}

static void
tallies_clear (Tallies *tallies)
{
  for (guint i = 0; i < tallies->rows->len; i++)
    g_free (g_array_index (tallies->rows, Tally, i).what);
  g_array_unref (tallies->rows);
}

void
report_free (Report *report)
{
  g_queue_clear_full (&report->history, g_free);
  tallies_clear (&report->found);
  tallies_clear (&report->accepted);
  g_free (report);
}

static void
tally (Tallies *tallies, const char *what, const Record *at)
{
  GArray *rows = tallies->rows;
  guint i = 0;

  while (i < MIN (rows->len, (guint) TALLY_LIMIT)
         && strcmp (g_array_index (rows, Tally, i).what, what) != 0)
    i++;
  if (i == rows->len)
    g_array_append_vals (
        rows, &(Tally){ g_strdup (i < TALLY_LIMIT ? what : "others"), 0, at ? at->call.number : 0 },
        1);
  g_array_index (rows, Tally, i).count++;
  tallies->total++;
}

/* ---- Showing a difference ---- */

static void
print_call (const Report *report, char mark, const Record *record)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (!record)
    return;
  trace_append (text, tracing, &record->call, DOSPLUG_TRACE_PLAIN);
  fprintf (report->options.out, "%c %6" PRIu64 "  %s\n", mark, record->call.number, text->str);
}

static void
print_labels (const Report *report)
{
  for (int side = LEFT; side < SIDE_COUNT; side++)
    {
      g_autofree char *label = printable (report->options.labels[side]);

      fprintf (report->options.out, "%c %s\n", "<>"[side], label);
    }
}

static void
print_step (Report *report)
{
  const Record *at = report->step[LEFT] ? report->step[LEFT] : report->step[RIGHT];
  FILE *out = report->options.out;

  if (!report->found.total)
    print_labels (report);
  fprintf (out, "\n%s difference, ", report->found.total ? "Next" : "First");
  if (at)
    fprintf (out, "at call %" PRIu64 ":\n", at->call.number);
  else
    fputs ("in the results:\n", out);
  for (const GList *link = report->history.head; link && at; link = link->next)
    print_call (report, ' ', link->data);
  g_queue_clear_full (&report->history, g_free);
  print_call (report, '<', report->step[LEFT]);
  print_call (report, '>', report->step[RIGHT]);
}

/* Long data is shown from a little before the first byte that differs. */
static uint32_t
shown_from (const DosplugTraceValue *a, const DosplugTraceValue *b)
{
  uint32_t same = 0, width = 0;

  if (!a || !b || !a->bytes || !b->bytes)
    return 0;
  while (same < a->count && same < b->count && a->bytes[same] == b->bytes[same])
    width += g_ascii_isprint (a->bytes[same++]) ? 1 : (uint32_t) strlen ("%00");
  return width > SHOWN_WHOLE ? same - LEAD_IN : 0;
}

static void
print_field (const Report *report, const Difference *difference, uint32_t from)
{
  fprintf (report->options.out, "  %s", difference->field);
  if (from)
    fprintf (report->options.out, ", from byte %" PRIu32, from);
  fprintf (report->options.out, ": %s on the left, %s on the right\n", difference->values[LEFT],
           difference->values[RIGHT]);
}

/* ---- Steps ---- */

void
report_begin (Report *report, Record *left, Record *right)
{
  report->step[LEFT] = left;
  report->step[RIGHT] = right;
  report->step_differs = FALSE;
}

void
report_differ (Report *report, const char *prefix, const DosplugTraceValue *left,
               const DosplugTraceValue *right)
{
  const Record *at = report->step[LEFT] ? report->step[LEFT] : report->step[RIGHT];
  const uint32_t from = shown_from (left, right);
  g_autofree char *name = printable ((left ? left : right)->name);
  g_autofree char *field = g_strconcat (prefix, name, NULL);
  g_autofree char *call = printable (at ? at->call.name : "");
  g_autofree char *what = g_strconcat (call, at ? ": " : "", field, NULL);
  char texts[SIDE_COUNT][VALUE_SIZE] = { "none", "none" };
  const Difference difference = { at ? &at->call : NULL, field, { texts[LEFT], texts[RIGHT] } };
  const char *excuse;

  if (left)
    tracing->format_value (left, from, texts[LEFT], VALUE_SIZE);
  if (right)
    tracing->format_value (right, from, texts[RIGHT], VALUE_SIZE);
  excuse = accept_list_find (report->options.accepted, &difference);
  if (excuse)
    {
      tally (&report->accepted, excuse, at);
      return;
    }
  if (!report->step_differs && (!report->found.total || report->options.shows_all))
    {
      print_step (report);
      report->step_differs = TRUE;
    }
  if (report->step_differs)
    print_field (report, &difference, from);
  tally (&report->found, what, at);
}

void
report_end (Report *report)
{
  const gboolean may_be_shown
      = !report->step_differs && (!report->found.total || report->options.shows_all);

  if (may_be_shown && report->step[LEFT])
    g_queue_push_tail (&report->history, g_steal_pointer (&report->step[LEFT]));
  if (report->history.length > report->options.context)
    g_free (g_queue_pop_head (&report->history));
  g_free (report->step[LEFT]);
  g_free (report->step[RIGHT]);
}

/* ---- The summary ---- */

static void
print_tallies (const Report *report, const char *title, const Tallies *tallies)
{
  if (tallies->total)
    fprintf (report->options.out, "%s%s:\n", report->found.total ? "\n" : "", title);
  for (guint i = 0; i < tallies->rows->len; i++)
    {
      const Tally *row = &g_array_index (tallies->rows, Tally, i);

      fprintf (report->options.out, "  %6" PRIu64 "  %s", row->count, row->what);
      if (row->first)
        fprintf (report->options.out, " (%sat call %" PRIu64 ")", row->count > 1 ? "first " : "",
                 row->first);
      fputc ('\n', report->options.out);
    }
}

Verdict
report_finish (Report *report, const uint64_t calls[SIDE_COUNT])
{
  const uint64_t total = report->found.total;
  FILE *out = report->options.out;

  print_tallies (report, "Differences", &report->found);
  print_tallies (report, "Accepted", &report->accepted);
  if (total)
    fprintf (out, "\n%" PRIu64 " difference%s", total, total == 1 ? "" : "s");
  else
    fputs ("No differences", out);
  if (report->accepted.total)
    fprintf (out, " (%" PRIu64 " accepted)", report->accepted.total);
  fprintf (out, " in %" PRIu64 " calls on the left and %" PRIu64 " on the right.\n", calls[LEFT],
           calls[RIGHT]);
  return total ? VERDICT_DIFFERENT : VERDICT_SAME;
}
