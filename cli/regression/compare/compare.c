/* Walks two traces in step, and judges each pair of calls by what the call table says of its
 * values. */
#include "cli/regression/compare/compare.h"

#include "cli/regression/compare/addresses.h"
#include "cli/regression/compare/align.h"
#include "cli/regression/compare/listing.h"
#include "cli/regression/sides/results.h"

enum
{
  STAMP_LIMIT = 0x10000
};

typedef enum
{
  STAMP_UNSEEN,
  STAMP_FROM_DOS,
  STAMP_FROM_PROGRAM
} StampOrigin;

typedef struct
{
  Window windows[SIDE_COUNT];
  Report *report;
  GQueue plan;
  GHashTable *stamps; /* their origins */
  Leeway leeway;
  const DosplugTraceRecord *pair[SIDE_COUNT]; /* the calls in hand */
  Record *beyond[SIDE_COUNT];                 /* the first call past the other side's early end */
} Comparison;

/* ---- Values ---- */

static StampOrigin
origin_of (Comparison *c, const DosplugTraceValue *stamp, StampOrigin if_unseen)
{
  void *key = GUINT_TO_POINTER ((guint) stamp->number);
  const StampOrigin origin = GPOINTER_TO_UINT (g_hash_table_lookup (c->stamps, key));

  if (origin == STAMP_UNSEEN && g_hash_table_size (c->stamps) < STAMP_LIMIT)
    g_hash_table_insert (c->stamps, key, GUINT_TO_POINTER (if_unseen));
  return origin;
}

/* A file's date is a clock reading, unless the program chose it: then it must come back. */
static gboolean
stamps_matter (Comparison *c, const DosplugTraceValue *left, const DosplugTraceValue *right,
               gboolean are_results)
{
  const StampOrigin origin
      = !are_results && values_equal (left, right) ? STAMP_FROM_PROGRAM : STAMP_FROM_DOS;
  const StampOrigin on_left = origin_of (c, left, origin), on_right = origin_of (c, right, origin);

  return are_results && (on_left == STAMP_FROM_PROGRAM || on_right == STAMP_FROM_PROGRAM);
}

static void
compare_lists (Comparison *c, DosplugTraceList left, DosplugTraceList right, gboolean are_results)
{
  const char *prefix = are_results ? "out." : "in.";

  for (uint32_t i = 0; i < left.count; i++)
    {
      const DosplugTraceValue *value = &left.values[i],
                              *other = dosplug_trace_value (right, value->name);
      const gboolean matters = value->kind == DOSPLUG_TRACE_STAMP && other
                                   ? stamps_matter (c, value, other, are_results)
                                   : value_is_comparable (value);

      if (!matters || values_equal (value, other))
        continue;
      if (other && differ_in_addresses (value, other, c->pair[LEFT], c->pair[RIGHT]))
        c->leeway.addresses = TRUE;
      else
        report_differ (c->report, prefix, value, other);
    }
  for (uint32_t i = 0; i < right.count; i++)
    if (value_is_comparable (&right.values[i]) && !dosplug_trace_value (left, right.values[i].name))
      report_differ (c->report, prefix, NULL, &right.values[i]);
}

/* ---- Calls ---- */

static void
differ_in_words (Comparison *c, const char *field, const char *left, const char *right)
{
  const DosplugTraceValue values[]
      = { value_of_text (field, left ? left : ""), value_of_text (field, right ? right : "") };

  report_differ (c->report, "", left ? &values[LEFT] : NULL, right ? &values[RIGHT] : NULL);
}

static DosplugTraceValue
error_of (const DosplugTraceRecord *call)
{
  return (DosplugTraceValue){ .name = "error", .kind = DOSPLUG_TRACE_BITS, .number = call->error };
}

static const char *
course_of (const DosplugTraceRecord *call)
{
  return call->type == DOSPLUG_TRACE_UNFINISHED ? "unfinished" : "returns";
}

static void
compare_calls (Comparison *c, const DosplugTraceRecord *left, const DosplugTraceRecord *right,
               gboolean with_results)
{
  const DosplugTraceValue errors[] = { error_of (left), error_of (right) };

  c->pair[LEFT] = left;
  c->pair[RIGHT] = right;
  compare_lists (c, left->in, right->in, FALSE);
  if (left->error != right->error)
    report_differ (c->report, "", left->error < 0 ? NULL : &errors[LEFT],
                   right->error < 0 ? NULL : &errors[RIGHT]);
  else if (left->type != right->type)
    differ_in_words (c, "course", course_of (left), course_of (right));
  else if (with_results)
    compare_lists (c, left->out, right->out, TRUE);
}

