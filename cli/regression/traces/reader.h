/* A trace file, read a record at a time. */
#ifndef CLI_REGRESSION_TRACES_READER_H
#define CLI_REGRESSION_TRACES_READER_H

#include "cli/regression/traces/record.h"

/* How an end record's failure begins after a time-out. */
#define TIMED_OUT "timed out"

typedef struct Reader Reader;

/* Reads the first record. Messages call the file `label`. */
Reader *reader_open (const char *path, const char *label, GError **error);
void reader_free (Reader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Reader, reader_free)

/* The next record of a call or handler. It holds until the next one, and may be changed. NULL at
 * the end, and from then on; also after a fault, which reader_check reports. */
DosplugTraceRecord *reader_next (Reader *reader);
gboolean reader_check (const Reader *reader, GError **error);

const DosplugTraceRecord *reader_start (const Reader *reader);
/* Whether an emulator's own DOS was recorded. */
gboolean reader_is_foreign (const Reader *reader);

/* For a reader that is at its end. The end record is NULL if the trace is cut off, and the results
 * are NULL unless `dosplug diff` or `dosplug test` added them. */
const DosplugTraceRecord *reader_end (const Reader *reader);
const DosplugTraceRecord *reader_results (const Reader *reader);
/* Says so on `file` if the trace is cut off. */
void reader_warn (const Reader *reader, FILE *file);

#endif
