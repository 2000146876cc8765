/* Writing down what a DOS answers, as values that others can be judged by. */
#ifndef CLI_REGRESSION_CONFORM_RECORD_H
#define CLI_REGRESSION_CONFORM_RECORD_H

#include "cli/regression/conform/subject.h"
#include "cli/regression/suites/pool.h"

/* Writes DIRECTORY/PROBE.expected for each probe. `pool` has the user's options. */
Verdict record_run (const Subject *subject, const GPtrArray *probes, const char *directory,
                    Pool pool, GError **error);

#endif
