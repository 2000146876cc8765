/* Differences: which are accepted, how the first is shown, and the summary. */
#ifndef CLI_REGRESSION_COMPARE_REPORT_H
#define CLI_REGRESSION_COMPARE_REPORT_H

#include "cli/regression/compare/accept.h"

typedef struct
{
  const char *labels[SIDE_COUNT];
  const AcceptList *accepted; /* or NULL */
  guint context;              /* how many calls to show before the first difference */
  gboolean shows_all;
  FILE *out, *warnings;
} ReportOptions;

enum
{
  USUAL_CONTEXT = 5
};

typedef struct Report Report;

Report *report_new (const ReportOptions *options);
void report_free (Report *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Report, report_free)

/* Begins a step: a pair of calls, a call that only one side made, or (both NULL) the results. */
void report_begin (Report *report, Record *left, Record *right);
/* A value is NULL on a side that lacks it. The field is `prefix` and the value's name. */
void report_differ (Report *report, const char *prefix, const DosplugTraceValue *left,
                    const DosplugTraceValue *right);
/* Ends the step, and frees its records. */
void report_end (Report *report);

/* Prints the summary. */
Verdict report_finish (Report *report, const uint64_t calls[SIDE_COUNT]);

#endif
