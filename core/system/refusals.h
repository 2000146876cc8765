/* Calls that a DOS lacks. */
#ifndef CORE_SYSTEM_REFUSALS_H
#define CORE_SYSTEM_REFUSALS_H

#include "core/calls/calls.h"

/* Answers an AH that the personality does not have. */
void refuse_missing_call (Dos *dos, Registers *r);

#endif
