/* Drive parameter blocks in guest memory. */
#ifndef CORE_TABLES_DPB_H
#define CORE_TABLES_DPB_H

#include "core/tables/tables.h"

Far dpb_address (const Dos *dos, Layout layout, uint8_t drive);
/* The drive that a DPB describes, whether it is DOS's or a program's. It may not be mounted. */
uint8_t dpb_drive (const Dos *dos, Far dpb, bool *is_foreign);
Bpb bpb_of_volume (const FsVolume *volume);
/* Writes a drive's DPB, but for its link. */
void dpb_store (const Dos *dos, Layout layout, uint8_t drive);
/* Chains the DPBs of the drives that are mounted, ahead of any that programs have added to the
 * chain at `first`. Returns the new first one. */
Far dpb_link_all (const Dos *dos, Layout layout, Far first);
/* Fills in the fields of any DPB that follow from a BPB. */
void dpb_build (const Dos *dos, Layout layout, Far dpb, const Bpb *bpb);
/* The driver and unit that a DPB names. */
Far dpb_driver (const Dos *dos, Layout layout, Far dpb, uint8_t *unit);

#endif
