/* Records as text. These are the extension's `format` and `format_value`. */
#ifndef PLUGIN_TRACE_FORMAT_H
#define PLUGIN_TRACE_FORMAT_H

#include "dosplug-trace.h"

uint32_t trace_format (const DosplugTraceRecord *record, DosplugTraceStyle style, char *text,
                       uint32_t size);
uint32_t trace_format_value (const DosplugTraceValue *value, uint32_t from, char *text,
                             uint32_t size);

#endif
