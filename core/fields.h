/* How the call table describes a call's arguments and results. */
#ifndef CORE_FIELDS_H
#define CORE_FIELDS_H

#include "core/registers.h"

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
  FIELD_BITS, /* flags, modes and codes */
  FIELD_CHARACTER,
  FIELD_HANDLE,
  FIELD_SEGMENT,     /* depends on the load address */
  FIELD_POINTER,     /* a:b; likewise */
  FIELD_MEMORY_SIZE, /* depends on how much memory the machine has free */
  FIELD_DISK_SIZE,   /* depends on the disk */
  FIELD_CLOCK,       /* depends on the time */
  FIELD_ZERO_FLAG,

  /* Memory at a:b. */
  FIELD_PATH,
  FIELD_TEXT,        /* ASCIZ */
  FIELD_DOLLAR_TEXT, /* ended by '$' */
  FIELD_BUFFER,      /* its length is in `c` */
  FIELD_BLOCK,       /* its length is `size` */
  FIELD_LINE,        /* as 0Ah has it */
  FIELD_FCB,         /* plain or extended */
  FIELD_EXEC_BLOCK,
  FIELD_LONG_FIND_DATA,

  /* Memory at the DTA. */
  FIELD_FIND_DATA,
  FIELD_FCB_ENTRY, /* for the FCB at DS:DX */
  FIELD_RECORDS    /* of the FCB at DS:DX; as many as `c` says, or one */
} FieldKind;

typedef struct
{
  const char *name;
  FieldKind kind;
  RegisterName a, b, c;
  uint16_t size;
} Field;

uint16_t register_value (const Registers *r, RegisterName name);
/* The registers that a list of fields names, as DOSPLUG_AX and its like. */
uint16_t fields_registers (const Field *fields);

#endif
