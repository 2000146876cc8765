/* Critical errors: asking INT 24h whether to ignore, retry, abort or fail. */
#ifndef CORE_ENTRY_CRITICAL_H
#define CORE_ENTRY_CRITICAL_H

#include "core/calls/calls.h"

void critical_raise (Dos *dos, Registers *r, DosError error);
void critical_resume (Dos *dos, Registers *r);

#endif
