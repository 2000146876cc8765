/* INT 24h as a guest call, for an error that is not the DOS call's own result. */
#ifndef CORE_DRIVERS_INT24_H
#define CORE_DRIVERS_INT24_H

#include "core/call-state.h"

/* Whether to ignore, retry, abort or fail. It is FAIL where nobody can be asked, and while the
 * guest call is pending. */
Int24Answer call_int24 (Dos *dos, const Fault *fault, DosError error);

#endif
