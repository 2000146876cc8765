/* Making the calls that `defer_call` has queued. */
#ifndef CORE_DRIVERS_DEFERRED_H
#define CORE_DRIVERS_DEFERRED_H

#include "core/calls/calls.h"

bool deferred_calls_are_due (const Dos *dos);
/* A handler, which gets the registers that the guest is to go on with. */
DosError deferred_calls_run (Dos *dos, Registers *r);

#endif
