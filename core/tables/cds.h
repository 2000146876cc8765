/* Current directory structures: what each drive letter stands for. */
#ifndef CORE_TABLES_CDS_H
#define CORE_TABLES_CDS_H

#include "core/tables/tables.h"

/* The address of a letter's structure in the active layout. False if it has none. */
bool cds_find (const Dos *dos, uint8_t letter, Far *at);
/* From the instance or the active layout, and made safe to use. `flags` is 0 for a letter that
 * stands for nothing. */
void cds_load (const Dos *dos, uint8_t letter, Letter *state);
/* Changes a letter's current directory, in every copy. */
void cds_set_directory (Dos *dos, uint8_t letter, const char *path);
/* Makes it stand for the root of the drive with its number; or, with no flags, for nothing. */
void cds_reset (Dos *dos, uint8_t letter, uint16_t flags);

/* Writes a layout's array from `dos->letters`, and returns its address. */
Far cds_store_all (const Dos *dos, Layout layout);
/* Writes one for a drive's own root, anywhere. */
void cds_store_root (const Dos *dos, uint8_t drive, Far at);

#endif
