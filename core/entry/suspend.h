/* Calls out to guest code.
 *
 * The library never runs the CPU. To call guest code it saves the caller's registers on the guest's
 * stack and resumes the guest at that code, with a stub as the return address. When the stub traps,
 * the registers come back off the stack, and a call that was not finished is run again from its
 * start. A guest handler that never returns leaks nothing. */
#ifndef CORE_ENTRY_SUSPEND_H
#define CORE_ENTRY_SUSPEND_H

#include "core/system/kernel.h"

/* Acts on a handler's DOS_PENDING. */
void suspend_call (Dos *dos, const Registers *caller, Registers *r);
/* Saves the registers and calls guest code, which returns to `after`. */
void suspend_call_out (Dos *dos, Registers *r, Far code, KernelStub after);
/* Each runs guest code before the guest goes on with `r`: INT 28h; a sleep until the next
 * interrupt; and INT 29h or 10h for what waits to be shown. The last says whether there was
 * anything. */
void suspend_for_idle (Dos *dos, Registers *r);
void suspend_for_sleep (Dos *dos, Registers *r);
bool suspend_show_screen (Dos *dos, Registers *r);
/* Goes on to whoever had INT 2Fh before DOS, as a far jump in the stub would. */
void suspend_pass_on (Dos *dos, Registers *r);
/* Guest code has returned to a stub. */
void suspend_resume (Dos *dos, KernelStub stub, Registers *r);

#endif
