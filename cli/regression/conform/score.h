/* Running the probes on a DOS, and judging its answers by a kernel's. */
#ifndef CLI_REGRESSION_CONFORM_SCORE_H
#define CLI_REGRESSION_CONFORM_SCORE_H

#include "cli/regression/conform/baseline.h"
#include "cli/regression/conform/dos-under-test.h"
#include "cli/regression/suites/outcome.h"
#include "cli/regression/suites/pool.h"

typedef struct
{
  const DosUnderTest *tested;
  const GPtrArray *probes;
  const char *kernel; /* its name */
  Format format;
  Baseline *baseline; /* or NULL; it is brought up to date */
  gboolean updates;   /* no failure counts */
} Scoring;

/* `pool` has the user's options. */
Verdict score_run (const Scoring *scoring, Pool pool, GError **error);

#endif
