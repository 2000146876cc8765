/* Telling a program that scans INT 2Fh's numbers from one that means to call dosplug's own. */
#ifndef CORE_SYSTEM_MULTIPLEX_H
#define CORE_SYSTEM_MULTIPLEX_H

#include "core/calls/calls.h"

/* What the running program last asked of the numbers that are free for programs. */
typedef struct
{
  uint8_t number, function; /* AH, and the first AL that came with it */
  uint8_t times;            /* that this function has been asked of it */
  uint8_t times_before;     /* likewise of its neighbour, if this is a scan; or 0 */
} MultiplexScan;

/* Call it for every INT 2Fh. True if the call is part of a scan, which DOS must not answer. */
bool multiplex_is_scan (Dos *dos, const Registers *r);

#endif
