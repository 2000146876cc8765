/* Interrupts, the timer and memory, as a PC has them. */
#include "hosts/bare/machine.h"

#include "hosts/bare/bios.h"
#include "hosts/common/signals.h"

#include <sys/mman.h>
#include <unistd.h>

enum
{
  FIRST_DOS_VECTOR = 0x20,
  UPPER_SEGMENT = 0xD000,
  UPPER_PARAGRAPHS = 0x2000,
  OPCODE_POP_SS = 0x17,
  OPCODE_MOV_SEGMENT = 0x8E,
  MODRM_REGISTER = 0x38,
  MODRM_SS = 0x10,
  LONGEST_LOAD_OF_SS = 4,
  MAX_TICKS_HELD_BACK = 3,
  PORT_TIMER = 0x40,
  PORT_SYSTEM = 0x61,
  PORT_KEYBOARD_STATUS = 0x64,
  PORT_MONO_STATUS = 0x3BA,
  PORT_COLOUR_STATUS = 0x3DA
};

/* ---- Memory ---- */

uint8_t
machine_byte (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return machine->memory[machine_address (segment, offset)];
}

uint16_t
machine_word (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return (uint16_t) (machine_byte (machine, segment, offset)
                     | machine_byte (machine, segment, offset + 1) << 8);
}

uint32_t
machine_vector (const Machine *machine, uint8_t vector)
{
  uint16_t entry = (uint16_t) (vector * sizeof (uint32_t));

  return (uint32_t) machine_word (machine, 0, entry + 2) << 16 | machine_word (machine, 0, entry);
}

void
machine_set_byte (Machine *machine, uint16_t segment, uint16_t offset, uint8_t value)
{
  const DosplugHost *host = &machine->session->host;
  uint32_t address = machine_address (segment, offset);

  machine->memory[address] = value;
  if (host->memory_written)
    host->memory_written (host->context, address, 1);
}

void
machine_set_word (Machine *machine, uint16_t segment, uint16_t offset, uint16_t value)
{
  machine_set_byte (machine, segment, offset, (uint8_t) value);
  machine_set_byte (machine, segment, offset + 1, (uint8_t) (value >> 8));
}

uint8_t
machine_read_port (Machine *machine, uint16_t port)
{
  switch (port)
    {
    case PORT_TIMER: /* counts down, low byte first */
      return (uint8_t) (-g_get_monotonic_time () >> (machine->port_clock++ & 1) * 8);
    case PORT_SYSTEM:
    case PORT_MONO_STATUS:
    case PORT_COLOUR_STATUS:
      return machine->port_clock++;
    case PORT_KEYBOARD_STATUS:
      return 0;
    default:
      return UINT8_MAX;
    }
}

/* ---- Beginning and end ---- */

static Machine *volatile ticking; /* for the signal handler */

static void
on_alarm (int signal G_GNUC_UNUSED)
{
  ticking->tick_due = TRUE;
  if (ticking->on_tick_due)
    ticking->on_tick_due (ticking->cpu);
}

