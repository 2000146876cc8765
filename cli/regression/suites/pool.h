/* Jobs that run side by side, each in a process of its own. */
#ifndef CLI_REGRESSION_SUITES_POOL_H
#define CLI_REGRESSION_SUITES_POOL_H

#include "cli/regression/common.h"

/* How a job came out. */
typedef struct
{
  Verdict verdict;
  char *report, *notes; /* NULL until it has ended */
  double seconds;
} Job;

typedef struct
{
  guint count;
  int width;               /* how many run at once */
  const char *noun;        /* for the progress line */
  gboolean shows_progress; /* even if standard error is no terminal */
  /* In the job's process. An error's message is added to the report. */
  Verdict (*work) (void *context, guint index, FILE *report, FILE *notes, GError **error);
  /* In this one, for each job in order. The job is borrowed. */
  void (*take) (void *context, guint index, const Job *job);
  void *context;
} Pool;

/* The options --jobs and --progress. */
void pool_add_options (Pool *pool, GOptionContext *context);
gboolean pool_check (const Pool *pool, GError **error);
gboolean pool_run (const Pool *pool, GError **error);

#endif
