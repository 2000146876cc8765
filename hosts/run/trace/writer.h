/* --trace and --summary: a sink that writes records to a file or for people, and counts them. */
#ifndef HOSTS_RUN_TRACE_WRITER_H
#define HOSTS_RUN_TRACE_WRITER_H

#include "dosplug-trace.h"
#include "hosts/run/options/options.h"

typedef struct TraceWriter TraceWriter;

/* Attaches to the instance. What is for people goes to `error_fd`. */
TraceWriter *trace_writer_new (const DosplugApi *api, Dosplug *dos, const RunOptions *options,
                               int error_fd, GError **error);
/* Writes out what is buffered. FALSE once any write has failed. */
gboolean trace_writer_flush (TraceWriter *writer, GError **error);
/* Detaches, prints the summary and frees the writer. `failure` is as for `detach`. */
gboolean trace_writer_finish (TraceWriter *writer, const char *failure, GError **error);

/* Appends a record to `text`, with no line end. */
void trace_append (GString *text, const DosplugTraceApi *trace, const DosplugTraceRecord *record,
                   DosplugTraceStyle style);

#endif
