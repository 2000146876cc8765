/* Entering and leaving the guest calls of core/drivers/guest-call.h. */
#ifndef CORE_ENTRY_ENTER_GUEST_H
#define CORE_ENTRY_ENTER_GUEST_H

#include "core/dos.h"

/* Pauses the DOS call, and sets the registers to run the guest call that it has recorded. */
void enter_guest_call (Dos *dos, Registers *r);
/* The guest code has returned to `stub`. Leaves the caller's registers and the DOS call's state
 * ready for its next run. False if no such call is paused, which ends the run. */
bool return_from_guest_call (Dos *dos, KernelStub stub, Registers *r);
/* Forgets all guest calls, deferred ones too, and ends the run with this message. */
void abort_guest_calls (Dos *dos, const char *message);

#endif
