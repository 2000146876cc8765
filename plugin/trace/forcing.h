/* An answer that the sink wants a call to give in place of DOS's own. */
#ifndef PLUGIN_TRACE_FORCING_H
#define PLUGIN_TRACE_FORCING_H

#include "dosplug-trace.h"
#include "plugin/trace/fields.h"

typedef struct Forcing Forcing;

/* Copies the answer. With `instead`, turns the call in `r` into one that does nothing. */
Forcing *forcing_new (const DosplugTraceRecord *answer, bool instead, Registers *r);
void forcing_free (Forcing *forcing);

/* When the call has returned with `r`. `lacking` says that this DOS does not have it. */
void forcing_apply (Forcing *forcing, const Guest *guest, const TracedCall *request, bool lacking,
                    Registers *r);

#endif
