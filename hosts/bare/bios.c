/* The ROM and its smaller services. Each vector has a stub, so that programs can hook and chain it.
 */
#include "hosts/bare/services.h"

#include <string.h>

enum
{
  ROM_SEGMENT = 0xF000,
  STUBS = 0xE000,
  STUB_SIZE = 4,
  TRAP_SIZE = 2,
  VECTOR_COUNT = 256,
  RESET_ENTRY = 0xFFF0,
  OPCODE_INT = 0xCD,
  OPCODE_IRET = 0xCF,
  VECTOR_BOOT = 0x19,
  FIRST_USER_VECTOR = 0x60, /* programs look for a null one among these */
  LAST_USER_VECTOR = 0x66,
  FRAME_IP = 0,
  FRAME_CS = 2,
  FRAME_FLAGS = 4,

  DATA_EQUIPMENT = 0x10,
  DATA_MEMORY_KIB = 0x13,
  DATA_KEYS_HEAD = 0x1A,
  DATA_KEYS_TAIL = 0x1C,
  DATA_KEYS = 0x1E,
  EQUIPMENT_FPU = 0x0002,
  EQUIPMENT_COLOUR_80 = 0x0020,
  PARAGRAPHS_PER_KIB = 64,

  SYSTEM_WAIT = 0x86,
  SYSTEM_EXTENDED_SIZE = 0x88,
  SYSTEM_UNSUPPORTED = 0x86,
  DEVICE_TIMED_OUT = 0x80,
  PRINTER_WRITE = 0x00,
  PRINTER_READY = 0x90
};

/* ---- Services ---- */

static gboolean
equipment_service (Bios *bios, DosplugRegisters *r)
{
  r->ax = machine_word (bios->machine, DATA_SEGMENT, DATA_EQUIPMENT);
  return TRUE;
}

static gboolean
memory_size_service (Bios *bios, DosplugRegisters *r)
{
  r->ax = machine_word (bios->machine, DATA_SEGMENT, DATA_MEMORY_KIB);
  return TRUE;
}

static gboolean
absent_device_service (Bios *bios G_GNUC_UNUSED, DosplugRegisters *r)
{
  r->ax = pair (DEVICE_TIMED_OUT, r->ax);
  set_flag (r, FLAG_CARRY, TRUE);
  return TRUE;
}

static gboolean
system_service (Bios *bios, DosplugRegisters *r)
{
  set_flag (r, FLAG_CARRY, FALSE);
  if (high (r->ax) == SYSTEM_WAIT)
    return clock_wait (bios, (uint32_t) r->cx << 16 | r->dx);
  if (high (r->ax) == SYSTEM_EXTENDED_SIZE)
    r->ax = 0;
  else
    {
      r->ax = pair (SYSTEM_UNSUPPORTED, r->ax);
      set_flag (r, FLAG_CARRY, TRUE);
    }
  return TRUE;
}

static gboolean
keyboard_service (Bios *bios, DosplugRegisters *r)
{
  if (bios_streams_keyboard (&bios->streams, r))
    return TRUE;
  bios_await_key (bios);
  return FALSE;
}

static gboolean
printer_service (Bios *bios, DosplugRegisters *r)
{
  Session *session = bios->machine->session;

  if (high (r->ax) == PRINTER_WRITE)
    {
      session->api->flush (session->dos);
      streams_write (session->streams, DOSPLUG_PRINTER, &(uint8_t){ low (r->ax) }, 1);
    }
  r->ax = pair (PRINTER_READY, r->ax);
  return TRUE;
}

/* A vector with neither a service nor a fault just returns. */
static const struct
{
  Service service;
  const char *fault;
} handlers[VECTOR_COUNT] = {
  [VECTOR_DIVIDE] = { .fault = "divide overflow" },
  [VECTOR_INVALID_OPCODE] = { .fault = "invalid opcode" },
  [0x07] = { .fault = "coprocessor not available" },
  [0x0C] = { .fault = "stack fault" },
  [VECTOR_PROTECTION] = { .fault = "general protection fault" },
  [0x10] = { .service = video_service },
  [0x11] = { .service = equipment_service },
  [0x12] = { .service = memory_size_service },
  [0x13] = { .service = absent_device_service },
  [0x14] = { .service = absent_device_service },
  [0x15] = { .service = system_service },
  [0x16] = { .service = keyboard_service },
  [0x17] = { .service = printer_service },
  [0x18] = { .fault = "call to ROM BASIC" },
  [VECTOR_BOOT] = { .fault = "reboot" },
  [0x1A] = { .service = clock_service },
};

static uint16_t
stub_of (unsigned vector)
{
  return (uint16_t) (STUBS + vector * STUB_SIZE);
}

