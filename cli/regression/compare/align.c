/* Aligns two traces by a weighted longest common subsequence of their next calls, over a stretch
 * that grows until most of it fits. Only the first half of a plan is used, since its end is blind
 * to what follows. */
#include "cli/regression/compare/align.h"

enum
{
  FIRST_REACH = 32,
  GROWTH = 4,
  LAST_REACH = 2048
};

typedef struct
{
  TraceRecord **calls[SIDE_COUNT];
  guint count[SIDE_COUNT];
  gboolean is_all[SIDE_COUNT]; /* there are no more in the trace */
  GByteArray *steps;
  guint pairs, equal_pairs;
} Stretch;

/* The same call is a pair; more so from the same place, and most with the same arguments. */
static unsigned
likeness (const TraceRecord *a, const TraceRecord *b)
{
  if (a->what != b->what)
    return 0;
  return 1U + (a->call.registers.ip == b->call.registers.ip ? 1U : 0U)
         + (a->asked == b->asked ? 3U : 0U);
}

static void
find_steps (Stretch *s)
{
  const guint rows = s->count[LEFT], columns = s->count[RIGHT];
  const size_t width = columns + 1;
  uint16_t *best = g_new0 (uint16_t, (rows + 1) * width); /* from each place on */

  for (guint i = rows; i-- > 0;)
    for (guint j = columns; j-- > 0;)
      {
        uint16_t *here = &best[i * width + j];
        const unsigned paired = here[width + 1] + likeness (s->calls[LEFT][i], s->calls[RIGHT][j]);
        const unsigned passed = MAX (here[1], here[width]);

        *here = (uint16_t) MAX (paired, passed);
      }
  for (guint i = 0, j = 0; i < rows && j < columns;)
    {
      const uint16_t *here = &best[i * width + j];
      const TraceRecord *a = s->calls[LEFT][i], *b = s->calls[RIGHT][j];
      guint8 step = here[width] > here[1] || (here[width] == here[1] && (*here || i <= j))
                        ? MOVE_LEFT
                        : MOVE_RIGHT;

      if (likeness (a, b) && *here == here[width + 1] + likeness (a, b))
        {
          step = MOVE_BOTH;
          s->pairs++;
          s->equal_pairs += a->asked == b->asked;
        }
      g_byte_array_append (s->steps, &step, 1);
      i += step != MOVE_RIGHT;
      j += step != MOVE_LEFT;
    }
  g_free (best);
}

/* How many different calls the half in question has: by their places, or by their arguments. */
static guint
variety (const Stretch *s, int side, gboolean by_place)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i * 2 < s->count[side]; i++)
    {
      const TraceRecord *call = s->calls[side][i];

      g_hash_table_add (seen,
                        GUINT_TO_POINTER ((guint) (by_place ? call->what + call->call.registers.ip
                                                            : call->asked)));
    }
  return g_hash_table_size (seen);
}

/* When little fits at all, one side may be in a long run of extra calls: the one that has more to
 * come, or else the one that is going round a loop. -1 if neither stands out. */
static int
side_astray (const Stretch *s)
{
  if (s->pairs * 2 >= MIN (s->count[LEFT], s->count[RIGHT])
      || (s->is_all[LEFT] && s->is_all[RIGHT]))
    return -1;
  if (s->is_all[LEFT] || s->is_all[RIGHT])
    return s->is_all[LEFT] ? RIGHT : LEFT;
  for (int by_place = TRUE; by_place >= FALSE; by_place--)
    for (int side = LEFT; side < SIDE_COUNT; side++)
      if (variety (s, side, by_place) * 2 <= variety (s, !side, by_place))
        return side;
  return -1;
}

static void
adopt (const Stretch *s, GQueue *plan)
{
  const int astray = side_astray (s);
  guint taken[SIDE_COUNT] = { 0, 0 };

  for (guint i = 0; astray >= 0 || i < s->steps->len; i++)
    {
      const guint step = astray >= 0 ? 1U << astray : s->steps->data[i];

      g_queue_push_tail (plan, GUINT_TO_POINTER (step));
      for (int side = LEFT; side < SIDE_COUNT; side++)
        if (step & 1U << side && ++taken[side] * 2 >= s->count[side] && !s->is_all[side])
          return;
    }
}

void
align (Lookahead lookaheads[SIDE_COUNT], GQueue *plan)
{
  for (guint reach = FIRST_REACH;; reach *= GROWTH)
    {
      g_autoptr (GByteArray) steps = g_byte_array_new ();
      Stretch s = { .steps = steps };

      for (int side = LEFT; side < SIDE_COUNT; side++)
        {
          s.count[side] = lookahead_fill (&lookaheads[side], reach);
          s.calls[side] = lookahead_records (&lookaheads[side]);
          s.is_all[side] = s.count[side] < reach && lookaheads[side].exhausted;
        }
      find_steps (&s);
      if (reach >= LAST_REACH || s.equal_pairs * 2 >= MAX (s.count[LEFT], s.count[RIGHT])
          || (s.count[LEFT] < reach && s.count[RIGHT] < reach))
        {
          adopt (&s, plan);
          return;
        }
    }
}
