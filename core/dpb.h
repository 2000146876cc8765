/* Drive parameter blocks. */
#ifndef CORE_DPB_H
#define CORE_DPB_H

#include "core/guest.h"
#include "core/personality.h"

Far dpb_address (const Dos *dos, Layout layout, uint8_t drive);
/* Writes one for every drive, in a chain. Returns the first. */
Far dpb_store_all (Dos *dos, Layout layout);

#endif
