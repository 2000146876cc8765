/* Running the errands that calls have left. */
#ifndef CORE_DRIVERS_ERRANDS_H
#define CORE_DRIVERS_ERRANDS_H

#include "core/calls/calls.h"

bool errands_are_due (const Dos *dos);
/* A handler, which gets the registers that the guest is to go on with. */
DosError errands_run (Dos *dos, Registers *r);

#endif
