/* Running the probes on a DOS, and judging its answers by a kernel's. */
#ifndef CLI_REGRESSION_CONFORM_SCORE_H
#define CLI_REGRESSION_CONFORM_SCORE_H

#include "cli/regression/conform/baseline.h"
#include "cli/regression/conform/subject.h"
#include "cli/regression/suites/outcome.h"
#include "cli/regression/suites/pool.h"

typedef struct
{
  const Subject *subject;
  const GPtrArray *probes;
  const char *kernel; /* its name */
  Format format;
  Baseline *baseline; /* or NULL; it is brought up to date */
  gboolean updates;   /* no failure counts */
} Exam;

/* `pool` has the user's options. */
Verdict score_run (const Exam *exam, Pool pool, GError **error);

#endif
