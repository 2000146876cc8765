/* What DOS keeps in guest memory for programs to read and patch, byte for byte as DOS has it. */
#ifndef CORE_GUEST_LAYOUTS_H
#define CORE_GUEST_LAYOUTS_H

#include "core/guest/guest.h"
#include "hostfs/fs.h"

enum
{
  PSP_SIGNATURE = 0x20CD, /* INT 20h */
  PSP_HANDLES = 20,
  PSP_PARAGRAPHS = 0x10,
  HANDLE_CLOSED = 0xFF,
  TAIL_MAX = 126,
  MCB_MORE = 'M',
  MCB_LAST = 'Z',
  MCB_FREE = 0,
  MCB_SYSTEM = 8,
  FCB_EXTENDED = 0xFF,
  FCB_RECORD_SIZE = 128,
  FCB_BLOCK_RECORDS = 128
};

/* The vectors that a process saves at its start and puts back at its end. */
typedef struct PACKED
{
  Far terminate, ctrl_c, critical_error;
} ExitVectors;

/* Program segment prefix. */
typedef struct PACKED
{
  uint16_t signature;
  uint16_t end_segment;
  uint8_t unused_04;
  uint8_t call5_opcode;
  Far call5_target; /* its offset doubles as the room in the segment */
  ExitVectors vectors;
  uint16_t parent;
  uint8_t own_handles[PSP_HANDLES];
  uint16_t environment;
  Far stack; /* a CallerFrame, while a child runs */
  uint16_t handle_count;
  Far handles;
  Far previous;
  uint8_t unused_3c[4];
  uint16_t version;
  uint8_t unused_42[14];
  uint8_t dispatch_code[3]; /* INT 21h, RETF */
  uint8_t unused_53[9];
  uint8_t fcbs[2][16];
  uint8_t unused_7c[4];
  uint8_t tail_length;
  char tail[TAIL_MAX + 1];
} Psp;

/* Memory control block: the paragraph before each block. */
typedef struct PACKED
{
  uint8_t kind;
  uint16_t owner, paragraphs;
  uint8_t unused[3];
  char name[8];
} Mcb;

typedef struct PACKED
{
  uint16_t ip, cs, flags;
} InterruptFrame;

/* A caller's registers as DOS stacks them. INT 24h handlers rely on this order. */
typedef struct PACKED
{
  uint16_t ax, bx, cx, dx, si, di, bp, ds, es;
  InterruptFrame interrupt;
} CallerFrame;

typedef struct PACKED
{
  uint8_t locus;
  uint16_t code;
  uint8_t action, kind;
  Far pointer;
} ExtendedError;

/* The head of the swappable data area. Resident programs save and restore it to enter DOS. */
typedef struct PACKED
{
  uint8_t error_mode, in_dos;
  uint8_t protected_drive;
  ExtendedError error;
  Far dta;
  uint16_t psp;
  uint16_t ctrl_c_sp;
  uint16_t exit_status;
  uint8_t drive;
  uint8_t break_checking;
  uint8_t unused_18[2];
} Sda;

/* A search under way: all there is of it, in the DTA or in an FCB. */
typedef struct PACKED
{
  uint8_t drive; /* 1 is A: */
  char pattern[FS_NAME_SIZE];
  uint8_t attributes;
  uint32_t position, directory;
} SearchState;

/* What 4Eh and 4Fh leave in the DTA. */
typedef struct PACKED
{
  SearchState search;
  uint8_t attributes;
  FsStamp stamp;
  uint32_t size;
  char name[13];
} FindData;

/* What 11h and 12h leave in the DTA, after a drive byte. */
typedef struct PACKED
{
  char name[FS_NAME_SIZE];
  uint8_t attributes;
  uint8_t unused[10];
  FsStamp stamp;
  uint16_t cluster;
  uint32_t size;
} DirectoryEntry;

/* The part of an FCB that is DOS's own: enough to find the file, or to open it again. */
typedef struct PACKED
{
  uint8_t drive; /* 1 is A: */
  uint8_t flags;
  uint16_t serial;
  uint32_t directory;
} FcbLink;

/* File control block. */
typedef struct PACKED
{
  uint8_t drive; /* 1 is A:, 0 the current one */
  char name[FS_NAME_SIZE];
  uint16_t block, record_size;
  uint32_t size;
  uint16_t date, time;
  FcbLink link;
  uint8_t record;
  uint32_t random_record;
} Fcb;

/* What stands before an extended FCB. */
typedef struct PACKED
{
  uint8_t mark;
  uint8_t unused[5];
  uint8_t attributes;
} FcbPrefix;

/* The argument of 4B00h and 4B01h. */
typedef struct PACKED
{
  uint16_t environment;
  Far tail, fcbs[2];
  Far stack, entry; /* the answers of 4B01h */
} ExecBlock;

/* The argument of 4B03h. */
typedef struct PACKED
{
  uint16_t segment, relocation;
} OverlayBlock;

typedef struct PACKED
{
  Far next;
  uint16_t attributes, strategy, interrupt;
  char name[8];
} DeviceHeader;

typedef struct PACKED
{
  DeviceHeader device;
  uint16_t reserved;
  uint8_t first_drive; /* 1 is A: */
  uint8_t units;
} CdDriverHeader;

/* What DOS shows Windows. The offsets are in DOS's segment. */
typedef struct PACKED
{
  struct PACKED
  {
    uint8_t major, minor;
    uint16_t saved_ds, saved_bx, in_dos, vm_id, section_switches, umb_head;
  } patches;
  struct PACKED
  {
    uint8_t major, minor;
    Far next, driver_name, driver_data, instances;
  } startup;
  struct PACKED
  {
    Far address;
    uint16_t size;
  } instances[3]; /* of which each virtual machine gets a copy; zeros end them */
  uint16_t saved_ds, saved_bx;
  uint8_t sections_on;
  /* Network software looks 11 bytes before the swappable data area for this list of bytes to set,
   * which a zero ends. */
  uint16_t section_switches[5];
  uint8_t unused;
} WindowsData;

typedef struct PACKED
{
  uint16_t date_order;
  char currency[5], thousands[2], decimal[2], date_separator[2], time_separator[2];
  uint8_t currency_format, currency_digits, clock_24;
  Far case_map;
  char list_separator[2];
  uint8_t unused[10];
} CountryInfo;

/* The argument of 5D00h and 5D0Ah. */
typedef struct PACKED
{
  uint16_t ax, bx, cx, dx, si, di, ds, es, unused, vm_id, process;
} ServerRegisters;

_Static_assert(sizeof (Psp) == 0x100 && sizeof (Mcb) == 0x10 && sizeof (Sda) == 0x1A, "layout");
_Static_assert(sizeof (FindData) == 43 && sizeof (Fcb) == 37 && sizeof (CountryInfo) == 34,
               "layout");

#endif
