/* Defines and installs the stubs: the few instructions of DOS that run on the guest's CPU. */
#include "core/dos.h"

enum
{
  NO_VECTOR = -1,
  OPCODE_IRET = 0xCF,
  OPCODE_JUMP_FAR = 0xEA,
  CALL_5_VECTOR = 0x30
};

#define LOW(offset) ((uint8_t) ((offset) &0xFF))
#define HIGH(offset) ((uint8_t) ((offset) >> 8))
#define CODE(...) (const uint8_t[]){ __VA_ARGS__ }, sizeof ((const uint8_t[]){ __VA_ARGS__ })

enum
{
  PENDING_KEY = offsetof (KernelData, pending_key),
  UPPER_TABLE = offsetof (KernelData, upper_table) + 2 - 0x80,
  TO_IN_SECTION = (STUB_IN_SECTION - STUB_SECTION) * STUB_SIZE - 12 /* from past the CALL */
};

typedef struct
{
  int vector;
  bool traps; /* the trap code and an IRET follow `code` */
  const uint8_t *code;
  size_t size;
} StubCode;

/* clang-format off */
static const StubCode stubs[STUB_COUNT] = {
  [STUB_DOS]           = { 0x21, true, NULL, 0 },
  [STUB_IN_SECTION]    = { NO_VECTOR, true, NULL, 0 },
  [STUB_DIVIDE]        = { 0x00, true, NULL, 0 },
  [STUB_TERMINATE]     = { 0x20, true, NULL, 0 },
  [STUB_READ_SECTORS]  = { 0x25, true, NULL, 0 },
  [STUB_WRITE_SECTORS] = { 0x26, true, NULL, 0 },
  [STUB_RESIDENT]      = { 0x27, true, NULL, 0 },
  [STUB_IDLE_CALL]     = { 0x28, true, NULL, 0 },
  [STUB_SCREEN]        = { 0x29, true, NULL, 0 },
  [STUB_MULTIPLEX]     = { 0x2F, true, NULL, 0 },

  /* The stack holds PSP:000A and then the near return address: make that an interrupt frame. */
  [STUB_CALL_5] = { NO_VECTOR, true, CODE (
    0x55,             /* push bp */
    0x89, 0xE5,       /* mov bp, sp */
    0x8B, 0x46, 0x06, /* mov ax, [bp + 6] */
    0x89, 0x46, 0x02, /* mov [bp + 2], ax */
    0x9C,             /* pushf */
    0x8F, 0x46, 0x06, /* pop word [bp + 6] */
    0x5D) },          /* pop bp */

  [STUB_AFTER_WAIT]           = { NO_VECTOR, true, NULL, 0 },
  [STUB_AFTER_CTRL_C]         = { NO_VECTOR, true, CODE (0x9C) }, /* pushf */
  [STUB_AFTER_CRITICAL_ERROR] = { NO_VECTOR, true, NULL, 0 },
  [STUB_AFTER_INTERRUPT]      = { NO_VECTOR, true, NULL, 0 },
  [STUB_AFTER_VIDEO]          = { NO_VECTOR, true, NULL, 0 },
  [STUB_GUEST_CALL]           = { NO_VECTOR, true, CODE (0xCD, 0x2F, 0x9C) }, /* int 2Fh; pushf */
  [STUB_BOOT]                 = { NO_VECTOR, true, NULL, 0 },
  [STUB_AFTER_INT24_CALL]     = { NO_VECTOR, true, NULL, 0 },
  [STUB_AFTER_LAST_PROGRAM]   = { 0x22, true, NULL, 0 },

  [STUB_SECTION] = { NO_VECTOR, false, CODE (
    0x50, 0xB8, 0x01, 0x80, 0xCD, 0x2A, 0x58,                    /* begin section 1, keeping AX */
    0x9C, 0x0E, 0xE8, LOW (TO_IN_SECTION), HIGH (TO_IN_SECTION), /* pushf; push cs; call */
    0x50, 0xB8, 0x01, 0x81, 0xCD, 0x2A, 0x58,                    /* end it */
    0xCB) },
  [STUB_END_SECTIONS] = { NO_VECTOR, false, CODE (
    0x50, 0xB4, 0x82, 0xCD, 0x2A, 0x58, /* INT 2Ah 82h, keeping AX */
    0xCF) },
  [STUB_CD_STRATEGY] = { NO_VECTOR, false, CODE (
    0x50, 0xB8, 0x10, 0xD5, 0xCD, 0x2F, 0x58, /* INT 2Fh D510h, keeping AX */
    0xCB) },
  [STUB_EMS_STRATEGY] = { NO_VECTOR, false, CODE (
    0x50, 0x52, 0x53,                         /* push ax; push dx; push bx */
    0xB4, 0x41, 0xCD, 0x67, 0x89, 0xDA, 0x5B, /* the page frame into DX; pop bx */
    0xB8, 0x11, 0xD5, 0xCD, 0x2F, 0x5A, 0x58, /* INT 2Fh D511h; pop dx; pop ax */
    0xCB) },

  [STUB_IRET]                   = { NO_VECTOR, false, CODE (0xCF) },
  [STUB_DEFAULT_CTRL_C]         = { 0x23, false, CODE (0xF9, 0xCB) },       /* stc; retf: abort */
  [STUB_DEFAULT_CRITICAL_ERROR] = { 0x24, false, CODE (0xB0, 0x03, 0xCF) }, /* mov al, 3: fail */
  [STUB_CTRL_BREAK] = { 0x1B, false, CODE (
    0x2E, 0xC6, 0x06, LOW (PENDING_KEY), HIGH (PENDING_KEY), 0x03, /* mov [cs:pending_key], 3 */
    0xCF) },
  [STUB_IDLE] = { NO_VECTOR, false, CODE (0xFB, 0xCD, 0x28, 0xCF) }, /* sti; int 28h; iret */
  [STUB_WAIT] = { NO_VECTOR, false, CODE (0xFB, 0x90, 0xCF) },       /* sti; nop; iret */
  [STUB_CASE_MAP] = { NO_VECTOR, false, CODE (
    0x3C, 0x80,                                  /* cmp al, 80h */
    0x72, 0x07,                                  /* jb done */
    0x53,                                        /* push bx */
    0xBB, LOW (UPPER_TABLE), HIGH (UPPER_TABLE), /* mov bx, upper_table - 80h */
    0x2E, 0xD7,                                  /* cs xlat */
    0x5B,                                        /* pop bx */
    0xCB) },                                     /* done: retf */
  [STUB_DEVICE_STRATEGY] = { NO_VECTOR, false, CODE (
    0x26, 0xC7, 0x47, 0x03, 0x03, 0x81, /* mov word [es:bx + 3], 8103h: unknown command */
    0xCB) },
  [STUB_RETF] = { NO_VECTOR, false, CODE (0xCB) },
};

