/* How tests came out, as TAP and as JUnit XML. */
#ifndef CLI_REGRESSION_SUITES_OUTCOME_H
#define CLI_REGRESSION_SUITES_OUTCOME_H

#include "cli/regression/common.h"

typedef enum
{
  FORMAT_TEXT, /* the caller prints its own */
  FORMAT_TAP,
  FORMAT_JUNIT
} Format;

/* For --format. NULL leaves `format` as it is. */
gboolean format_parse (const char *name, Format *format, GError **error);

typedef struct
{
  const char *group, *name;
  Verdict verdict;
  const char *todo_reason; /* why a failure does not count, or NULL */
  const char *report;
  double seconds;
} TestOutcome;

/* Prints outcomes on standard output: TAP as they come, and JUnit at the end. */
typedef struct TestOutcomes TestOutcomes;

TestOutcomes *outcomes_new (Format format, const char *suite, guint count);
void outcomes_add (TestOutcomes *outcomes, const TestOutcome *outcome);
/* `remarks` may be NULL. */
void outcomes_finish (TestOutcomes *outcomes, const char *remarks);
void outcomes_free (TestOutcomes *outcomes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TestOutcomes, outcomes_free)

#endif
