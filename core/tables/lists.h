/* The list of lists, and with it all of DOS's tables. */
#ifndef CORE_TABLES_LISTS_H
#define CORE_TABLES_LISTS_H

#include "core/tables/tables.h"

/* The bytes that the tables take at `dos->tables.segment`. */
uint32_t tables_size (const Dos *dos);
/* For a call that hands out a pointer into the tables: writes those of the present personality's
 * layout to guest memory, and makes that layout the active one. */
void tables_expose (Dos *dos);
/* After a change to a setting that the list of lists shows. */
void tables_update (const Dos *dos);
/* After a drive has come or gone, or has another disk. */
void tables_update_drive (const Dos *dos, uint8_t drive);

#endif
