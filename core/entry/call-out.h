/* Calls out to guest code: a driver, a redirector, the idle loop, or the handler of INT 10h, 23h,
 * 24h, 28h or 29h.
 *
 * The library never runs the CPU. It saves the caller's registers on the guest's stack and resumes
 * the guest at that code, with a stub as the return address. When the stub traps, the registers
 * come back off the stack, and a call that was not finished is run again from its start. Guest code
 * that never returns leaks nothing. */
#ifndef CORE_ENTRY_CALL_OUT_H
#define CORE_ENTRY_CALL_OUT_H

#include "core/system/kernel.h"

/* Acts on `dos->call.suspension`. `r` is as the handler left it, and `caller` as it got it. */
void call_out (Dos *dos, const Registers *caller, Registers *r);
/* Each runs guest code before the guest goes on with `r`: INT 28h; a sleep until the next
 * interrupt; and INT 29h or 10h for what waits to be shown. The last says whether there was
 * anything. */
void call_out_to_idle (Dos *dos, Registers *r);
void call_out_to_sleep (Dos *dos, Registers *r);
bool call_out_to_screen (Dos *dos, Registers *r);
/* Goes on to whoever had INT 2Fh before DOS, as a far jump in the stub would. */
void call_out_pass_on (Dos *dos, Registers *r);
/* Guest code has returned to a stub. */
void call_out_returned (Dos *dos, KernelStub stub, Registers *r);
/* Forgets all guest calls, deferred ones too, and ends the run with this message. */
void call_out_abort (Dos *dos, const char *message);

#endif
