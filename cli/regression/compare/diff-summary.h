/* All that one pass over two traces finds. Its size does not grow with their length. */
#ifndef CLI_REGRESSION_COMPARE_DIFF_SUMMARY_H
#define CLI_REGRESSION_COMPARE_DIFF_SUMMARY_H

#include "cli/regression/compare/candidates.h"

typedef enum
{
  COMPARE_CALLS,
  COMPARE_EVERYTHING
} Scope;

typedef enum
{
  RESULTS_UNKNOWN, /* a trace has none, or neither side ran to its end */
  RESULTS_AGREE,
  RESULTS_DIFFER
} ResultsVerdict;

/* The differences in one field of one call, or those that one entry accepts. */
typedef struct
{
  char *what;
  uint64_t count;
  uint64_t first_step, first_call; /* the second is 0 among the results */
} Group;

typedef struct
{
  GArray *groups; /* in the order of their first appearance */
  uint64_t total;
} Tally;

typedef struct
{
  Comparison *comparison; /* at its end */
  const Step *end;
  ResultsVerdict results;
  guint result_differences;
  Tally found, accepted;
  uint64_t known; /* how many of those found the list `known` would accept */
  Candidates candidates;
} DiffSummary;

/* `known` has deviations that are usually harmless. It and `occurrences` may be NULL. */
DiffSummary *diff_summary_run (const Traces *traces, Scope scope, AcceptList *known,
                               FILE *occurrences, GError **error);
void diff_summary_free (DiffSummary *summary);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (DiffSummary, diff_summary_free)

gboolean diff_summary_both_stopped (const DiffSummary *summary);
/* NULL if there is none. */
const Group *tally_find (const Tally *tally, const char *what);

#endif