gboolean
bios_trap (Bios *bios, DosplugRegisters *registers)
{
  Machine *machine = bios->machine;
  uint32_t vector
      = (machine_address (registers->cs, registers->ip) - machine_address (ROM_SEGMENT, STUBS))
        / STUB_SIZE;
  uint16_t flags_at = registers->sp + FRAME_FLAGS;
  DosplugRegisters caller = *registers;

  if (vector >= VECTOR_COUNT)
    return FALSE;
  if (handlers[vector].fault)
    machine_fault (machine, handlers[vector].fault,
                   machine_word (machine, caller.ss, caller.sp + FRAME_CS),
                   machine_word (machine, caller.ss, caller.sp + FRAME_IP));
  if (!handlers[vector].service)
    return TRUE;
  if (handlers[vector].service != keyboard_service)
    bios->streams.polls_after_end = 0;
  caller.flags = machine_word (machine, caller.ss, flags_at);
  if (handlers[vector].service (bios, &caller))
    {
      machine_set_word (machine, caller.ss, flags_at, caller.flags);
      caller.flags = registers->flags;
      caller.changed = DOSPLUG_AX | DOSPLUG_BX | DOSPLUG_CX | DOSPLUG_DX;
      *registers = caller;
    }
  else /* The trap comes again, and the timer may interrupt before it. */
    {
      registers->ip -= TRAP_SIZE;
      registers->flags |= FLAG_INTERRUPT;
      registers->changed = DOSPLUG_IP | DOSPLUG_FLAGS;
    }
  return TRUE;
}

/* ---- The ROM ---- */

static void
install_vector (Machine *machine, unsigned vector)
{
  uint8_t *stub = machine->memory + machine_address (ROM_SEGMENT, stub_of (vector));
  uint8_t *entry = machine->memory + vector * sizeof (uint32_t);
  uint32_t target = GUINT32_TO_LE ((uint32_t) ROM_SEGMENT << 16 | stub_of (vector));

  if (vector == VECTOR_TIMER || handlers[vector].service || handlers[vector].fault)
    {
      *stub++ = OPCODE_INT;
      *stub++ = vector == VECTOR_TIMER ? VECTOR_USER_TIMER : BIOS_TRAP;
    }
  *stub = OPCODE_IRET;
  if (vector < FIRST_USER_VECTOR || vector > LAST_USER_VECTOR)
    memcpy (entry, &target, sizeof target);
}

void
bios_install (Bios *bios)
{
  /* INT 19h at the reset entry, the ROM's date, and the model byte of an AT. */
  static const char last_paragraph[] = "\xCD\x19\xF4\xF4\xF4"
                                       "01/01/92\0\xFC";
  Machine *machine = bios->machine;

  for (unsigned vector = 0; vector < VECTOR_COUNT; vector++)
    install_vector (machine, vector);
  memcpy (machine->memory + machine_address (ROM_SEGMENT, RESET_ENTRY), last_paragraph,
          sizeof last_paragraph);
  machine_set_word (machine, DATA_SEGMENT, DATA_EQUIPMENT,
                    EQUIPMENT_COLOUR_80 | (machine->has_fpu ? EQUIPMENT_FPU : 0));
  machine_set_word (machine, DATA_SEGMENT, DATA_MEMORY_KIB,
                    machine->session->host.end_segment / PARAGRAPHS_PER_KIB);
  machine_set_word (machine, DATA_SEGMENT, DATA_KEYS_HEAD, DATA_KEYS);
  machine_set_word (machine, DATA_SEGMENT, DATA_KEYS_TAIL, DATA_KEYS);
  video_install (bios);
  clock_install (bios);
}

static gboolean
is_hooked (const Machine *machine, uint8_t vector)
{
  return machine_vector (machine, vector) != ((uint32_t) ROM_SEGMENT << 16 | stub_of (vector));
}

gboolean
bios_timer_is_hooked (const Bios *bios)
{
  return is_hooked (bios->machine, VECTOR_TIMER) || is_hooked (bios->machine, VECTOR_USER_TIMER);
}

/* ---- Between calls ---- */

Bios *
bios_new (Machine *machine)
{
  Bios *bios = g_new0 (Bios, 1);

  bios->machine = machine;
  bios->streams.session = machine->session;
  return bios;
}

void
bios_free (Bios *bios)
{
  bios_streams_yield (&bios->streams);
  if (!bios->machine->session->failure)
    video_notice_drawing (bios);
  g_free (bios);
}

void
bios_yield_to_dos (Bios *bios)
{
  bios_streams_yield (&bios->streams);
}

void
bios_await_key (Bios *bios)
{
  if (!bios->machine->tick_due)
    streams_wait (bios->machine->session->streams, BIOS_TICK_MICROSECONDS / 1000);
}

void
bios_tick (Bios *bios)
{
  bios_streams_tick (&bios->streams);
  video_notice_drawing (bios);
  clock_tick (bios);
}
