/* Which call made the results differ. */
#ifndef CLI_REGRESSION_CAUSE_CAUSE_H
#define CLI_REGRESSION_CAUSE_CAUSE_H

#include "cli/regression/compare/diff-summary.h"

enum
{
  TRIAL_LIMIT = 18 /* with the two first runs, 20 */
};

/* What can run the program again. */
typedef struct
{
  gboolean can_run[SIDE_COUNT];
  /* Runs that side with the answers in the file, and returns the path of its trace, which holds
   * until the next trial. NULL if it could not be run. */
  const char *(*run) (void *context, int side, const char *answers);
  void *context;
} Runner;

/* What forcing one side's answers on the other did. */
typedef enum
{
  EFFECT_NONE,
  EFFECT_SOME, /* the programs diverge later, or fewer results differ */
  EFFECT_FULL  /* the results agree */
} Effect;

typedef struct
{
  const Candidate *candidate; /* NULL if no answer explains the results */
  Occurrence occurrence;
  uint64_t open_occurrences; /* later ones that it may be as well, since the trials ran out */
  guint companions;          /* how many likelier candidates were forced along with it */
  Effect effect;
  gboolean is_unsteady; /* the same run gave other results */
  int source;
  guint trials;
  DiffSummary *remaining; /* the differences with the answer forced, if that had its full effect */
} DiffCause;

void cause_clear (DiffCause *cause);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (DiffCause, cause_clear)

/* With no runner it only guesses. With one, the summary must have its file of occurrences, and
 * `scratch` is a directory to work in. */
gboolean cause_find (const Traces *traces, const DiffSummary *summary, const Runner *runner,
                     const char *scratch, DiffCause *cause, GError **error);

#endif
