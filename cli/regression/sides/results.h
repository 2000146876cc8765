/* What a run leaves behind: its exit status, its output and the files that it changed. They go into
 * the trace as digests, so that a stored trace stands for a whole run. */
#ifndef CLI_REGRESSION_SIDES_RESULTS_H
#define CLI_REGRESSION_SIDES_RESULTS_H

#include "cli/regression/compare/report.h"

/* How the name of a file's result begins. */
#define FILE_RESULT "file "

/* Texts by name, in order. */
typedef GTree Results;

Results *results_new (void);
void results_add_text (Results *results, const char *name, const char *text);
/* A file that is missing or empty adds nothing. */
void results_add_stream (Results *results, const char *name, const char *path);
/* Adds each way in which the file or tree at `copy` is no longer as at `original`. */
void results_add_changes (Results *results, const char *name, const char *original,
                          const char *copy);
void results_write (Results *results, FILE *trace);

/* What the calls have shown to differ for no fault of a DOS. */
typedef struct
{
  gboolean order;     /* of a directory: texts that have the same lines are equal */
  gboolean addresses; /* in data, which was compared call by call: files need only be as long */
} Leeway;

/* For windows that are at their ends. */
void results_compare (const Window windows[SIDE_COUNT], Leeway leeway, Report *report);

#endif
