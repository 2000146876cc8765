/* A suite file, and the running of one of its cases. */
#ifndef CLI_REGRESSION_SUITES_SUITE_H
#define CLI_REGRESSION_SUITES_SUITE_H

#include "cli/regression/compare/accept.h"
#include "cli/regression/sections.h"

/* Each item is a case. All that can be checked without running them has been. */
Sections *suite_read (const char *path, GError **error);

/* From the command line. */
typedef struct
{
  const char *path;
  gboolean updates, judges_results, only_guesses;
} SuiteOptions;

/* Changes directory, so call it in a process of its own. The report goes to `out`, and `accepted`
 * gets the case's accept lists. */
Verdict suite_run_case (const SuiteOptions *options, const Section *item, FILE *out,
                        AcceptList **accepted, GError **error);

#endif
