/* Drive parameter blocks. */
#ifndef CORE_DISKS_DPB_H
#define CORE_DISKS_DPB_H

#include "core/calls/personality.h"
#include "core/guest/guest.h"

Far dpb_address (const Dos *dos, Layout layout, uint8_t drive);
/* Writes one for every drive, in a chain. Returns the first. */
Far dpb_store_all (Dos *dos, Layout layout);

#endif
