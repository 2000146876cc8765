/* Calls that wait for guest code, and what they need to go on afterwards. */
#ifndef CORE_ENTRY_PAUSE_H
#define CORE_ENTRY_PAUSE_H

#include "core/dos.h"

/* Around a wait for input: both go by the word on top of the caller's stack. */
void pause_for_wait (Dos *dos, Registers *r);
void resume_after_wait (Dos *dos, Registers *r);

/* Sends the guest to the code that will answer the call's question. */
void enter_guest_call (Dos *dos, Registers *r);
/* That code has returned to `stub`. Leaves the caller's registers and the call's state ready for
 * its next run. False if there is no such call, which ends the run. */
bool return_from_guest_call (Dos *dos, KernelStub stub, Registers *r);

/* At each tick: ends the run if a question has been out for too long. */
void watchdog_tick (Dos *dos);
void paused_calls_clear (Dos *dos);

#endif
