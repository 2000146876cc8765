/* Walks two traces in step, and judges each pair of calls by what the call table says of its
 * values. */
#include "cli/regression/compare/compare.h"

#include "cli/regression/compare/addresses.h"
#include "cli/regression/compare/align.h"
#include "cli/regression/compare/candidates.h"
#include "cli/regression/compare/search-order.h"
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

struct Comparison
{
  Lookahead lookaheads[SIDE_COUNT];
  AcceptList *accepted;
  GQueue plan;
  GHashTable *stamps; /* their origins */
  Tolerance tolerance;
  gboolean wrote_differently; /* by more than addresses */
  int dos_shift;              /* how much higher the right side's first environment lies */
  gboolean has_ended;
  Step step;
  char *failures[SIDE_COUNT];
  GTree *results[SIDE_COUNT];
};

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

/* What a program may well print or act on, though it says nothing against a DOS. */
static gboolean
is_reading (const DosplugTraceValue *value)
{
  return value->kind >= DOSPLUG_TRACE_MEMORY_SIZE && value->kind <= DOSPLUG_TRACE_STAMP;
}

static void
compare_value (Comparison *c, const DosplugTraceValue *value, const DosplugTraceValue *other,
               gboolean is_result)
{
  Step *step = &c->step;
  const gboolean matters = value->kind == DOSPLUG_TRACE_STAMP && other
                               ? stamps_matter (c, value, other, is_result)
                               : value_is_comparable (value);

  if (values_equal (value, other))
    return;
  if (!matters)
    step->differs_by_right |= is_result && is_reading (value);
  else if (other
           && differ_in_addresses (value, other, &step->calls[LEFT]->call,
                                   &step->calls[RIGHT]->call, c->dos_shift))
    c->tolerance.addresses = TRUE;
  else
    differences_add (step->differences, is_result ? "out." : "in.", value, other);
}

static void
compare_lists (Comparison *c, DosplugTraceList left, DosplugTraceList right, gboolean are_results)
{
  for (uint32_t i = 0; i < left.count; i++)
    compare_value (c, &left.values[i], dosplug_trace_value (right, left.values[i].name),
                   are_results);
  for (uint32_t i = 0; i < right.count; i++)
    if (value_is_comparable (&right.values[i]) && !dosplug_trace_value (left, right.values[i].name))
      differences_add (c->step.differences, are_results ? "out." : "in.", NULL, &right.values[i]);
}

/* ---- Calls ---- */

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
compare_calls (Comparison *c, gboolean with_results)
{
  Step *step = &c->step;
  const DosplugTraceRecord *left = &step->calls[LEFT]->call, *right = &step->calls[RIGHT]->call;
  const DosplugTraceValue errors[] = { error_of (left), error_of (right) };

  if (step->index == 1)
    c->dos_shift = (uint16_t) list_number (right->context, "environment", 0)
                   - (uint16_t) list_number (left->context, "environment", 0);
  compare_lists (c, left->in, right->in, FALSE);
  step->asks_alike = TRUE;
  for (guint i = 0; i < step->differences->len; i++)
    step->asks_alike
        &= value_is_loose (&g_array_index (step->differences, Difference, i).values[LEFT]);
  step->argument_differences = step->differences->len;
  step->differs_by_right = !with_results;
  if (left->error != right->error)
    differences_add (step->differences, "", left->error < 0 ? NULL : &errors[LEFT],
                     right->error < 0 ? NULL : &errors[RIGHT]);
  else if (left->type != right->type)
    differences_add_words (step->differences, "course", course_of (left), course_of (right));
  else if (with_results)
    compare_lists (c, left->out, right->out, TRUE);
}

const TraceRecord *
step_call (const Step *step)
{
  return step->calls[LEFT] ? step->calls[LEFT] : step->calls[RIGHT];
}

gboolean
step_differs (const Step *step)
{
  for (guint i = 0; i < step->differences->len; i++)
    if (!g_array_index (step->differences, Difference, i).accepted_by)
      return TRUE;
  return FALSE;
}

static void
begin_step (Step *step)
{
  g_free (step->calls[LEFT]);
  g_free (step->calls[RIGHT]);
  *step
      = (Step){ .index = step->index + 1, .differences = g_array_set_size (step->differences, 0) };
}

static Step *
end_step (Comparison *c)
{
  Step *step = &c->step;
  const TraceRecord *at = step_call (step);

  for (guint i = 0; i < step->differences->len; i++)
    {
      Difference *difference = &g_array_index (step->differences, Difference, i);

      difference->call
          = at && (!c->has_ended || strcmp (difference->field, "failure") == 0) ? &at->call : NULL;
      difference->accepted_by = accept_list_find (c->accepted, difference);
    }
  c->wrote_differently |= at && !c->has_ended && !step->asks_alike
                          && call_shapes_results (&at->call) && step_differs (step);
  return step;
}

static void
make_move (Comparison *c, Move move)
{
  const SearchOrder order = move == MOVE_BOTH ? search_order_sort (c->lookaheads) : ORDER_AS_IT_IS;
  TraceRecord **calls = c->step.calls;

  for (int side = LEFT; side < SIDE_COUNT; side++)
    calls[side] = move & 1U << side ? lookahead_take (&c->lookaheads[side]) : NULL;
  if (order == ORDER_SORTED)
    {
      g_queue_clear (&c->plan);
      c->tolerance.order = TRUE;
    }
  if (calls[LEFT] && calls[RIGHT])
    compare_calls (c, order != ORDER_UNKNOWN);
  else
    differences_add_words (c->step.differences, "call", calls[LEFT] ? calls[LEFT]->call.name : NULL,
                           calls[RIGHT] ? calls[RIGHT]->call.name : NULL);
}

