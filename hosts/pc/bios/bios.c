/* Builds the ROM, dispatches its interrupts and serves the smaller ones. Each vector has a stub, so
 * that programs can hook and chain it. */
#include "hosts/pc/bios/services.h"
#include "hosts/pc/bios/video.h"

#include <string.h>
#include <unistd.h>

enum
{
  STUBS = 0xE000,
  STUB_SIZE = 4,
  TRAP_SIZE = 2,
  VECTOR_COUNT = 256,
  VECTOR_XMS = VECTOR_COUNT, /* no vector, but it has a stub like one */
  TIMER_ENTRY = 0xE410,
  EMS_DRIVER = 0xE440,
  EMS_ENTRY = 0x12, /* in the driver's segment */
  RESET_ENTRY = 0xFFF0,
  OPCODE_INT = 0xCD,
  OPCODE_IRET = 0xCF,
  OPCODE_FAR_RETURN = 0xCB,
  OPCODE_CALL = 0xE8,
  OPCODE_JUMP = 0xE9,
  OPCODE_FAR_JUMP = 0xEA,
  JUMP_SIZE = 3,
  VECTOR_BOOT = 0x19,
  VECTOR_EMS = 0x67,
  FIRST_USER_VECTOR = 0x60, /* programs look for a null one among these */
  LAST_USER_VECTOR = 0x66,
  FRAME_IP = 0,
  FRAME_CS = 2,
  FRAME_FLAGS = 4,

  DATA_EQUIPMENT = 0x10,
  DATA_MEMORY_KIB = 0x13,
  EQUIPMENT_FPU = 0x0002,
  EQUIPMENT_COLOUR_80 = 0x0020,
  PARAGRAPHS_PER_KIB = 64,

  XMS_CHECK = 0x4300,
  XMS_GET_ENTRY = 0x4310,
  XMS_IS_THERE = 0x80,
  DEVICE_TIMED_OUT = 0x80,
  PRINTER_WRITE = 0x00,
  PRINTER_READY = 0x90
};

/* ---- Services ---- */

static gboolean
equipment_service (Bios *bios, DosplugRegisters *r)
{
  r->ax = pc_word (bios->pc, DATA_SEGMENT, DATA_EQUIPMENT);
  return TRUE;
}

