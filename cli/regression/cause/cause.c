/* The search for the cause. A trial runs one side again with some of the other side's answers.
 * First the likeliest calls are tried one by one, then the rest by halves; and then, again by
 * halves, the occasions of the call that was found. */
#include "cli/regression/cause/cause.h"

#include "cli/regression/cause/answers.h"

enum
{
  TRIED_ALONE = 3
};

typedef struct
{
  const Traces *traces;
  const Survey *survey;
  const Runner *runner;
  const char *answers; /* the file for them */
  Suspect *const *suspects;
  guint count;
  Cause *cause;
  Survey *last; /* of the last trial */
  GError *failure;
} Search;

void
cause_clear (Cause *cause)
{
  g_clear_pointer (&cause->remaining, survey_free);
}

/* ---- Trials ---- */

static Effect
effect_of (const Survey *before, const Survey *after, int source)
{
  const gboolean both_broke = comparison_failure (after->comparison, LEFT)
                              && comparison_failure (after->comparison, RIGHT);

  /* A program that has gone astray need not crash at the same place twice. */
  if (after->results == RESULTS_AGREE
      || (both_broke && !comparison_failure (before->comparison, !source)))
    return EFFECT_FULL;
  if (comparison_was_stopped (after->comparison, !source))
    return EFFECT_NONE;
  return before->suspects.parting && after->result_differences <= before->result_differences
                 && after->suspects.agreed[source] > before->suspects.agreed[source]
             ? EFFECT_SOME
             : EFFECT_NONE;
}

static guint
trials_left (const Search *s)
{
  return s->failure ? 0 : TRIAL_LIMIT - s->cause->trials;
}

static void
show_progress (const Search *s, const Choice *choice)
{
  g_autofree char *name = printable (choice->count == 1 ? (*choice->suspects)->name
                                     : choice->count    ? "several calls"
                                                        : "nothing forced");

  progress_show ("Trial %u of at most %d: %s", s->cause->trials, TRIAL_LIMIT, name);
}

static Effect
try (Search *s, const Choice *choice)
{
  const int target = !choice->source;
  Traces traces = *s->traces;

  if (!s->runner->can_run[target] || !trials_left (s)
      || !answers_write (s->traces, choice, s->answers, &s->failure))
    return EFFECT_NONE;
  s->cause->trials++;
  show_progress (s, choice);
  g_clear_pointer (&s->last, survey_free);
  traces.paths[target] = s->runner->run (s->runner->context, target, s->answers);
  if (may_go_on (&s->failure) && traces.paths[target])
    s->last = survey_run (&traces, COMPARE_EVERYTHING, NULL, NULL, &s->failure);
  return s->last ? effect_of (s->survey, s->last, choice->source) : EFFECT_NONE;
}

/* Forcing a mere effect of a refusal also puts the parting off, so that proves nothing against it.
 */
static gboolean
improves (const Search *s, const Suspect *suspect, Effect effect)
{
  const Suspect *first = s->suspects[0];

  return effect > s->cause->effect
         && (effect == EFFECT_FULL || suspect == first || first->doubt < DOUBT_FAILURE);
}

static void
adopt (Search *s, const Suspect *suspect, int source, Effect effect)
{
  Cause *cause = s->cause;

  if (!improves (s, suspect, effect))
    return;
  cause->suspect = suspect;
  cause->occasion = suspect->likeliest;
  cause->source = source;
  cause->effect = effect;
  if (effect == EFFECT_FULL)
    cause->remaining = g_steal_pointer (&s->last);
}

/* ---- Which call ---- */

/* A refusal is easily forced on a DOS that can do the work; the work cannot be forced on one that
 * refuses it. */
static int
best_source (const Search *s, const Suspect *suspect)
{
  const int source = suspect->worse_side >= 0 ? suspect->worse_side : LEFT;

  return s->runner->can_run[!source] ? source : !source;
}

static void
try_alone (Search *s, guint index)
{
  const Suspect *suspect = s->suspects[index];
  const int first = best_source (s, suspect);

  for (int i = 0; i < SIDE_COUNT && s->cause->effect != EFFECT_FULL; i++)
    adopt (s, suspect, first ^ i, try (s, &(Choice){ first ^ i, s->suspects + index, 1, 0 }));
}

/* Finds the shortest list of the likeliest suspects that has the effect of them all. The last of
 * that list is needed. */
