/* Searches for the call that made the results differ. A trial runs one side again with some of the
 * other side's answers. First the likeliest calls are tried one by one, then the rest by halves;
 * and then, again by halves, the occurrences of the call that was found. */
#include "cli/regression/cause/cause.h"

#include "cli/regression/cause/answers.h"
#include "cli/regression/progress.h"
#include "cli/regression/stop.h"

enum
{
  TRIED_ALONE = 3
};

typedef struct
{
  const Traces *traces;
  const DiffSummary *summary;
  const Runner *runner;
  const char *answers; /* the file for them */
  Candidate *const *candidates;
  guint count;
  DiffCause *cause;
  DiffSummary *last; /* of the last trial */
  GError *failure;
} Search;

void
cause_clear (DiffCause *cause)
{
  g_clear_pointer (&cause->remaining, diff_summary_free);
}

/* ---- Trials ---- */

static Effect
effect_of (const DiffSummary *before, const DiffSummary *after, int source)
{
  const gboolean both_broke = comparison_failure (after->comparison, LEFT)
                              && comparison_failure (after->comparison, RIGHT);

  /* A program that has gone astray need not crash at the same place twice. */
  if (after->results == RESULTS_AGREE
      || (both_broke && !comparison_failure (before->comparison, !source)))
    return EFFECT_FULL;
  if (comparison_was_stopped (after->comparison, !source))
    return EFFECT_NONE;
  return before->candidates.divergence && after->result_differences <= before->result_differences
                 && after->candidates.agreed[source] > before->candidates.agreed[source]
             ? EFFECT_SOME
             : EFFECT_NONE;
}

static guint
trials_left (const Search *s)
{
  return s->failure ? 0 : TRIAL_LIMIT - s->cause->trials;
}

static void
show_progress (const Search *s, const AnswerChoice *choice)
{
  g_autofree char *name = printable (choice->count == 1 ? (*choice->candidates)->name
                                     : choice->count    ? "several calls"
                                                        : "nothing forced");

  progress_show ("Trial %u of at most %d: %s", s->cause->trials, TRIAL_LIMIT, name);
}

static Effect
try (Search *s, const AnswerChoice *choice)
{
  const int target = !choice->source;
  Traces traces = *s->traces;

  if (!s->runner->can_run[target] || !trials_left (s)
      || !answers_write (s->traces, choice, s->answers, &s->failure))
    return EFFECT_NONE;
  s->cause->trials++;
  show_progress (s, choice);
  g_clear_pointer (&s->last, diff_summary_free);
  traces.paths[target] = s->runner->run (s->runner->context, target, s->answers);
  if (stop_check (&s->failure) && traces.paths[target])
    s->last = diff_summary_run (&traces, COMPARE_EVERYTHING, NULL, NULL, &s->failure);
  return s->last ? effect_of (s->summary, s->last, choice->source) : EFFECT_NONE;
}

/* Forcing a mere effect of a refusal also puts the divergence off, so that proves nothing against
 * it.
 */
static gboolean
improves (const Search *s, const Candidate *candidate, Effect effect)
{
  const Candidate *first = s->candidates[0];

  return effect > s->cause->effect
         && (effect == EFFECT_FULL || candidate == first || first->severity < SEVERITY_FAILURE);
}

static void
adopt (Search *s, const Candidate *candidate, int source, Effect effect)
{
  DiffCause *cause = s->cause;

  if (!improves (s, candidate, effect))
    return;
  cause->candidate = candidate;
  cause->occurrence = candidate->likeliest;
  cause->source = source;
  cause->effect = effect;
  if (effect == EFFECT_FULL)
    cause->remaining = g_steal_pointer (&s->last);
}

/* ---- Which call ---- */

/* A refusal is easily forced on a DOS that can do the work; the work cannot be forced on one that
 * refuses it. */
static int
best_source (const Search *s, const Candidate *candidate)
{
  const int source = candidate->worse_side >= 0 ? candidate->worse_side : LEFT;

  return s->runner->can_run[!source] ? source : !source;
}

static void
try_alone (Search *s, guint index)
{
  const Candidate *candidate = s->candidates[index];
  const int first = best_source (s, candidate);

  for (int i = 0; i < SIDE_COUNT && s->cause->effect != EFFECT_FULL; i++)
    adopt (s, candidate, first ^ i,
           try (s, &(AnswerChoice){ first ^ i, s->candidates + index, 1, 0 }));
}

/* Finds the shortest list of the likeliest candidates that has the effect of them all. The last of
 * that list is needed. */
