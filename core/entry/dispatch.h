/* Running a call: its row, its handler, and what its result means for the caller. */
#ifndef CORE_ENTRY_DISPATCH_H
#define CORE_ENTRY_DISPATCH_H

#include "core/calls/calls.h"

/* A new call. False, with nothing done, if it is not DOS's to answer. */
bool dispatch_call (Dos *dos, uint8_t vector, Registers *r);
/* Runs the INT 21h call in the registers, which has entered already. */
void dispatch_again (Dos *dos, Registers *r);
/* Runs again the DOS call, deferred call or boot whose guest call has returned. */
void dispatch_resumed (Dos *dos, Registers *r);
/* Makes the deferred calls that are due, before the guest goes on with `r`. */
void dispatch_deferred (Dos *dos, Registers *r);
/* Ends the INT 21h call in the registers because INT 24h said fail. */
void dispatch_fail (Dos *dos, Registers *r, DosError error);
/* Ends the current process, after Ctrl-C or a critical error. */
void dispatch_abort (Dos *dos, Registers *r, DosplugEndReason reason);

#endif
