/* DOS's own segment in guest memory: its data, and the stubs that the vectors point at. */
#ifndef CORE_SYSTEM_KERNEL_H
#define CORE_SYSTEM_KERNEL_H

#include "core/calls/calls.h"
#include "core/calls/personality.h"
#include "core/console/devices.h"
#include "core/disks/drive-letters.h"
#include "core/guest/layouts.h"
#include "core/tables/tables.h"

typedef enum
{
  /* The vectors that are calls. */
  STUB_DOS,
  STUB_IN_SECTION, /* INT 21h again, once the critical section is claimed */
  STUB_DIVIDE,
  STUB_TERMINATE,
  STUB_READ_SECTORS,
  STUB_WRITE_SECTORS,
  STUB_RESIDENT,
  STUB_IDLE_CALL,
  STUB_SCREEN,
  STUB_MULTIPLEX,
  STUB_CALL_5,

  /* Where guest code that DOS called returns to. */
  STUB_AFTER_WAIT,
  STUB_AFTER_CTRL_C,
  STUB_AFTER_CRITICAL_ERROR, /* only in states that release 1.0 saved */
  STUB_AFTER_INTERRUPT,
  STUB_AFTER_VIDEO,
  STUB_AFTER_LAST_PROGRAM,
  STUB_GUEST_CALL, /* it calls INT 2Fh first; a driver returns to just past that */
  STUB_AFTER_INT24_CALL,
  STUB_BOOT, /* where the guest starts if there are drivers to load */

  /* Guest code that does not trap. */
  STUB_SECTION,
  STUB_END_SECTIONS,
  STUB_CD_STRATEGY,
  STUB_EMS_STRATEGY,
  STUB_IRET,
  STUB_DEFAULT_CTRL_C,
  STUB_DEFAULT_CRITICAL_ERROR,
  STUB_CTRL_BREAK,
  STUB_IDLE,
  STUB_WAIT,
  STUB_CASE_MAP,
  STUB_DEVICE_STRATEGY,
  STUB_RETF,
  STUB_COUNT
} KernelStub;

enum
{
  STUB_SIZE = 32,
  KERNEL_TEXT_SIZE = 128,
  LISTS_OFFSET = 0x26, /* of the list of lists in its area, which starts with its prefix */
  LISTS_AREA_SIZE = 0x90,
  SDA_OFFSET = 0x320, /* as in DOS 4 and later: programs find InDOS there */
  SDA_SIZE = 0x78C,
  SDA_VM_ID = 0x1E
};

/* What changes often comes first, and the stubs last: a store near code is slow on hosts that
 * translate. The rest of the tables have a segment of their own (core/tables).
 *
 * Saved states hold this layout, so nothing may move. New data or code goes in `unused`. */
typedef struct PACKED
{
  uint8_t lists[3][LISTS_AREA_SIZE]; /* layouts 4, 3 and 2 */
  uint8_t unused[SDA_OFFSET - 3 * LISTS_AREA_SIZE - KERNEL_TEXT_SIZE - sizeof (WindowsData)];
  char text[KERNEL_TEXT_SIZE]; /* of a call that answers with a pointer */
  WindowsData windows;         /* it ends where the swappable data area begins */
  Sda sda;
  uint8_t sda_rest[SDA_SIZE - sizeof (Sda)]; /* its end is the stack after a DOS 2 EXEC */
  uint8_t pending_key;                       /* a scan code, or Ctrl-Break as 03h */
  uint8_t media[DRIVE_COUNT];
  uint8_t low_files[sizeof (SftBlock) + LOW_FILES * SFT_ENTRY_SIZE_4];
  uint8_t swap_areas[2 + 2 * 6];
  uint8_t empty_table[6];
  DeviceHeader devices[DEVICE_COUNT], block_device;
  CdDriverHeader cd_driver;
  uint8_t upper_table[2 + 128], file_upper_table[2 + 128], name_table[24], collate_table[2 + 256];
  uint8_t lead_byte_table[4];
  uint8_t stubs[STUB_COUNT][STUB_SIZE];
} KernelData;

typedef struct
{
  Far entry;           /* of INT 21h */
  Far trap;            /* just past its trap code */
  const Sda *sda_view; /* through the window; NULL if it is not there */
  Far sda;
  Far screen_entry;   /* of INT 29h */
  Far next_multiplex; /* who had INT 2Fh before */
  uint16_t segment;
  uint16_t ems_import; /* the segment of what EMMXXXX0 tells Windows */
  uint16_t shell;      /* the PSP of the first program's parent; 0 until DOS is installed */
} Kernel;

#define KERNEL_FIELD(dos, field) far_at ((dos)->kernel.segment, offsetof (KernelData, field))

/* Lays DOS out in guest memory, with a shell process that holds the standard handles and
 * `environment` (its strings and their closing zero). False if there is no room. */
bool kernel_install (Dos *dos, const GString *environment);

void stubs_install (Dos *dos);
Far stub_address (const Dos *dos, KernelStub stub);
/* The stub whose trap code CS:IP has just passed, or STUB_COUNT. */
KernelStub stub_at (const Dos *dos, const Registers *r);
/* The vector that a stub answers, or -1. */
int stub_vector (KernelStub stub);
/* Whether the vector points at DOS's own stub for it. */
bool vector_is_ours (const Dos *dos, uint8_t vector);
/* Whether DOS answers a vector by a call in the table, rather than by guest code. */
bool vector_is_call (const Dos *dos, uint8_t vector);

#endif
