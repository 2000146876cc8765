/* Which call made the results differ. */
#ifndef CLI_REGRESSION_CAUSE_CAUSE_H
#define CLI_REGRESSION_CAUSE_CAUSE_H

#include "cli/regression/compare/survey.h"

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
  EFFECT_SOME, /* the programs part later, or fewer results differ */
  EFFECT_FULL  /* the results agree */
} Effect;

typedef struct
{
  const Suspect *suspect; /* NULL if no answer explains the results */
  Occasion occasion;
  uint64_t open_occasions; /* later ones that it may be as well, since the trials ran out */
  guint companions;        /* how many likelier suspects were forced along with it */
  Effect effect;
  gboolean is_unsteady; /* the same run gave other results */
  int source;
  guint trials;
  Survey *remaining; /* the differences with the answer forced, if that had its full effect */
} Cause;

void cause_clear (Cause *cause);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Cause, cause_clear)

/* With no runner it only guesses. With one, the survey must have its file of occasions, and
 * `scratch` is a directory to work in. */
gboolean cause_find (const Traces *traces, const Survey *survey, const Runner *runner,
                     const char *scratch, Cause *cause, GError **error);

#endif
