/* Running a program on two sides, or on one against a stored trace, and comparing. */
#ifndef CLI_REGRESSION_SIDES_DIFF_H
#define CLI_REGRESSION_SIDES_DIFF_H

#include "cli/regression/report/report.h"

typedef struct
{
  const RunOptions *options;     /* as side_prepare_options leaves them */
  const char *sides[SIDE_COUNT]; /* HOST:DOS */
  const char *stored;            /* a trace to stand for the left side, or NULL */
  const char *input;             /* a file, - for standard input, or NULL for none */
  const char *keep;              /* a directory for the traces, or NULL */
} DiffPlan;

Verdict diff_run (const DiffPlan *plan, const ReportOptions *report, GError **error);
/* Runs the left side alone, and makes its trace the stored one. */
gboolean diff_record (const DiffPlan *plan, GError **error);

#endif
