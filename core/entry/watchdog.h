/* The time limit on guest calls. */
#ifndef CORE_ENTRY_WATCHDOG_H
#define CORE_ENTRY_WATCHDOG_H

#include "core/dos.h"

/* Call it at each tick. It ends the run if a watched guest call has taken too long. */
void watchdog_tick (Dos *dos);

#endif