/* These replace STUB_IDLE and STUB_WAIT where a waiting guest may execute HLT. */
static const StubCode halting_idle = { NO_VECTOR, false, CODE (0xCD, 0x28, 0xFB, 0xF4, 0xCF) };
static const StubCode halting_wait = { NO_VECTOR, false, CODE (0xFB, 0xF4, 0xCF) };
/* clang-format on */

static const StubCode *
code_of (const Dos *dos, KernelStub stub)
{
  if (stub == STUB_IDLE && dos->host.flags & DOSPLUG_HOST_IDLE_HALT)
    return &halting_idle;
  if (stub == STUB_WAIT && dos->host.flags & DOSPLUG_HOST_IDLE_HALT)
    return &halting_wait;
  return &stubs[stub];
}

Far
stub_address (const Dos *dos, KernelStub stub)
{
  return far_add (KERNEL_FIELD (dos, stubs), (size_t) stub * STUB_SIZE);
}

static Far
past_trap (const Dos *dos, KernelStub stub)
{
  return far_add (stub_address (dos, stub), code_of (dos, stub)->size + dos->host.trap_code_size);
}

static void
install_stub (Dos *dos, KernelStub stub)
{
  const StubCode *code = code_of (dos, stub);
  const Far at = stub_address (dos, stub);

  guest_store (&dos->guest, at, code->code, code->size);
  if (code->traps)
    {
      guest_store (&dos->guest, far_add (at, code->size), dos->host.trap_code,
                   dos->host.trap_code_size);
      guest_set_byte (&dos->guest, past_trap (dos, stub), OPCODE_IRET);
    }
  if (code->vector != NO_VECTOR)
    guest_set_far (&dos->guest, vector_address ((uint8_t) code->vector), at);
}

void
stubs_install (Dos *dos)
{
  const Guest *guest = &dos->guest;

  dos->kernel.next_multiplex = guest_far (guest, vector_address (0x2F));
  for (KernelStub stub = 0; stub < STUB_COUNT; stub++)
    install_stub (dos, stub);
  for (uint8_t vector = 0x2A; vector <= 0x2E; vector++)
    guest_set_far (guest, vector_address (vector), stub_address (dos, STUB_IRET));

  /* CALL 5 reaches this jump, which lies over two vectors, by wrapping at 1 MiB. */
  guest_set_byte (guest, vector_address (CALL_5_VECTOR), OPCODE_JUMP_FAR);
  guest_set_far (guest, far_add (vector_address (CALL_5_VECTOR), 1),
                 stub_address (dos, STUB_CALL_5));

  dos->kernel.entry = stub_address (dos, STUB_DOS);
  dos->kernel.trap = past_trap (dos, STUB_DOS);
  dos->kernel.screen_entry = stub_address (dos, STUB_SCREEN);
}

KernelStub
stub_at (const Dos *dos, const Registers *r)
{
  const uint32_t here = linear (far_at (r->cs, r->ip));
  const uint32_t index = (here - linear (stub_address (dos, 0))) / STUB_SIZE;

  if (index < STUB_COUNT && code_of (dos, index)->traps && here == linear (past_trap (dos, index)))
    return index;
  return STUB_COUNT;
}

int
stub_vector (KernelStub stub)
{
  return stubs[stub == STUB_IN_SECTION ? STUB_DOS : stub].vector;
}

static KernelStub
stub_of_vector (uint8_t vector)
{
  KernelStub stub = 0;

  while (stub < STUB_COUNT && stubs[stub].vector != vector)
    stub++;
  return stub;
}

bool
vector_is_ours (const Dos *dos, uint8_t vector)
{
  const KernelStub stub = stub_of_vector (vector);

  return stub < STUB_COUNT
         && far_equal (guest_far (&dos->guest, vector_address (vector)), stub_address (dos, stub));
}

bool
vector_is_call (const Dos *dos, uint8_t vector)
{
  const KernelStub stub = stub_of_vector (vector);

  return stub < STUB_CALL_5 && code_of (dos, stub)->traps;
}
