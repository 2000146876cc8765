/* Writing down what a DOS answers, as values that others can be judged by. */
#ifndef CLI_REGRESSION_CONFORM_EXPECTED_VALUES_H
#define CLI_REGRESSION_CONFORM_EXPECTED_VALUES_H

#include "cli/regression/conform/dos-under-test.h"
#include "cli/regression/suites/pool.h"

/* Writes DIRECTORY/PROBE.expected for each probe. `pool` has the user's options. */
Verdict expected_values_record (const DosUnderTest *tested, const GPtrArray *probes,
                                const char *directory, Pool pool, GError **error);

#endif
