/* Decoding: from a call's registers and memory to values, by its row in the call table. */
#ifndef PLUGIN_TRACE_DECODE_H
#define PLUGIN_TRACE_DECODE_H

#include "plugin/trace/fields.h"
#include "plugin/trace/values.h"

void decode_arguments (const Guest *guest, const TracedCall *request, Values *values);
bool call_failed (const Call *call, const Registers *results);
/* Returns the error that the caller sees, or DOSPLUG_TRACE_NO_ERROR. */
int32_t decode_results (const Guest *guest, const TracedCall *request, const Registers *results,
                        Values *values);

/* The registers that the call changed though they hold no result, as DOSPLUG_BX and its like. */
uint16_t clobbered_registers (const TracedCall *request, const Registers *results);

#endif
