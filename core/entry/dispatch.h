/* Running a call: its row, its handler, and what its result means for the caller. */
#ifndef CORE_ENTRY_DISPATCH_H
#define CORE_ENTRY_DISPATCH_H

#include "core/calls/calls.h"

/* A new call. False, with nothing done, if it is not DOS's to answer. */
bool dispatch_call (Dos *dos, uint8_t vector, Registers *r);
/* Runs what `dos->call.vector` names: a call that has entered already, the deferred calls that are
 * due before the guest goes on with `r`, or the boot. */
void dispatch_again (Dos *dos, Registers *r);
/* Ends the current process, after Ctrl-C or a critical error. */
void dispatch_abort (Dos *dos, Registers *r, DosplugEndReason reason);

#endif
