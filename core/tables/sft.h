/* The system file table in guest memory: a chain of blocks, which programs may add to. */
#ifndef CORE_TABLES_SFT_H
#define CORE_TABLES_SFT_H

#include "core/tables/tables.h"

/* An entry from DOS 3.1 on. DOS 4 adds six bytes that are not used here. */
typedef struct PACKED
{
  uint16_t references, mode;
  uint8_t attributes;
  uint16_t flags;
  Far device_or_dpb; /* a device's header, or a drive's DPB */
  uint16_t cluster;
  FsStamp stamp;
  uint32_t size, position;
  uint16_t relative_cluster;
  uint16_t token; /* where DOS has the directory entry's sector: which OpenFile this is */
  uint8_t unused[3];
  char name[FS_NAME_SIZE];
  Far next_sharer;
  uint16_t vm_id, owner, sharing_record;
} SftEntry;

/* The bytes that the file tables of all layouts take in the TableData's segment. */
uint32_t sft_size (const Dos *dos);
/* Makes a layout's table, with every entry free. Returns its first block. */
Far sft_create (const Dos *dos, Layout layout);

/* The address of an entry. False if the table is not that long. */
bool sft_find (const Dos *dos, Layout layout, uint16_t index, Far *at);
/* DOS 2's entries are converted. They have only the low bytes of `mode` and `flags`, and no
 * `owner`. */
void sft_load (const Dos *dos, Layout layout, Far at, SftEntry *entry);
void sft_store (const Dos *dos, Layout layout, Far at, const SftEntry *entry);

#endif
