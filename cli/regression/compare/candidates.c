/* Ranks the calls that may be the cause: the gravest difference in an answer first, and of those
 * the last before the programs diverge. What differs after that is most often an effect. */
#include "cli/regression/compare/candidates.h"

enum
{
  CANDIDATE_LIMIT = 512, /* more than there are calls */
  SEVERITY_WEIGHT = 2,
  EARLINESS_WEIGHT = 3
};

static void
candidate_free (void *candidate)
{
  g_free (((Candidate *) candidate)->name);
  g_free (candidate);
}

void
candidates_init (Candidates *candidates, FILE *occurrences)
{
  *candidates = (Candidates){ .list = g_ptr_array_new_with_free_func (candidate_free),
                              .occurrences = occurrences };
}

void
candidates_clear (Candidates *candidates)
{
  g_ptr_array_unref (candidates->list);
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

static Severity
severity_of (const Step *step, gboolean is_known, int *worse_side)
{
  const DosplugTraceRecord *left = &step->calls[LEFT]->call, *right = &step->calls[RIGHT]->call;

  if (call_is_lacking (left) != call_is_lacking (right))
    {
      *worse_side = call_is_lacking (left) ? LEFT : RIGHT;
      return SEVERITY_LACKING;
    }
  if (!step->asks_alike)
    return SEVERITY_NONE;
  if ((left->error < 0) != (right->error < 0))
    *worse_side = left->error < 0 ? RIGHT : LEFT;
  if (step->differences->len > step->argument_differences)
    return is_known ? SEVERITY_KNOWN : *worse_side >= 0 ? SEVERITY_FAILURE : SEVERITY_VALUE;
  if (list_number (left->context, "clobbered", 0) != list_number (right->context, "clobbered", 0))
    return SEVERITY_KNOWN;
  return step->differs_by_right ? SEVERITY_READING : SEVERITY_NONE;
}

static int
score_of (const Candidate *candidate)
{
  return (int) candidate->severity * SEVERITY_WEIGHT
         + (candidate->before_divergence ? EARLINESS_WEIGHT : 0);
}

/* Below 0 if `a` is likelier. Equal scores are on one side of the divergence; the nearer wins. */
static int
rank (const Candidate *a, const Candidate *b)
{
  if (score_of (a) != score_of (b))
    return score_of (b) - score_of (a);
  return (a->likeliest.step > b->likeliest.step) == a->before_divergence ? -1 : 1;
}

static Candidate *
candidate_named (Candidates *candidates, const char *name)
{
  GPtrArray *list = candidates->list;

  for (guint i = 0; i < list->len; i++)
    if (strcmp (((Candidate *) list->pdata[i])->name, name) == 0)
      return list->pdata[i];
  if (list->len == CANDIDATE_LIMIT)
    return NULL;
  g_ptr_array_add (list, g_memdup2 (&(Candidate){ .name = g_strdup (name), .id = list->len },
                                    sizeof (Candidate)));
  return list->pdata[list->len - 1];
}

static void
add_pair (Candidates *candidates, const Step *step, gboolean is_known)
{
  int worse_side = -1;
  const Severity severity = severity_of (step, is_known, &worse_side);
  Candidate *candidate
      = severity ? candidate_named (candidates, step->calls[LEFT]->call.name) : NULL;

  if (!candidate)
    return;

  const Candidate now = {
    .name = candidate->name,
    .id = candidate->id,
    .count = candidate->count,
    .likeliest = { step->index,
                   { step->calls[LEFT]->call.number, step->calls[RIGHT]->call.number },
                   candidate->id },
    .ordinal = candidate->count,
    .severity = severity,
    .before_divergence = !candidates->divergence,
    .worse_side = worse_side,
  };

  /* A call that is missing does its harm from the first time on. */
  if (!candidate->count || (candidate->severity != SEVERITY_LACKING && rank (&now, candidate) < 0))
    *candidate = now;
  candidate->count++;
  if (candidates->occurrences)
    fwrite (&now.likeliest, sizeof now.likeliest, 1, candidates->occurrences);
}

void
candidates_add (Candidates *candidates, const Step *step, gboolean is_known)
{
  if (step->calls[LEFT] && step->calls[RIGHT])
    add_pair (candidates, step, is_known);
  if (!candidates->divergence && !step->asks_alike && step_differs (step)
      && call_shapes_results (&step_call (step)->call))
    candidates->divergence = step->index;
  for (int side = LEFT; side < SIDE_COUNT && !candidates->divergence; side++)
    if (step->calls[side])
      candidates->agreed[side] = MAX (candidates->agreed[side], step->calls[side]->call.number);
}

static int
by_rank (const void *a, const void *b)
{
  return rank (*(const Candidate *const *) a, *(const Candidate *const *) b);
}

void
candidates_sort (Candidates *candidates)
{
  g_ptr_array_sort (candidates->list, by_rank);
}

Occurrence
candidates_occurrence (const Candidates *candidates, const Candidate *candidate, uint64_t ordinal)
{
  Occurrence occurrence;

  if (fseek (candidates->occurrences, 0, SEEK_SET) == 0)
    while (fread (&occurrence, sizeof occurrence, 1, candidates->occurrences) == 1)
      if (occurrence.candidate == candidate->id && ordinal-- == 0)
        return occurrence;
  return candidate->likeliest;
}
