/* What DOS says about an error: the code in AX, and the fuller story for 59h. */
#ifndef CORE_CALLS_ERRORS_H
#define CORE_CALLS_ERRORS_H

#include "core/calls/calls.h"

typedef enum
{
  LOCUS_UNKNOWN = 1,
  LOCUS_DISK,
  LOCUS_NETWORK,
  LOCUS_DEVICE,
  LOCUS_MEMORY
} Locus;

/* Keeps the true error for 59h. */
void error_record (Dos *dos, DosError error);
/* The code that this call is allowed to return for it. */
uint16_t error_for_caller (const Dos *dos, const Call *call, DosError error);

#endif
