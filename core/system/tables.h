/* DOS's internal tables as programs see them: the list of lists, DPBs, CDS and system file table.
 */
#ifndef CORE_SYSTEM_TABLES_H
#define CORE_SYSTEM_TABLES_H

#include "core/calls/calls.h"

/* The size of DOS's segment, tables included. */
uint32_t tables_kernel_size (const Dos *dos);
/* The chain of device headers, which is the same for every layout. */
void tables_store_devices (const Dos *dos);
/* Writes the tables of the present personality's layout, and keeps them current from then on. */
void tables_show (Dos *dos);
/* After a change to drives, directories or settings; and after one to an open file. */
void tables_update (Dos *dos);
void tables_update_file (Dos *dos, uint8_t index);

#endif
