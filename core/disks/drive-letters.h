/* Drives, and the letters that programs know them by. A letter usually stands for the drive of the
 * same number, but SUBST, JOIN and redirectors change that. */
#ifndef CORE_DISKS_DRIVE_LETTERS_H
#define CORE_DISKS_DRIVE_LETTERS_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"
#include "hostfs/fs.h"

enum
{
  DRIVE_C = 2,
  DRIVE_COUNT = 26,
  DIRECTORY_SIZE = 67,
  ROOT_LENGTH = 3 /* of "C:\" */
};

/* The flags of a current directory structure. */
enum
{
  LETTER_CDROM = 0x0080,
  LETTER_SUBSTITUTED = 0x1000,
  LETTER_JOINED = 0x2000, /* it is hidden, and its path is where its drive appears */
  LETTER_PHYSICAL = 0x4000,
  LETTER_NETWORK = 0x8000
};

typedef struct
{
  char path[DIRECTORY_SIZE]; /* the current directory, such as "C:\SRC" */
  uint8_t root;              /* how much of that stands for the letter's root */
  uint16_t flags;
  uint8_t drive;
  bool is_remote;       /* a redirector answers for it, and there is no drive */
  bool has_foreign_dpb; /* which a program has made */
  Far dpb;
} Letter;

/* BIOS parameter block, as a boot record has it. */
typedef struct PACKED
{
  uint16_t sector_size;
  uint8_t cluster_sectors;
  uint16_t reserved_sectors;
  uint8_t fat_count;
  uint16_t root_entries, few_sectors;
  uint8_t media;
  uint16_t fat_sectors, track_sectors, heads;
  uint32_t hidden_sectors, many_sectors; /* the second when `few_sectors` is 0 */
} Bpb;

typedef struct BlockUnit BlockUnit;

typedef struct
{
  FsDrive *fs;          /* NULL if there is no such drive */
  uint16_t flags;       /* those that its letter started with */
  BlockUnit *unit;      /* if a driver in guest memory has its sectors */
  bool has_foreign_dpb; /* a program has made its DPB */
  char *share;          /* its network name, if the guest attached it */
  uint16_t user_value;  /* which the guest gave with that */
} Drive;

/* Letters and drives count from 0 for A:. In a call's drive number, 0 is the current letter and 1
 * is A:. */

/* False, with `state` cleared, if programs cannot use the letter. */
bool letter_load (const Dos *dos, uint8_t letter, Letter *state);
bool letter_exists (const Dos *dos, uint8_t letter);
uint8_t letter_current (const Dos *dos);
void letter_select (Dos *dos, uint8_t letter);
DosError letter_numbered (const Dos *dos, uint8_t number, uint8_t *letter);
/* Whether a path is some letter's current directory. */
bool letter_is_at (const Dos *dos, const char *path);

/* The drive that a call's number stands for. INVALID_DRIVE for a redirector's letter. */
DosError drive_numbered (Dos *dos, uint8_t number, uint8_t *drive);

/* Writes out buffered output and file data. A failure is kept, and reported by a later call or
 * flush. */
void dos_write_back (Dos *dos);

#endif
