/* Staging: from values to a call's registers and memory, by its row in the call table. */
#ifndef PLUGIN_TRACE_STAGE_H
#define PLUGIN_TRACE_STAGE_H

#include "plugin/trace/fields.h"
#include "plugin/trace/values.h"

/* Changes the request's registers, and guest memory. */
void stage_arguments (const Guest *guest, TracedCall *request, DosplugTraceList values,
                      uint16_t spare_segment);
/* Makes a call that has returned look as if it had given these. What `values` lacks stays as it is.
 */
void stage_results (const Guest *guest, const TracedCall *request, int32_t error,
                    DosplugTraceList values, Registers *results);

#endif
