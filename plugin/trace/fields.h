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
} Request;

void decode_arguments (const Guest *guest, const Request *request, Values *values);
/* Returns the error that the caller sees, or DOSPLUG_TRACE_NO_ERROR. */
int32_t decode_results (const Guest *guest, const Request *request, const Registers *results,
                        Values *values);

/* Changes the request's registers, and guest memory. */
void stage_arguments (const Guest *guest, Request *request, DosplugTraceList values,
                      uint16_t spare_segment);

#endif