Machine *
machine_new (const RunOptions *options, GError **error)
{
  Session *session
      = session_new (options, (const int[]){ STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO }, error);
  Machine *machine;

  if (!session)
    return NULL;
  machine = g_new0 (Machine, 1);
  machine->session = session;
  machine->memory
      = mmap (NULL, MACHINE_MEMORY, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (machine->memory == MAP_FAILED)
    g_error ("out of memory");
  machine->bios = bios_new (machine);
  session->machine = machine;
  session->host.window = machine->memory;
  session->host.window_size = MACHINE_MEMORY;
  if (!options->memory)
    {
      session->host.upper_segment = UPPER_SEGMENT;
      session->host.upper_paragraphs = UPPER_PARAGRAPHS;
    }
  signals_watch (session);
  return machine;
}

gboolean
machine_start (Machine *machine, DosplugRegisters *registers)
{
  bios_install (machine->bios);
  if (!session_create (machine->session) || !session_start (machine->session, registers))
    return FALSE;
  registers->changed = DOSPLUG_ALL_REGISTERS;
  ticking = machine;
  signals_every (BIOS_TICK_MICROSECONDS, on_alarm);
  return TRUE;
}

int
machine_finish (Machine *machine)
{
  int status;

  machine->on_tick_due = NULL;
  bios_free (machine->bios);
  status = session_finish (machine->session);
  signals_every (0, NULL);
  munmap (machine->memory, MACHINE_MEMORY);
  g_free (machine);
  return status;
}

void
machine_fault (Machine *machine, const char *cause, uint16_t cs, uint16_t ip)
{
  session_fail (machine->session, STATUS_FAILED, "%s at %04X:%04X", cause, cs, ip);
  machine->over = TRUE;
}

/* ---- Interrupts ---- */

DosplugResult
machine_call_dos (Machine *machine, uint8_t vector, DosplugRegisters *registers)
{
  Session *session = machine->session;
  DosplugResult result;

  if (G_UNLIKELY (machine->bios_was_called) && vector >= FIRST_DOS_VECTOR && vector != BIOS_TRAP)
    {
      machine->bios_was_called = FALSE;
      bios_yield_to_dos (machine->bios);
    }
  result = session->api->service (session->dos, vector, registers);
  if (result == DOSPLUG_WAITING)
    bios_await_key (machine->bios);
  else if (result == DOSPLUG_EXITED)
    machine->over = TRUE;
  return result;
}

static void
push (Machine *machine, DosplugRegisters *registers, uint16_t value)
{
  registers->sp -= 2;
  machine_set_word (machine, registers->ss, registers->sp, value);
}

void
machine_interrupt (Machine *machine, uint8_t vector, DosplugRegisters *registers)
{
  uint32_t handler = machine_vector (machine, vector);

  registers->changed = 0;
  if (vector == BIOS_TRAP && bios_trap (machine->bios, registers))
    {
      machine->bios_was_called = TRUE;
      machine->over = machine->session->failure != NULL;
      return;
    }
  if (!handler)
    {
      g_autofree char *cause = g_strdup_printf ("INT %02Xh has no handler,", vector);

      machine_fault (machine, cause, registers->cs, registers->ip);
      return;
    }
  push (machine, registers, registers->flags);
  push (machine, registers, registers->cs);
  push (machine, registers, registers->ip);
  registers->flags &= (uint16_t) ~(FLAG_INTERRUPT | FLAG_TRAP);
  registers->cs = (uint16_t) (handler >> 16);
  registers->ip = (uint16_t) handler;
  registers->changed = DOSPLUG_SP | DOSPLUG_FLAGS | DOSPLUG_CS | DOSPLUG_IP;
}

gboolean
machine_loads_ss (const Machine *machine, uint16_t cs, uint16_t ip)
{
  uint8_t opcode = machine_byte (machine, cs, ip);

  return opcode == OPCODE_POP_SS
         || (opcode == OPCODE_MOV_SEGMENT
             && (machine_byte (machine, cs, ip + 1) & MODRM_REGISTER) == MODRM_SS);
}

/* The CPU libraries do not say what ran last, so this looks at the bytes before IP. It may take
 * other code for a load of SS, and therefore holds only a few ticks back. */
static gboolean
may_follow_load_of_ss (const Machine *machine, const DosplugRegisters *registers)
{
  for (int length = 1; length <= LONGEST_LOAD_OF_SS; length++)
    if (machine_loads_ss (machine, registers->cs, (uint16_t) (registers->ip - length)))
      return TRUE;
  return FALSE;
}

void
machine_tick (Machine *machine, DosplugRegisters *registers)
{
  machine->tick_due = FALSE;
  registers->changed = 0;
  bios_tick (machine->bios);
  if (!session_tick (machine->session))
    machine->over = TRUE;
  if (machine->over || !bios_timer_is_hooked (machine->bios)
      || (registers->flags & (FLAG_INTERRUPT | FLAG_TRAP)) != FLAG_INTERRUPT)
    return;
  if (may_follow_load_of_ss (machine, registers)
      && machine->ticks_held_back++ < MAX_TICKS_HELD_BACK)
    return;
  machine->ticks_held_back = 0;
  machine_interrupt (machine, VECTOR_TIMER, registers);
}

void
machine_halt (Machine *machine, const DosplugRegisters *registers)
{
  if (!(registers->flags & FLAG_INTERRUPT))
    machine_fault (machine, "the CPU halted with interrupts off", registers->cs, registers->ip - 1);
  else if (!machine->tick_due)
    pause ();
}
