/* Calls that a DOS lacks. */
#ifndef CORE_SYSTEM_REFUSALS_H
#define CORE_SYSTEM_REFUSALS_H

#include "core/calls/calls.h"

/* Tells the host, once for each AH, or for each AX if `by_al`. */
void log_unknown_call (Dos *dos, uint16_t ax, bool by_al);

#endif
