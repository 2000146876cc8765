/* The end of a process. */
#ifndef CORE_PROCESS_TERMINATE_H
#define CORE_PROCESS_TERMINATE_H

#include "core/calls/calls.h"

/* Ends the current process, and leaves the registers as its parent goes on with them. Returns
 * DOS_PENDING, for a handler to return. */
DosError terminate_current (Dos *dos, Registers *r, DosplugEndReason reason, uint8_t exit_code);
/* Guest code has jumped to the first program's terminate address, as its own clean-up code does. */
void terminate_run (Dos *dos);

#endif
