/* Has what all parts of the regression program share: the library, exit statuses and errors. */
#ifndef CLI_REGRESSION_COMMON_H
#define CLI_REGRESSION_COMMON_H

#include "dosplug-trace.h"
#include "hosts/run/options/options.h"
#include "hosts/run/trace/printable.h"

#include <stdio.h>

/* As diff(1) has them. */
typedef enum
{
  VERDICT_SAME = 0,
  VERDICT_DIFFERENT = 1,
  VERDICT_TROUBLE = 2
} Verdict;

G_DEFINE_AUTOPTR_CLEANUP_FUNC (FILE, fclose)

/* The library's tracing extension, once tracing_load has succeeded. */
extern const DosplugTraceApi *tracing;
gboolean tracing_load (GError **error);

/* Both set the error and return FALSE. The second names `what` and the present errno. */
gboolean trouble (GError **error, const char *format, ...) G_GNUC_PRINTF (2, 3);
gboolean trouble_with (GError **error, const char *what);
/* Prints the error as one line. */
Verdict trouble_report (const GError *error);

/* strcmp, for a GTree. */
int by_name (const void *a, const void *b, void *unused);
/* Whether bytes look like text. */
gboolean is_text (const uint8_t *bytes, size_t count);

/* Parses a subcommand's line. With `options`, it takes the run options too. */
gboolean parse_command_line (GOptionContext *context, const GOptionEntry *entries,
                             RunOptions *options, char ***argv, GError **error);

#endif
