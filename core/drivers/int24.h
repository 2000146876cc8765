/* Critical errors: asking INT 24h whether to ignore, retry, abort or fail. */
#ifndef CORE_DRIVERS_INT24_H
#define CORE_DRIVERS_INT24_H

#include "core/call-state.h"

enum
{
  INT24_TAG = 0x2400 /* of its guest call */
};

/* Makes `error` the one that 59h gives to the handler. */
void int24_set_error (Dos *dos, const Fault *fault, DosError error);
/* A guest call. Gives an answer that the fault and the personality allow, or FAIL while the guest
 * call is pending. */
Int24Answer call_int24 (Dos *dos, const Fault *fault, DosError error);

#endif
