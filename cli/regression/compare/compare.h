/* Two traces, walked side by side a step at a time. */
#ifndef CLI_REGRESSION_COMPARE_COMPARE_H
#define CLI_REGRESSION_COMPARE_COMPARE_H

#include "cli/regression/compare/accept.h"

typedef struct
{
  const char *paths[SIDE_COUNT];
  const char *labels[SIDE_COUNT]; /* for messages and the report */
  AcceptList *accepted;           /* or NULL */
} Traces;

/* A pair of calls, or a call that only one side made. The same traces give the same steps. */
typedef struct
{
  uint64_t index;
  TraceRecord *calls[SIDE_COUNT]; /* the caller may take them */
  GArray *differences;
  guint argument_differences; /* they come first */
  gboolean asks_alike;        /* both programs made the call, with the same arguments */
  gboolean differs_by_right;  /* the answers differ in what DOSes need not agree on */
} Step;

typedef struct Comparison Comparison;

Comparison *comparison_open (const Traces *traces, GError **error);
void comparison_free (Comparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Comparison, comparison_free)

/* NULL when there are no more. A step holds until the next. */
Step *comparison_next (Comparison *comparison);
/* After those: how the runs ended, and their results. If one side was stopped, the step has the
 * other's next call. NULL if a trace is malformed. */
Step *comparison_end (Comparison *comparison, GError **error);

/* After the end. */
const Lookahead *comparison_lookahead (const Comparison *comparison, int side);
/* Why the host ended that side's run, or NULL. */
const char *comparison_failure (const Comparison *comparison, int side);
/* Whether that was a time-out or a signal. */
gboolean comparison_was_stopped (const Comparison *comparison, int side);

/* One of its calls, the left one if there are two; NULL if it has none. */
const TraceRecord *step_call (const Step *step);
/* Whether it has a difference that is not accepted. */
gboolean step_differs (const Step *step);

#endif
