/* --summary: how often each call was made, and how often it failed. */
#ifndef HOSTS_RUN_TRACE_SUMMARY_H
#define HOSTS_RUN_TRACE_SUMMARY_H

#include "dosplug-trace.h"

#include <glib.h>

typedef struct TraceSummary TraceSummary;

TraceSummary *trace_summary_new (void);
void trace_summary_free (TraceSummary *summary);
void trace_summary_add (TraceSummary *summary, const DosplugTraceRecord *record);
/* Appends a table, with the commonest call first. */
void trace_summary_print (TraceSummary *summary, GString *text);

#endif
