/* The tracing extension's table. */
#ifndef PLUGIN_TRACE_TRACE_H
#define PLUGIN_TRACE_TRACE_H

#include "dosplug-trace.h"

extern const DosplugTraceApi plugin_trace_api;

#endif