static gboolean
memory_size_service (Bios *bios, DosplugRegisters *r)
{
  r->ax = pc_word (bios->pc, DATA_SEGMENT, DATA_MEMORY_KIB);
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
multiplex_service (Bios *bios, DosplugRegisters *r)
{
  if (bios->xms && r->ax == XMS_CHECK)
    r->ax = pair (high (r->ax), XMS_IS_THERE);
  else if (bios->xms && r->ax == XMS_GET_ENTRY)
    {
      r->es = ROM_SEGMENT;
      r->bx = XMS_ENTRY;
    }
  return TRUE;
}

static gboolean
printer_service (Bios *bios, DosplugRegisters *r)
{
  Session *session = bios->pc->session;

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
} handlers[] = {
  [VECTOR_DIVIDE] = { .fault = "divide overflow" },
  [VECTOR_INVALID_OPCODE] = { .fault = "invalid opcode" },
  [0x07] = { .fault = "coprocessor not available" },
  [VECTOR_KEYBOARD] = { .service = keyboard_interrupt },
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
  [0x2F] = { .service = multiplex_service },
  [VECTOR_EMS] = { .service = ems_service },
  [VECTOR_XMS] = { .service = xms_service },
};

static uint16_t
stub_of (unsigned vector)
{
  return (uint16_t) (STUBS + vector * STUB_SIZE);
}

gboolean
bios_trap (Bios *bios, DosplugRegisters *registers)
{
  Pc *pc = bios->pc;
  uint32_t vector
      = (pc_address (pc, registers->cs, registers->ip) - pc_address (pc, ROM_SEGMENT, STUBS))
        / STUB_SIZE;
  uint16_t flags_at = registers->sp + FRAME_FLAGS;
  DosplugRegisters caller = *registers;

  if (vector >= G_N_ELEMENTS (handlers))
    return FALSE;
  if (handlers[vector].fault)
    pc_fault (pc, handlers[vector].fault, pc_word (pc, caller.ss, caller.sp + FRAME_CS),
              pc_word (pc, caller.ss, caller.sp + FRAME_IP));
  if (!handlers[vector].service)
    return TRUE;
  if (handlers[vector].service != keyboard_service)
    bios->streams.polls_after_end = 0;
  caller.flags = pc_word (pc, caller.ss, flags_at);
  if (handlers[vector].service (bios, &caller))
    {
      pc_set_word (pc, caller.ss, flags_at, caller.flags);
      caller.flags = registers->flags;
      caller.changed = DOSPLUG_AX | DOSPLUG_BX | DOSPLUG_CX | DOSPLUG_DX | DOSPLUG_ES;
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
write_rom (Pc *pc, uint16_t offset, const void *code, size_t size)
{
  memcpy (pc->memory + pc_address (pc, ROM_SEGMENT, offset), code, size);
}

static void
set_vector (Pc *pc, unsigned vector, uint16_t segment, uint16_t offset)
{
  pc_set_word (pc, 0, (uint16_t) (vector * sizeof (uint32_t)), offset);
  pc_set_word (pc, 0, (uint16_t) (vector * sizeof (uint32_t) + 2), segment);
}

/* A near jump or call, from `offset` to `target`. */
static void
write_rom_jump (Pc *pc, uint16_t offset, uint8_t opcode, uint16_t target)
{
  const uint16_t distance = (uint16_t) (target - offset - JUMP_SIZE);

  write_rom (pc, offset, (uint8_t[]){ opcode, low (distance), high (distance) }, JUMP_SIZE);
}

static void
install_stubs (Pc *pc)
{
  static const uint8_t stub[] = { OPCODE_INT, BIOS_TRAP, OPCODE_IRET };

  for (unsigned vector = 0; vector < G_N_ELEMENTS (handlers); vector++)
    {
      const size_t skipped = handlers[vector].service || handlers[vector].fault ? 0 : TRAP_SIZE;

      write_rom (pc, stub_of (vector), stub + skipped, sizeof stub - skipped);
      if (vector < FIRST_USER_VECTOR || (vector > LAST_USER_VECTOR && vector < VECTOR_COUNT))
        set_vector (pc, vector, ROM_SEGMENT, stub_of (vector));
    }
}

static void
install_timer (Pc *pc)
{
  static const char code[] = "\xCD\x1C"             /* INT 1Ch */
                             "\x50\xB0\x20\xE6\x20" /* PUSH AX; MOV AL, 20h; OUT 20h, AL */
                             "\x58\xCF";            /* POP AX; IRET */

  write_rom (pc, TIMER_ENTRY, code, sizeof code);
  write_rom_jump (pc, stub_of (VECTOR_TIMER), OPCODE_JUMP, TIMER_ENTRY);
}

/* The entry begins with five bytes that another driver may patch. It calls the stub as INT would.
 */
static void
install_xms (Pc *pc)
{
  static const char before[] = "\xEB\x03\x90\x90\x90\x9C\x0E"; /* JMP, 3 NOPs; PUSHF; PUSH CS */
  const uint16_t call = XMS_ENTRY + sizeof before - 1;

  write_rom (pc, XMS_ENTRY, before, sizeof before);
  write_rom_jump (pc, call, OPCODE_CALL, stub_of (VECTOR_XMS));
  write_rom (pc, call + JUMP_SIZE, &(uint8_t){ OPCODE_FAR_RETURN }, 1);
}

/* Programs look for the driver's name in the segment that the vector points into. */
static void
install_ems (Pc *pc)
{
  static const char header[EMS_ENTRY] = "\xFF\xFF\xFF\xFF\x00\xC0\0\0\0\0EMMXXXX0";
  const uint16_t stub = stub_of (VECTOR_EMS);
  const uint8_t jump[]
      = { OPCODE_FAR_JUMP, low (stub), high (stub), low (ROM_SEGMENT), high (ROM_SEGMENT) };

  write_rom (pc, EMS_DRIVER, header, sizeof header);
  write_rom (pc, EMS_DRIVER + EMS_ENTRY, jump, sizeof jump);
  set_vector (pc, VECTOR_EMS, ROM_SEGMENT + EMS_DRIVER / 16, EMS_ENTRY);
}

void
bios_install (Bios *bios)
{
  /* INT 19h at the reset entry, the ROM's date, and the model byte of an AT. */
  static const char last_paragraph[] = "\xCD\x19\xF4\xF4\xF4"
                                       "01/01/92\0\xFC";
  Pc *pc = bios->pc;

  install_stubs (pc);
  install_timer (pc);
  install_xms (pc);
  if (bios->ems)
    install_ems (pc);
  write_rom (pc, RESET_ENTRY, last_paragraph, sizeof last_paragraph);
  pc_set_word (pc, DATA_SEGMENT, DATA_EQUIPMENT,
               EQUIPMENT_COLOUR_80 | (pc->cpu->has_fpu ? EQUIPMENT_FPU : 0));
  pc_set_word (pc, DATA_SEGMENT, DATA_MEMORY_KIB,
               pc->session->host.end_segment / PARAGRAPHS_PER_KIB);
  key_buffer_init (bios->streams.bios_data);
  video_install (bios->video);
  clock_install (bios);
}

gboolean
bios_is_hooked (const Bios *bios, uint8_t vector)
{
  const Pc *pc = bios->pc;

  return pc_vector (pc, vector) != ((uint32_t) ROM_SEGMENT << 16 | stub_of (vector))
         || (pc->cpu->is_protected && pc->cpu->is_protected ());
}

/* ---- Between calls ---- */

Bios *
bios_new (Pc *pc)
{
  const RunOptions *options = pc->session->options;
  Bios *bios = g_new0 (Bios, 1);

  bios->pc = pc;
  bios->streams.session = pc->session;
  bios->streams.bios_data = pc->memory + pc_address (pc, DATA_SEGMENT, 0);
  bios->video = video_new (bios);
  bios->keyboard = keyboard_new (bios);
  bios->xms = options->no_xms ? NULL : xms_new (pc);
  bios->ems = options->no_ems ? NULL : ems_new (pc);
  return bios;
}

ConsoleDriver
bios_console (Bios *bios)
{
  return (ConsoleDriver){ bios, keyboard_peek_for_dos, keyboard_read_for_dos,
                          screen_write_for_dos };
}

void
bios_finish (Bios *bios)
{
  bios_streams_flush (&bios->streams);
  screen_finish (bios->video);
}

void
bios_free (Bios *bios)
{
  g_clear_pointer (&bios->ems, ems_free);
  g_free (bios->xms);
  g_free (bios->keyboard);
  g_free (bios->video);
  g_free (bios);
}

void
bios_flush (Bios *bios)
{
  bios_streams_flush (&bios->streams);
}

void
bios_await_key (Bios *bios)
{
  const Pc *pc = bios->pc;

  screen_update (bios->video, TRUE);
  if (!keyboard_deliver (bios->keyboard) && !pc->tick_due)
    streams_wait (pc->session->streams, BIOS_TICK_MICROSECONDS / 1000);
}

void
bios_await_interrupt (Bios *bios)
{
  if (bios->pc->interrupt_due)
    return;
  if (keyboard_is_emulated (bios->keyboard))
    bios_await_key (bios);
  else if (!bios->pc->tick_due)
    pause ();
}

/* While nobody has hooked the timer, it leaves the guest's stack alone. */
gboolean
bios_tick (Bios *bios)
{
  const gboolean advanced = clock_tick (bios);

  if (advanced)
    bios_streams_tick (&bios->streams);
  if (advanced && (bios_is_hooked (bios, VECTOR_TIMER) || bios_is_hooked (bios, VECTOR_USER_TIMER)))
    chipset_raise (bios->pc->chipset, IRQ_TIMER);
  screen_update (bios->video, FALSE);
  keyboard_tick (bios->keyboard);
  return advanced;
}

void
bios_release_screen (Bios *bios)
{
  screen_release (bios->video);
}