static void
try_together (Search *s, int source)
{
  const Effect effect = try (s, &(AnswerChoice){ source, s->candidates, s->count, 0 });
  g_autoptr (DiffSummary) enough = g_steal_pointer (&s->last);
  guint low = 1, high = s->count;

  if (!improves (s, s->candidates[s->count - 1], effect))
    return;
  while (low < high && trials_left (s))
    {
      const guint middle = (low + high) / 2;

      if (try (s, &(AnswerChoice){ source, s->candidates, middle, 0 }) < effect)
        low = middle + 1;
      else
        {
          high = middle;
          diff_summary_free (enough);
          enough = g_steal_pointer (&s->last);
        }
    }
  g_clear_pointer (&s->last, diff_summary_free);
  s->last = g_steal_pointer (&enough);
  if (low == high)
    adopt (s, s->candidates[high - 1], source, effect);
  s->cause->companions = low == high ? high - 1 : 0;
}

/* ---- Which occurrence ---- */

static gboolean
is_enough_from (Search *s, uint64_t ordinal)
{
  const DiffCause *cause = s->cause;
  Candidate *candidate = (Candidate *) cause->candidate;
  const Occurrence from = candidates_occurrence (&s->summary->candidates, candidate, ordinal);

  return try (s, &(AnswerChoice){ cause->source, &candidate, 1, from.numbers[cause->source] })
         >= cause->effect;
}

/* The first occurrence that cannot be left out. The guess is tried first if there are trials to
 * spare, since it is right as a rule. */
static void
find_occurrence (Search *s)
{
  DiffCause *cause = s->cause;
  const uint64_t guess = cause->candidate->ordinal;
  uint64_t low = 0, high = cause->candidate->count - 1;
  const gboolean can_spare = trials_left (s) >= g_bit_storage (high) + 2;

  while (low < high && trials_left (s))
    {
      const uint64_t middle = can_spare && guess > low && guess <= high ? guess
                              : can_spare && guess == low               ? guess + 1
                                                                        : high - (high - low) / 2;

      if (is_enough_from (s, middle))
        low = middle;
      else
        high = middle - 1;
    }
  cause->occurrence = candidates_occurrence (&s->summary->candidates, cause->candidate, low);
  cause->open_occurrences = high - low;
}

/* A program that times itself can agree by chance. So a slight difference is believed only if the
 * results differ again without it, and agree again with it. */
static gboolean
is_chance (Search *s)
{
  const DiffCause *cause = s->cause;
  Candidate *candidate = (Candidate *) cause->candidate;

  return cause->effect == EFFECT_FULL && candidate->severity < SEVERITY_FAILURE
         && !cause->companions && trials_left (s) >= g_bit_storage (candidate->count - 1) + 2
         && (try (s, &(AnswerChoice){ cause->source, NULL, 0, 0 }) == EFFECT_FULL
             || (candidate->severity <= SEVERITY_KNOWN && !is_enough_from (s, 0)));
}

static void
search (Search *s)
{
  DiffCause *cause = s->cause;

  for (guint i = 0; i < MIN (s->count, (guint) TRIED_ALONE) && cause->effect != EFFECT_FULL; i++)
    try_alone (s, i);
  for (int source = LEFT; source < SIDE_COUNT && s->count > 1; source++)
    if (cause->effect == EFFECT_NONE || (cause->effect == EFFECT_SOME && source == cause->source))
      try_together (s, source);
  cause->is_unsteady = is_chance (s);
  if (cause->is_unsteady)
    cause->candidate = NULL;
  else if (cause->effect != EFFECT_NONE && !cause->companions
           && cause->candidate->severity != SEVERITY_LACKING)
    find_occurrence (s);
  progress_wipe ();
}

/* For a guess that no trial has borne out. A refusal may have left work undone, which no forced
 * answer makes up for; a mere value works only through what the program then does. */
static gboolean
is_cleared (const Search *s)
{
  const Severity severity = s->cause->candidate->severity;
  const gboolean parted = s->summary->candidates.divergence
                          || comparison_failure (s->summary->comparison, LEFT)
                          || comparison_failure (s->summary->comparison, RIGHT);

  return parted ? s->cause->trials && severity <= SEVERITY_KNOWN : severity < SEVERITY_FAILURE;
}

gboolean
cause_find (const Traces *traces, const DiffSummary *summary, const Runner *runner,
            const char *scratch, DiffCause *cause, GError **error)
{
  const GPtrArray *list = summary->candidates.list;
  g_autofree char *answers = runner ? g_build_filename (scratch, "answers", NULL) : NULL;
  Search s
      = { traces, summary, runner, answers, (Candidate **) list->pdata, list->len, .cause = cause };

  if (!s.count)
    return TRUE;
  cause->candidate = s.candidates[0];
  cause->occurrence = cause->candidate->likeliest;
  if (runner)
    search (&s);
  if (cause->effect == EFFECT_NONE && is_cleared (&s))
    cause->candidate = NULL;
  g_clear_pointer (&s.last, diff_summary_free);
  if (!s.failure)
    return TRUE;
  g_propagate_error (error, s.failure);
  return FALSE;
}
