/* What a run leaves behind: its exit status, its output and the files that it changed. They go into
 * the trace as digests, and short texts also whole, so that a stored trace stands for a whole run.
 */
#ifndef CLI_REGRESSION_SIDES_RESULTS_H
#define CLI_REGRESSION_SIDES_RESULTS_H

#include "cli/regression/compare/difference.h"

#define EXIT_RESULT "exit status"
#define OUTPUT_RESULT "output"
#define ERRORS_RESULT "error output"
#define FILE_RESULT "file " /* and its path */

typedef struct
{
  char *digest;
  char *path;     /* of its contents, while the run's files last; or NULL */
  char *original; /* of the file as it was before the run, if there was one */
} Result;

/* Of Result, by name and in order. */
typedef GTree Results;

Results *results_new (void);
void results_add_text (Results *results, const char *name, const char *text);
/* A file that is missing or empty adds nothing. */
void results_add_stream (Results *results, const char *name, const char *path);
/* Adds each way in which the file or tree at `copy` is no longer as at `original`. */
void results_add_changes (Results *results, const char *name, const char *original,
                          const char *copy);
void results_write (Results *results, FILE *trace);
/* For a lookahead that is at its end. NULL if the trace has none. */
Results *results_read (const Lookahead *lookahead);

/* What the calls have shown to differ for no fault of a DOS. */
typedef struct
{
  gboolean order;     /* of a directory: texts that have the same lines are equal */
  gboolean addresses; /* in data, which was compared call by call: files need only be as long */
  gboolean tabs;      /* both wrote the same, so blanks that differ are tabs that one DOS expands */
} Tolerance;

/* The differences borrow from the results. */
void results_compare (Results *const results[SIDE_COUNT], Tolerance tolerance, GArray *differences);

#endif
