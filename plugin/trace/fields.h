/* From a call's registers and memory to values, and back, by its row in the call table. */
#ifndef PLUGIN_TRACE_FIELDS_H
#define PLUGIN_TRACE_FIELDS_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"
#include "plugin/trace/values.h"

/* A call as its caller made it. */
typedef struct
{
  const Call *call; /* NULL if the table has no row for it */
  Registers r;
  Far dta;
} TracedCall;

void decode_arguments (const Guest *guest, const TracedCall *request, Values *values);
bool call_failed (const Call *call, const Registers *results);
/* Returns the error that the caller sees, or DOSPLUG_TRACE_NO_ERROR. */
int32_t decode_results (const Guest *guest, const TracedCall *request, const Registers *results,
                        Values *values);

/* Changes the request's registers, and guest memory. */
void stage_arguments (const Guest *guest, TracedCall *request, DosplugTraceList values,
                      uint16_t spare_segment);
/* Makes a call that has returned look as if it had given these. What `values` lacks stays as it is.
 */
void stage_results (const Guest *guest, const TracedCall *request, int32_t error,
                    DosplugTraceList values, Registers *results);

/* The registers that the call changed though they hold no result, as DOSPLUG_BX and its like. */
uint16_t clobbered_registers (const TracedCall *request, const Registers *results);

#endif
