/* Calls out to guest code.
 *
 * The library never runs the CPU. To call guest code it saves the caller's registers on the guest's
 * stack and resumes the guest at that code, with a stub as the return address. When the stub traps,
 * the registers come back off the stack, and a call that was not finished is run again from its
 * start. The host keeps nothing for a suspended call, so a handler is free never to return. */
#ifndef CORE_ENTRY_SUSPEND_H
#define CORE_ENTRY_SUSPEND_H

#include "core/system/kernel.h"

/* Acts on a handler's DOS_PENDING. */
void suspend_call (Dos *dos, const Registers *caller, Registers *r);
/* Saves the registers and calls guest code, which returns to `after`. */
void suspend_call_out (Dos *dos, Registers *r, Far code, Stub after);
/* Errands, run before the guest goes on with `r`: INT 28h, and INT 29h for a byte that waits to be
 * shown. The second says whether there was one. */
void suspend_for_idle (Dos *dos, Registers *r);
bool suspend_show_screen (Dos *dos, Registers *r);
/* Guest code has returned to a stub. */
void suspend_resume (Dos *dos, Stub stub, Registers *r);

#endif
