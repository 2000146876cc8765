/* From the host's two ways in to the caller's own view of a call, and back. */
#ifndef CORE_ENTRY_SERVICE_H
#define CORE_ENTRY_SERVICE_H

#include "core/calls/calls.h"

/* dos_service, for whatever the fast paths have declined. */
DosplugResult service_in_full (Dos *dos, uint8_t vector, Registers *r);

/* If these registers are a call to DOS, turns them into the caller's and returns its vector.
 * Otherwise -1. */
int service_caller (const Dos *dos, uint8_t vector, Registers *r);

#endif
