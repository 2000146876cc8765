/* Compares two traces. */
#ifndef CLI_REGRESSION_COMPARE_COMPARE_H
#define CLI_REGRESSION_COMPARE_COMPARE_H

#include "cli/regression/compare/report.h"

typedef enum
{
  COMPARE_CALLS,
  COMPARE_EVERYTHING
} Scope;

/* Prints the report. The error is set with VERDICT_TROUBLE. */
Verdict compare_traces (const char *const paths[SIDE_COUNT], Scope scope,
                        const ReportOptions *options, GError **error);

#endif
