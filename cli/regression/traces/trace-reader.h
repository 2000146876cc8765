/* A trace file, read a record at a time. */
#ifndef CLI_REGRESSION_TRACES_TRACE_READER_H
#define CLI_REGRESSION_TRACES_TRACE_READER_H

#include "cli/regression/traces/record.h"

/* How an end record's failure begins after a time-out. */
#define TIMED_OUT "timed out"

typedef struct TraceReader TraceReader;

/* Reads the first record. Messages call the file `label`. */
TraceReader *trace_reader_open (const char *path, const char *label, GError **error);
void trace_reader_free (TraceReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (TraceReader, trace_reader_free)

/* The next record of a call or handler. It holds until the next one, and may be changed. NULL at
 * the end, and from then on; also after a fault, which trace_reader_check reports. */
DosplugTraceRecord *trace_reader_next (TraceReader *reader);
gboolean trace_reader_check (const TraceReader *reader, GError **error);

const DosplugTraceRecord *trace_reader_start (const TraceReader *reader);
/* Whether an emulator's own DOS was recorded. */
gboolean trace_reader_is_foreign (const TraceReader *reader);

/* For a reader that is at its end. The end record is NULL if the trace is cut off, and the results
 * are NULL unless `dosplug diff` or `dosplug test` added them. */
const DosplugTraceRecord *trace_reader_end (const TraceReader *reader);
const DosplugTraceRecord *trace_reader_results (const TraceReader *reader);
/* Says so on `file` if the trace is cut off. */
void trace_reader_warn (const TraceReader *reader, FILE *file);

#endif
