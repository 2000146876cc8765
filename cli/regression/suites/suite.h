/* A suite file, and the running of one of its cases. */
#ifndef CLI_REGRESSION_SUITES_SUITE_H
#define CLI_REGRESSION_SUITES_SUITE_H

#include "cli/regression/common.h"
#include "cli/regression/sections.h"

/* Each item is a case. All that can be checked without running them has been. */
Sections *suite_read (const char *path, GError **error);

/* Changes directory, so call it in a process of its own. The report goes to `out`. */
Verdict suite_run_case (const char *path, const Section *item, gboolean updates, FILE *out,
                        GError **error);

#endif
