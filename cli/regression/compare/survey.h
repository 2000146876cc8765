/* All that one pass over two traces finds. Its size does not grow with their length. */
#ifndef CLI_REGRESSION_COMPARE_SURVEY_H
#define CLI_REGRESSION_COMPARE_SURVEY_H

#include "cli/regression/compare/suspects.h"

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
  Suspects suspects;
} Survey;

/* `known` has deviations that are usually harmless. It and `occasions` may be NULL. */
Survey *survey_run (const Traces *traces, Scope scope, AcceptList *known, FILE *occasions,
                    GError **error);
void survey_free (Survey *survey);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Survey, survey_free)

gboolean survey_both_stopped (const Survey *survey);
/* NULL if there is none. */
const Group *tally_find (const Tally *tally, const char *what);

#endif
