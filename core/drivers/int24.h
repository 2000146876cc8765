/* INT 24h as a question, for a fault that is not the call's own result. */
#ifndef CORE_DRIVERS_INT24_H
#define CORE_DRIVERS_INT24_H

#include "core/call-state.h"

/* Whether to ignore, retry, abort or fail. It is FAIL where nobody can be asked, and while the
 * question is pending. */
Int24Answer call_int24 (Dos *dos, const Fault *fault, DosError error);

#endif
