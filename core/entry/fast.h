/* The fast paths. */
#ifndef CORE_ENTRY_FAST_H
#define CORE_ENTRY_FAST_H

#include "core/calls/personality.h"

/* Fills in the instance's `fast_paths` and `reads`. */
void fast_fill_tables (Dos *dos);

#endif
