/* Compares two traces, and prints the report. */
#ifndef CLI_REGRESSION_REPORT_REPORT_H
#define CLI_REGRESSION_REPORT_REPORT_H

#include "cli/regression/cause/cause.h"
#include "cli/regression/report/page.h"
#include "cli/regression/sides/results.h"

enum
{
  USUAL_CONTEXT = 5
};

/* What the user asked for. */
typedef struct
{
  AcceptList *accepted; /* or NULL */
  guint context;        /* how many calls to show before a difference */
  gboolean shows_all;
  gboolean judges_results; /* the verdict depends on them alone */
  gboolean only_guesses;
  Page page;
  FILE *warnings;
} ReportOptions;

/* What there is to compare. All but the paths, the labels and the scope may be left out. */
typedef struct
{
  const char *paths[SIDE_COUNT], *labels[SIDE_COUNT];
  Scope scope;
  const char *known; /* the accept list that came with dosplug for one of the sides */
  Results *live_results[SIDE_COUNT]; /* of a side whose files are still there */
  const Runner *runner;
} ReportInput;

/* The error is set with VERDICT_TROUBLE. */
Verdict report_run (const ReportInput *input, const ReportOptions *options, GError **error);

#endif
