/* A first guess at the cause: the gravest difference in an answer, and of those the last before the
 * programs part. What differs after that is most often an effect. */
#include "cli/regression/compare/suspects.h"

enum
{
  SUSPECT_LIMIT = 512, /* more than there are calls */
  DOUBT_WEIGHT = 2,
  EARLINESS_WEIGHT = 3
};

static void
suspect_free (void *suspect)
{
  g_free (((Suspect *) suspect)->name);
  g_free (suspect);
}

void
suspects_init (Suspects *suspects, FILE *occasions)
{
  *suspects
      = (Suspects){ .list = g_ptr_array_new_with_free_func (suspect_free), .occasions = occasions };
}

void
suspects_clear (Suspects *suspects)
{
  g_ptr_array_unref (suspects->list);
}

gboolean
call_is_lacking (const DosplugTraceRecord *call)
{
  return list_number (call->context, "lacking", 0) != 0;
}

gboolean
call_shapes_results (const DosplugTraceRecord *call)
{
  static const char *const verbs[]
      = { "write", "create", "delete", "rename", "make_", "remove", "exit", "direct_console" };

  for (size_t i = 0; i < G_N_ELEMENTS (verbs); i++)
    if (strstr (call->name, verbs[i]))
      return TRUE;
  return FALSE;
}

static Doubt
doubt_of (const Step *step, gboolean is_known, int *worse_side)
{
  const DosplugTraceRecord *left = &step->calls[LEFT]->call, *right = &step->calls[RIGHT]->call;

  if (call_is_lacking (left) != call_is_lacking (right))
    {
      *worse_side = call_is_lacking (left) ? LEFT : RIGHT;
      return DOUBT_LACKING;
    }
  if (!step->asks_alike)
    return DOUBT_NONE;
  if ((left->error < 0) != (right->error < 0))
    *worse_side = left->error < 0 ? RIGHT : LEFT;
  if (step->differences->len > step->argument_differences)
    return is_known ? DOUBT_KNOWN : *worse_side >= 0 ? DOUBT_FAILURE : DOUBT_VALUE;
  if (list_number (left->context, "clobbered", 0) != list_number (right->context, "clobbered", 0))
    return DOUBT_KNOWN;
  return step->differs_by_right ? DOUBT_READING : DOUBT_NONE;
}

static int
score_of (const Suspect *suspect)
{
  return (int) suspect->doubt * DOUBT_WEIGHT + (suspect->before_parting ? EARLINESS_WEIGHT : 0);
}

/* Below 0 if `a` is likelier. Equal scores are on one side of the parting; the nearer wins. */
static int
rank (const Suspect *a, const Suspect *b)
{
  if (score_of (a) != score_of (b))
    return score_of (b) - score_of (a);
  return (a->likeliest.step > b->likeliest.step) == a->before_parting ? -1 : 1;
}

static Suspect *
suspect_named (Suspects *suspects, const char *name)
{
  GPtrArray *list = suspects->list;

  for (guint i = 0; i < list->len; i++)
    if (strcmp (((Suspect *) list->pdata[i])->name, name) == 0)
      return list->pdata[i];
  if (list->len == SUSPECT_LIMIT)
    return NULL;
  g_ptr_array_add (
      list, g_memdup2 (&(Suspect){ .name = g_strdup (name), .id = list->len }, sizeof (Suspect)));
  return list->pdata[list->len - 1];
}

static void
add_pair (Suspects *suspects, const Step *step, gboolean is_known)
{
  int worse_side = -1;
  const Doubt doubt = doubt_of (step, is_known, &worse_side);
  Suspect *suspect = doubt ? suspect_named (suspects, step->calls[LEFT]->call.name) : NULL;

  if (!suspect)
    return;

  const Suspect now = {
    .name = suspect->name,
    .id = suspect->id,
    .count = suspect->count,
    .likeliest = { step->index,
                   { step->calls[LEFT]->call.number, step->calls[RIGHT]->call.number },
                   suspect->id },
    .ordinal = suspect->count,
    .doubt = doubt,
    .before_parting = !suspects->parting,
    .worse_side = worse_side,
  };

  /* A call that is missing does its harm from the first time on. */
  if (!suspect->count || (suspect->doubt != DOUBT_LACKING && rank (&now, suspect) < 0))
    *suspect = now;
  suspect->count++;
  if (suspects->occasions)
    fwrite (&now.likeliest, sizeof now.likeliest, 1, suspects->occasions);
}

void
suspects_add (Suspects *suspects, const Step *step, gboolean is_known)
{
  if (step->calls[LEFT] && step->calls[RIGHT])
    add_pair (suspects, step, is_known);
  if (!suspects->parting && !step->asks_alike && step_differs (step)
      && call_shapes_results (&step_call (step)->call))
    suspects->parting = step->index;
  for (int side = LEFT; side < SIDE_COUNT && !suspects->parting; side++)
    if (step->calls[side])
      suspects->agreed[side] = MAX (suspects->agreed[side], step->calls[side]->call.number);
}

static int
by_rank (const void *a, const void *b)
{
  return rank (*(const Suspect *const *) a, *(const Suspect *const *) b);
}

void
suspects_sort (Suspects *suspects)
{
  g_ptr_array_sort (suspects->list, by_rank);
}

Occasion
suspects_occasion (const Suspects *suspects, const Suspect *suspect, uint64_t ordinal)
{
  Occasion occasion;

  if (fseek (suspects->occasions, 0, SEEK_SET) == 0)
    while (fread (&occasion, sizeof occasion, 1, suspects->occasions) == 1)
      if (occasion.suspect == suspect->id && ordinal-- == 0)
        return occasion;
  return suspect->likeliest;
}
