/* One line of a trace, from JSON to a record. */
#ifndef HOSTS_RUN_TRACE_PARSER_H
#define HOSTS_RUN_TRACE_PARSER_H

#include "dosplug-trace.h"

#include <stddef.h>

typedef struct TraceParser TraceParser;

TraceParser *trace_parser_new (const DosplugTraceApi *trace);
void trace_parser_free (TraceParser *parser);

/* The record holds until the next line, and may be changed. On failure it is NULL, `fault` says why
 * and the parser is of no more use. */
DosplugTraceRecord *trace_parser_parse (TraceParser *parser, const char *line, size_t length,
                                        const char **fault);

#endif
