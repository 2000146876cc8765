/* The fast paths. */
#ifndef CORE_ENTRY_FAST_H
#define CORE_ENTRY_FAST_H

#include "core/calls/personality.h"

/* The fast path of an INT 21h call; `run` is NULL if it has none. */
FastPath fast_path_of (const Call *call);
/* For each AH, the registers that its fast path needs; all of them if it has none. */
void fast_fill_reads (uint16_t reads[256]);

#endif