/* ---- Whole traces ---- */

static void
note_failure (Comparison *c, int side)
{
  const DosplugTraceRecord *end = trace_reader_end (c->lookaheads[side].reader);

  if (end && !c->failures[side])
    c->failures[side] = list_text (end->context, "failure");
}

const char *
comparison_failure (const Comparison *c, int side)
{
  return c->failures[side];
}

gboolean
comparison_was_stopped (const Comparison *c, int side)
{
  const char *failure = c->failures[side];

  return failure
         && (g_str_has_prefix (failure, TIMED_OUT) || g_str_has_prefix (failure, "stopped by"));
}

/* Whether the program would have gone on beyond the end of this trace. */
static gboolean
ends_early (Comparison *c, int side)
{
  note_failure (c, side);
  return !trace_reader_end (c->lookaheads[side].reader) || comparison_was_stopped (c, side);
}

/* 0 when there is no more to compare. */
static Move
next_move (Comparison *c)
{
  const TraceRecord *left = lookahead_peek (&c->lookaheads[LEFT], 0),
                    *right = lookahead_peek (&c->lookaheads[RIGHT], 0);

  if (!left || !right)
    return (!left && !right) || ends_early (c, left ? RIGHT : LEFT) ? 0
           : left                                                   ? MOVE_LEFT
                                                                    : MOVE_RIGHT;
  if (g_queue_is_empty (&c->plan) && left->asked == right->asked)
    return MOVE_BOTH;
  if (g_queue_is_empty (&c->plan))
    align (c->lookaheads, &c->plan);
  return GPOINTER_TO_UINT (g_queue_pop_head (&c->plan));
}

Step *
comparison_next (Comparison *c)
{
  const Move move = next_move (c);

  if (!move)
    return NULL;
  begin_step (&c->step);
  make_move (c, move);
  return end_step (c);
}

/* An accepted failure also covers the results that it has cut short. */
static void
compare_ends (Comparison *c)
{
  const char *left = c->failures[LEFT], *right = c->failures[RIGHT];
  const gboolean ends_differ
      = !left != !right || comparison_was_stopped (c, LEFT) != comparison_was_stopped (c, RIGHT);

  c->tolerance.addresses &= !c->wrote_differently;
  c->tolerance.tabs = !c->wrote_differently;
  if (ends_differ)
    differences_add_words (c->step.differences, "failure", left, right);
  if (c->results[LEFT] && c->results[RIGHT]
      && (ends_differ ? step_differs (end_step (c)) : !comparison_was_stopped (c, LEFT)))
    results_compare (c->results, c->tolerance, c->step.differences);
}

Step *
comparison_end (Comparison *c, GError **error)
{
  c->has_ended = TRUE;
  begin_step (&c->step);
  for (int side = LEFT; side < SIDE_COUNT; side++)
    {
      Lookahead *lookahead = &c->lookaheads[side];

      if (lookahead_peek (lookahead, 0))
        c->step.calls[side] = lookahead_take (lookahead);
      while (lookahead_peek (lookahead, 0))
        g_free (lookahead_take (lookahead));
      if (!trace_reader_check (lookahead->reader, error))
        return NULL;
      note_failure (c, side);
      c->results[side] = results_read (lookahead);
    }
  if (trace_reader_end (c->lookaheads[LEFT].reader)
      && trace_reader_end (c->lookaheads[RIGHT].reader))
    compare_ends (c);
  return end_step (c);
}

const Lookahead *
comparison_lookahead (const Comparison *c, int side)
{
  return &c->lookaheads[side];
}

Comparison *
comparison_open (const Traces *traces, GError **error)
{
  g_autoptr (TraceReader) left
      = trace_reader_open (traces->paths[LEFT], traces->labels[LEFT], error);
  TraceReader *right
      = left ? trace_reader_open (traces->paths[RIGHT], traces->labels[RIGHT], error) : NULL;
  Comparison *c = right ? g_new (Comparison, 1) : NULL;

  if (!c)
    return NULL;

  const gboolean has_foreign = trace_reader_is_foreign (left) || trace_reader_is_foreign (right);

  *c = (Comparison){ .accepted = traces->accepted,
                     .stamps = g_hash_table_new (NULL, NULL),
                     .step.differences = differences_new () };
  lookahead_init (&c->lookaheads[LEFT], g_steal_pointer (&left), has_foreign);
  lookahead_init (&c->lookaheads[RIGHT], right, has_foreign);
  return c;
}

void
comparison_free (Comparison *c)
{
  for (int side = LEFT; side < SIDE_COUNT; side++)
    {
      trace_reader_free (c->lookaheads[side].reader);
      lookahead_clear (&c->lookaheads[side]);
      g_free (c->step.calls[side]);
      g_free (c->failures[side]);
      g_clear_pointer (&c->results[side], g_tree_unref);
    }
  g_array_unref (c->step.differences);
  g_hash_table_unref (c->stamps);
  g_queue_clear (&c->plan);
  g_free (c);
}
