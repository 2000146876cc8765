/* Puts two sides' directory searches in one order. A search is a row of turns: a call that finds
 * an entry, and all that the program then does until it asks for the next. When the sides find
 * different entries, the turns are put in one order, with those that only one side has at the end.
 * The calls that ask stay where they were. */
#include "cli/regression/compare/search-order.h"

typedef struct
{
  guint start, end; /* in the lookahead */
  gboolean placed;
} Turn;

static const DosplugTraceValue *
entry_name (const TraceRecord *record)
{
  return dosplug_trace_value (record->call.out, "found.name");
}

/* What the next call of the same search will be given. */
static const DosplugTraceValue *
search_after (const TraceRecord *record)
{
  const DosplugTraceValue *state = dosplug_trace_value (record->call.out, "search");

  return state ? state : dosplug_trace_value (record->call.in, "search");
}

static gboolean
may_find_several (const TraceRecord *record)
{
  const DosplugTraceValue *pattern = dosplug_trace_value (record->call.in, "pattern");

  if (!pattern)
    pattern = dosplug_trace_value (record->call.in, "fcb.name");
  return !pattern || !pattern->bytes || memchr (pattern->bytes, '*', pattern->count)
         || memchr (pattern->bytes, '?', pattern->count);
}

/* FALSE unless the search is followed to its end within the lookahead. */
static gboolean
find_turns (Lookahead *lookahead, GArray *turns)
{
  const DosplugTraceValue *state = search_after (lookahead_peek (lookahead, 0));
  guint start = 0;
  const TraceRecord *record;

  for (guint i = 1; (record = lookahead_peek (lookahead, i)); i++)
    {
      const DosplugTraceValue *given = dosplug_trace_value (record->call.in, "search");

      if (!given && values_equal (search_after (record), state))
        return FALSE; /* it has begun again */
      if (!values_equal (given, state))
        continue;
      g_array_append_vals (turns, &(Turn){ start, i, FALSE }, 1);
      if (!entry_name (record))
        return record->call.error != DOSPLUG_TRACE_NO_ERROR;
      state = search_after (record);
      start = i;
    }
  return FALSE;
}

static GBytes *
name_of (const Lookahead *lookahead, const Turn *turn)
{
  const DosplugTraceValue *name = entry_name (lookahead_records (lookahead)[turn->start]);

  return g_bytes_new (name->bytes, name->bytes ? name->count : 0);
}

static void
place (GPtrArray *order, Turn *turn)
{
  if (!turn->placed)
    g_ptr_array_add (order, turn);
  turn->placed = TRUE;
}

static void
choose_order (const Lookahead lookaheads[SIDE_COUNT], GArray *const turns[SIDE_COUNT],
              GPtrArray *const order[SIDE_COUNT])
{
  g_autoptr (GHashTable) on_right
      = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);

  for (guint i = 0; i < turns[RIGHT]->len; i++)
    {
      Turn *turn = &g_array_index (turns[RIGHT], Turn, i);

      g_hash_table_insert (on_right, name_of (&lookaheads[RIGHT], turn), turn);
    }
  for (guint i = 0; i < turns[LEFT]->len; i++)
    {
      Turn *turn = &g_array_index (turns[LEFT], Turn, i);
      g_autoptr (GBytes) name = name_of (&lookaheads[LEFT], turn);
      Turn *partner = g_hash_table_lookup (on_right, name);

      if (partner && !partner->placed)
        {
          place (order[LEFT], turn);
          place (order[RIGHT], partner);
        }
    }
  for (int side = LEFT; side < SIDE_COUNT; side++)
    for (guint i = 0; i < turns[side]->len; i++)
      place (order[side], &g_array_index (turns[side], Turn, i));
}

static void
rearrange (Lookahead *lookahead, const GArray *turns, const GPtrArray *order)
{
  const guint count = g_array_index (turns, Turn, turns->len - 1).end;
  TraceRecord **records = lookahead_records (lookahead), **next = records;
  g_autofree TraceRecord **before = g_memdup2 (records, count * sizeof (TraceRecord *));

  for (guint i = 0; i < order->len; i++)
    {
      const Turn *turn = order->pdata[i];
      DosplugTraceRecord call = before[g_array_index (turns, Turn, i).start]->call;

      call.out = before[turn->start]->call.out;
      call.number = before[turn->start]->call.number;
      *next = record_new (&call);
      (*next)->listed = TRUE;
      lookahead->bytes += (*next++)->size;
      for (guint j = turn->start + 1; j < turn->end; j++)
        *next++ = before[j];
    }
  for (guint i = 0; i < turns->len; i++)
    {
      TraceRecord *replaced = before[g_array_index (turns, Turn, i).start];

      lookahead->bytes -= replaced->size;
      g_free (replaced);
    }
}

SearchOrder
search_order_sort (Lookahead lookaheads[SIDE_COUNT])
{
  const TraceRecord *left = lookahead_peek (&lookaheads[LEFT], 0),
                    *right = lookahead_peek (&lookaheads[RIGHT], 0);

  if (left->listed || right->listed || !entry_name (left) || !entry_name (right)
      || values_equal (entry_name (left), entry_name (right)) || !may_find_several (left))
    return ORDER_AS_IT_IS;

  g_autoptr (GArray) left_turns = g_array_new (FALSE, FALSE, sizeof (Turn));
  g_autoptr (GArray) right_turns = g_array_new (FALSE, FALSE, sizeof (Turn));
  g_autoptr (GPtrArray) left_order = g_ptr_array_new ();
  g_autoptr (GPtrArray) right_order = g_ptr_array_new ();

  if (!find_turns (&lookaheads[LEFT], left_turns) || !find_turns (&lookaheads[RIGHT], right_turns))
    return ORDER_UNKNOWN;
  choose_order (lookaheads, (GArray *[]){ left_turns, right_turns },
                (GPtrArray *[]){ left_order, right_order });
  rearrange (&lookaheads[LEFT], left_turns, left_order);
  rearrange (&lookaheads[RIGHT], right_turns, right_order);
  return ORDER_SORTED;
}
