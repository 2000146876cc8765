/* How a suite's cases came out, as TAP and as JUnit XML. */
#ifndef CLI_REGRESSION_SUITES_OUTCOME_H
#define CLI_REGRESSION_SUITES_OUTCOME_H

#include "cli/regression/common.h"

typedef struct
{
  const char *name;
  Verdict verdict;
  char *report; /* NULL until the case has ended */
  double seconds;
} Outcome;

void outcome_print_tap_plan (FILE *out, guint count);
void outcome_print_tap (FILE *out, guint number, const Outcome *outcome);
void outcome_print_junit (FILE *out, const char *suite, const Outcome *outcomes, guint count);

#endif
