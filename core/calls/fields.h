/* How the call table describes a call's arguments and results. */
#ifndef CORE_CALLS_FIELDS_H
#define CORE_CALLS_FIELDS_H

#include "core/guest/registers.h"

/* Spelled as calls.def spells them. The words are in the order of Registers.words. */
typedef enum
{
  REG_none,
  REG_ax,
  REG_bx,
  REG_cx,
  REG_dx,
  REG_si,
  REG_di,
  REG_bp,
  REG_sp,
  REG_ds,
  REG_es,
  REG_al,
  REG_ah,
  REG_bl,
  REG_bh,
  REG_cl,
  REG_ch,
  REG_dl,
  REG_dh
} RegisterName;

typedef enum
{
  FIELD_END,

  /* Values, in `a`; or with the high word in `a` and the low word in `b`. */
  FIELD_NUMBER,
  FIELD_BITS, /* flags, modes and codes; those in `detail` are undefined */
  FIELD_CHARACTER,
  FIELD_SEGMENT,     /* depends on the load address */
  FIELD_POINTER,     /* a:b; likewise */
  FIELD_MEMORY_SIZE, /* depends on how much memory the guest has free */
  FIELD_DISK_SIZE,   /* depends on the disk */
  FIELD_CLOCK,       /* depends on the time */
  FIELD_STAMP,       /* a file's date and time */
  FIELD_PRIVATE,     /* a value of DOS's own choosing, which the program hands back */
  FIELD_ZERO_FLAG,
  FIELD_KEY,     /* a character, unless the zero flag is set */
  FIELD_ADVANCE, /* how far the call moved `a` */

  /* Memory at a:b, as the caller had those registers. */
  FIELD_PATH,
  FIELD_NEW_PATH,     /* whose last part DOS made up */
  FIELD_TEXT,         /* ASCIZ */
  FIELD_DOLLAR_TEXT,  /* ended by '$' */
  FIELD_COMMAND_TEXT, /* ended by any control character but a tab */
  FIELD_BUFFER,       /* its length is in `c` */
  FIELD_SECTORS,      /* as many as `c` says */
  FIELD_BLOCK,        /* `size` bytes from offset `detail`; with `c`, no more than that says */
  FIELD_INCIDENTAL,   /* likewise, but the program need not have set them */
  FIELD_LINE,         /* as 0Ah has it: the capacity going in, and the text coming out */
  FIELD_FCB,          /* plain or extended; `size` names its parts */
  FIELD_EXEC_BLOCK,
  FIELD_OVERLAY_BLOCK,
  FIELD_LONG_FIND_DATA,

  /* Memory at the DTA. */
  FIELD_FIND_DATA, /* `size` names its parts */
  FIELD_FCB_ENTRY, /* for the FCB at DS:DX */
  FIELD_RECORDS,   /* of the FCB at DS:DX; as many as `c` says, or one */

  /* Conditions. Each governs the fields from there to the next one. */
  FIELD_IF, /* the caller had `detail` in `a` */
  FIELD_IF_NOT,
  FIELD_ON_ERROR, /* results that hold when the call fails; all others hold when it does not */

  /* First among the results of a call whose style does not tell how a caller sees it fail. */
  FIELD_FAILS_IF, /* it returns `detail` in `a` */
  FIELD_FAILS_AS  /* as a call of style `detail` does */
} FieldKind;

/* The parts of a structure that a call uses. The rest may be anything, even the program's code. */
typedef enum
{
  PART_NAME = 0x01,
  PART_NEW_NAME = 0x02,
  PART_RECORD_SIZE = 0x04,
  PART_FILE = 0x08, /* what opening an FCB fills in, apart from the record size */
  PART_RECORD = 0x10,
  PART_RANDOM = 0x20,
  PART_SEARCH = 0x40,
  PART_ENTRY = 0x80,
  PARTS_OPEN = PART_NAME | PART_RECORD_SIZE | PART_FILE,
  PARTS_SEQUENTIAL = PARTS_OPEN | PART_RECORD,
  PARTS_RANDOM = PARTS_OPEN | PART_RANDOM,
  PARTS_ALL = 0xFF
} Part;

typedef struct
{
  const char *name;
  FieldKind kind;
  RegisterName a, b, c;
  uint16_t size, detail;
} Field;

uint16_t register_value (const Registers *r, RegisterName name);
void register_set (Registers *r, RegisterName name, uint16_t value);
/* The registers that a list of fields names, as DOSPLUG_AX and its like. */
uint16_t fields_registers (const Field *fields);

#endif