static void
take_step (Comparison *c, Step step)
{
  const Listing listing = step == STEP_BOTH ? listing_sort (c->windows) : LISTING_AS_IT_IS;
  Record *left = step & STEP_LEFT ? window_take (&c->windows[LEFT]) : NULL;
  Record *right = step & STEP_RIGHT ? window_take (&c->windows[RIGHT]) : NULL;

  if (listing == LISTING_SORTED)
    {
      g_queue_clear (&c->plan);
      c->leeway.order = TRUE;
    }
  report_begin (c->report, left, right);
  if (left && right)
    compare_calls (c, &left->call, &right->call, listing != LISTING_UNKNOWN);
  else
    differ_in_words (c, "call", left ? left->call.name : NULL, right ? right->call.name : NULL);
  report_end (c->report);
}

/* ---- Whole traces ---- */

/* Why the host ended the run, or NULL. */
static char *
failure_of (const Window *window)
{
  const DosplugTraceRecord *end = reader_end (window->reader);

  return end ? list_text (end->context, "failure") : NULL;
}

static gboolean
was_stopped (const Window *window)
{
  g_autofree char *failure = failure_of (window);

  return failure
         && (g_str_has_prefix (failure, TIMED_OUT) || g_str_has_prefix (failure, "stopped by"));
}

/* Whether the program would have gone on beyond the end of this trace. */
static gboolean
ends_early (const Window *window)
{
  return !reader_end (window->reader) || was_stopped (window);
}

/* 0 when there is no more to compare. */
static Step
next_step (Comparison *c)
{
  const Record *left = window_peek (&c->windows[LEFT], 0),
               *right = window_peek (&c->windows[RIGHT], 0);

  if (!left || !right)
    return (!left && !right) || ends_early (&c->windows[left ? RIGHT : LEFT]) ? 0
           : left                                                             ? STEP_LEFT
                                                                              : STEP_RIGHT;
  if (g_queue_is_empty (&c->plan) && left->asked == right->asked)
    return STEP_BOTH;
  if (g_queue_is_empty (&c->plan))
    align (c->windows, &c->plan);
  return GPOINTER_TO_UINT (g_queue_pop_head (&c->plan));
}

static void
compare_ends (Comparison *c)
{
  g_autofree char *left = failure_of (&c->windows[LEFT]), *right = failure_of (&c->windows[RIGHT]);

  if (!reader_end (c->windows[LEFT].reader) || !reader_end (c->windows[RIGHT].reader))
    return;
  report_begin (c->report, g_steal_pointer (&c->beyond[LEFT]), g_steal_pointer (&c->beyond[RIGHT]));
  if (!left != !right || was_stopped (&c->windows[LEFT]) != was_stopped (&c->windows[RIGHT]))
    differ_in_words (c, "failure", left, right);
  else if (!was_stopped (&c->windows[LEFT]))
    results_compare (c->windows, c->leeway, c->report);
  report_end (c->report);
}

static Verdict
run (Comparison *c, Scope scope, const ReportOptions *options, GError **error)
{
  Verdict verdict;

  for (Step step; (step = next_step (c));)
    take_step (c, step);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    {
      if (window_peek (&c->windows[side], 0))
        c->beyond[side] = window_take (&c->windows[side]);
      while (window_peek (&c->windows[side], 0))
        g_free (window_take (&c->windows[side]));
      if (!reader_check (c->windows[side].reader, error))
        return VERDICT_TROUBLE;
    }
  if (scope == COMPARE_EVERYTHING)
    compare_ends (c);
  verdict
      = report_finish (c->report, (uint64_t[]){ c->windows[LEFT].calls, c->windows[RIGHT].calls });
  fflush (options->out);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    reader_warn (c->windows[side].reader, options->warnings);
  if (verdict == VERDICT_SAME && scope == COMPARE_EVERYTHING && was_stopped (&c->windows[LEFT])
      && was_stopped (&c->windows[RIGHT]))
    {
      g_autofree char *failure = failure_of (&c->windows[LEFT]);

      trouble (error, "neither side ran to its end: %s", failure);
      return VERDICT_TROUBLE;
    }
  return verdict;
}

Verdict
compare_traces (const char *const paths[SIDE_COUNT], Scope scope, const ReportOptions *options,
                GError **error)
{
  g_autoptr (Reader) left = reader_open (paths[LEFT], options->labels[LEFT], error);
  g_autoptr (Reader) right
      = left ? reader_open (paths[RIGHT], options->labels[RIGHT], error) : NULL;
  g_autoptr (Report) report = report_new (options);
  g_autoptr (GHashTable) stamps = g_hash_table_new (NULL, NULL);
  Comparison c = { .report = report, .stamps = stamps };
  Verdict verdict;

  if (!right)
    return VERDICT_TROUBLE;
  for (int side = LEFT; side < SIDE_COUNT; side++)
    window_init (&c.windows[side], side == LEFT ? left : right,
                 reader_is_foreign (left) || reader_is_foreign (right));
  verdict = run (&c, scope, options, error);
  g_queue_clear (&c.plan);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    {
      window_clear (&c.windows[side]);
      g_free (c.beyond[side]);
    }
  return verdict;
}