static void
try_together (Search *s, int source)
{
  const Effect effect = try (s, &(Choice){ source, s->suspects, s->count, 0 });
  g_autoptr (Survey) enough = g_steal_pointer (&s->last);
  guint low = 1, high = s->count;

  if (!improves (s, s->suspects[s->count - 1], effect))
    return;
  while (low < high && trials_left (s))
    {
      const guint middle = (low + high) / 2;

      if (try (s, &(Choice){ source, s->suspects, middle, 0 }) < effect)
        low = middle + 1;
      else
        {
          high = middle;
          survey_free (enough);
          enough = g_steal_pointer (&s->last);
        }
    }
  g_clear_pointer (&s->last, survey_free);
  s->last = g_steal_pointer (&enough);
  if (low == high)
    adopt (s, s->suspects[high - 1], source, effect);
  s->cause->companions = low == high ? high - 1 : 0;
}

/* ---- Which occasion ---- */

static gboolean
is_enough_from (Search *s, uint64_t ordinal)
{
  const Cause *cause = s->cause;
  Suspect *suspect = (Suspect *) cause->suspect;
  const Occasion from = suspects_occasion (&s->survey->suspects, suspect, ordinal);

  return try (s, &(Choice){ cause->source, &suspect, 1, from.numbers[cause->source] })
         >= cause->effect;
}

/* The first occasion that cannot be left out. The guess is tried first if there are trials to
 * spare, since it is right as a rule. */
static void
find_occasion (Search *s)
{
  Cause *cause = s->cause;
  const uint64_t guess = cause->suspect->ordinal;
  uint64_t low = 0, high = cause->suspect->count - 1;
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
  cause->occasion = suspects_occasion (&s->survey->suspects, cause->suspect, low);
  cause->open_occasions = high - low;
}

/* A program that times itself can agree by chance. So a slight difference is believed only if the
 * results differ again without it, and agree again with it. */
static gboolean
is_chance (Search *s)
{
  const Cause *cause = s->cause;
  Suspect *suspect = (Suspect *) cause->suspect;

  return cause->effect == EFFECT_FULL && suspect->doubt < DOUBT_FAILURE && !cause->companions
         && trials_left (s) >= g_bit_storage (suspect->count - 1) + 2
         && (try (s, &(Choice){ cause->source, NULL, 0, 0 }) == EFFECT_FULL
             || (suspect->doubt <= DOUBT_KNOWN && !is_enough_from (s, 0)));
}

static void
search (Search *s)
{
  Cause *cause = s->cause;

  for (guint i = 0; i < MIN (s->count, (guint) TRIED_ALONE) && cause->effect != EFFECT_FULL; i++)
    try_alone (s, i);
  for (int source = LEFT; source < SIDE_COUNT && s->count > 1; source++)
    if (cause->effect == EFFECT_NONE || (cause->effect == EFFECT_SOME && source == cause->source))
      try_together (s, source);
  cause->is_unsteady = is_chance (s);
  if (cause->is_unsteady)
    cause->suspect = NULL;
  else if (cause->effect != EFFECT_NONE && !cause->companions
           && cause->suspect->doubt != DOUBT_LACKING)
    find_occasion (s);
  progress_wipe ();
}

/* For a guess that no trial has borne out. A refusal may have left work undone, which no forced
 * answer makes up for; a mere value works only through what the program then does. */
static gboolean
is_cleared (const Search *s)
{
  const Doubt doubt = s->cause->suspect->doubt;
  const gboolean parted = s->survey->suspects.parting
                          || comparison_failure (s->survey->comparison, LEFT)
                          || comparison_failure (s->survey->comparison, RIGHT);

  return parted ? s->cause->trials && doubt <= DOUBT_KNOWN : doubt < DOUBT_FAILURE;
}

gboolean
cause_find (const Traces *traces, const Survey *survey, const Runner *runner, const char *scratch,
            Cause *cause, GError **error)
{
  const GPtrArray *list = survey->suspects.list;
  g_autofree char *answers = runner ? g_build_filename (scratch, "answers", NULL) : NULL;
  Search s
      = { traces, survey, runner, answers, (Suspect **) list->pdata, list->len, .cause = cause };

  if (!s.count)
    return TRUE;
  cause->suspect = s.suspects[0];
  cause->occasion = cause->suspect->likeliest;
  if (runner)
    search (&s);
  if (cause->effect == EFFECT_NONE && is_cleared (&s))
    cause->suspect = NULL;
  g_clear_pointer (&s.last, survey_free);
  if (!s.failure)
    return TRUE;
  g_propagate_error (error, s.failure);
  return FALSE;
}
