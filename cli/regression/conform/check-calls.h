/* The calls behind a probe's checks. */
#ifndef CLI_REGRESSION_CONFORM_CHECK_CALLS_H
#define CLI_REGRESSION_CONFORM_CHECK_CALLS_H

#include "cli/regression/conform/probes.h"

/* By the name of the check, the last calls that the probe makes for it, one a line. A check is left
 * out if the probe cannot be traced that far. */
GHashTable *check_calls_of (const Probe *probe);

#endif
