/* Where DOS's tables are in guest memory, and which copy of them DOS reads.
 *
 * Until a call hands out a pointer into the tables, no program can know where they are, so the
 * instance holds their contents and the fast paths leave guest memory alone. That call exposes
 * them: from then on each call reads what it needs from guest memory, and trusts none of it.
 *
 * Each layout has tables of its own, so that a pointer into them outlives a switch of personality.
 * All that have been exposed are kept current. The last of them is the active one, which DOS
 * reads. */
#ifndef CORE_TABLES_TABLES_H
#define CORE_TABLES_TABLES_H

#include "core/calls/personality.h"
#include "core/disks/drive-letters.h"
#include "core/guest/layouts.h"

enum
{
  TRANSFER_SIZE = 0x400,
  /* The first block of the file table is always in DOS's own segment: Windows finds the size of an
   * entry by opening CON five times and searching the first 512 KiB for that name. */
  LOW_FILES = 12,
  SFT_ENTRY_SIZE_4 = 0x3B,
  CHAIN_LIMIT = 256 /* of the links that are followed in any chain */
};

/* The list of lists from DOS 3.1 on, at the address that 52h gives. */
typedef struct PACKED
{
  Far dpbs, files, clock, console;
  uint16_t largest_sector;
  Far buffers, directories, fcbs;
  uint16_t protected_fcbs;
  uint8_t block_drives, letters;
  DeviceHeader nul;
  uint8_t joins;
} Lists;

/* DOS 2's, which starts with the same four pointers. */
typedef struct PACKED
{
  Far dpbs, files, clock, console;
  uint8_t block_drives;
  uint16_t largest_sector;
  Far buffers;
  DeviceHeader nul;
} OldLists;

/* A block of the system file table. Its entries follow. */
typedef struct PACKED
{
  Far next;
  uint16_t count;
} SftBlock;

/* The tables that need not be in DOS's own segment. The file tables follow, since their size is a
 * setting. */
typedef struct PACKED
{
  uint8_t transfer[TRANSFER_SIZE]; /* bytes on their way to or from a driver; and DOS 1's FAT */
  uint8_t dpbs_1[DRIVE_COUNT][0x14], dpbs_2[DRIVE_COUNT][0x5E];
  uint8_t dpbs_3[DRIVE_COUNT][0x20], dpbs_4[DRIVE_COUNT][0x21];
  uint8_t cds_3[DRIVE_COUNT][0x51], cds_4[DRIVE_COUNT][0x58];
} TableData;

/* DOS 1 has no tables that could be read back, so its number is free to mean "none". Saved states
 * hold this value. */
#define NO_ACTIVE_LAYOUT ((Layout) 0)

typedef struct
{
  Layout active_layout; /* of the tables that DOS reads back, or NO_ACTIVE_LAYOUT */
  uint16_t segment;     /* of the TableData; it may move until something has been exposed */
  bool exposed[LAYOUT_COUNT];
} Tables;

#define TABLE_FIELD(dos, field) far_at ((dos)->tables.segment, offsetof (TableData, field))
#define LISTS_AT(dos, layout) far_add (KERNEL_FIELD (dos, lists[LAYOUT_4 - (layout)]), LISTS_OFFSET)
#define LISTS_FIELD(dos, layout, field) FIELD_AT (LISTS_AT (dos, layout), Lists, field)
/* The head of the device chain. */
#define LISTS_NUL(dos, layout)                                                                     \
  far_add (LISTS_AT (dos, layout),                                                                 \
           (layout) == LAYOUT_2 ? offsetof (OldLists, nul) : offsetof (Lists, nul))

static inline bool
ends_chain (Far link)
{
  return link.offset == 0xFFFF;
}

#endif
