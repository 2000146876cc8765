/* Memory, interrupts and the timer, as a PC has them. */
#include "hosts/pc/pc.h"

#include "hosts/pc/bios/bios.h"
#include "hosts/pc/chipset.h"
#include "hosts/run/signals.h"

#include <errno.h>
#include <string.h>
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
  MAX_HELD_BACK = 3,
  QUICK_TICKS = 11 /* in each of the BIOS's */
};

/* ---- Memory ---- */

uint8_t
machine_byte (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return machine->memory[machine_address (machine, segment, offset)];
}

uint16_t
machine_word (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return pair (machine_byte (machine, segment, offset + 1),
               machine_byte (machine, segment, offset));
}

uint32_t
machine_dword (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return (uint32_t) machine_word (machine, segment, offset + 2) << 16
         | machine_word (machine, segment, offset);
}

uint32_t
machine_vector (const Machine *machine, uint8_t vector)
{
  return machine_dword (machine, 0, (uint16_t) (vector * sizeof (uint32_t)));
}

void
machine_changed (Machine *machine, uint32_t address, uint32_t count)
{
  if (machine->cpu->drop_code)
    machine->cpu->drop_code (address, count);
}

void
machine_store (Machine *machine, uint32_t address, const void *data, uint32_t count)
{
  memmove (machine->memory + address, data, count);
  machine_changed (machine, address, count);
}

void
machine_set_byte (Machine *machine, uint16_t segment, uint16_t offset, uint8_t value)
{
  machine_store (machine, machine_address (machine, segment, offset), &value, 1);
}

void
machine_set_word (Machine *machine, uint16_t segment, uint16_t offset, uint16_t value)
{
  machine_set_byte (machine, segment, offset, low (value));
  machine_set_byte (machine, segment, offset + 1, high (value));
}

/* DOS reaches the first MiB through its window, and what lies behind the A20 gate through these. */

static void
on_dos_read (void *context, uint32_t address, void *data, uint32_t count)
{
  const Machine *machine = ((Session *) context)->machine;

  memcpy (data, machine->memory + (address & machine->address_mask), count);
}

static void
on_dos_write (void *context, uint32_t address, const void *data, uint32_t count)
{
  Machine *machine = ((Session *) context)->machine;

  machine_store (machine, address & machine->address_mask, data, count);
}

static void
on_dos_wrote (void *context, uint32_t address, uint32_t count)
{
  machine_changed (((Session *) context)->machine, address, count);
}

static void
describe_memory (const Machine *machine, DosplugHost *host)
{
  host->flags |= DOSPLUG_HOST_A20_GATE;
  host->window = machine->memory;
  host->window_size = MEBIBYTE;
  host->read_memory = on_dos_read;
  host->write_memory = on_dos_write;
  host->memory_written = machine->cpu->drop_code ? on_dos_wrote : NULL;
  if (!machine->session->options->memory)
    {
      host->upper_segment = UPPER_SEGMENT;
      host->upper_paragraphs = UPPER_PARAGRAPHS;
    }
}

/* ---- Beginning and end ---- */

static Machine *volatile ticking; /* for the signal handlers */

static void
on_alarm (int signal G_GNUC_UNUSED)
{
  ticking->tick_due = TRUE;
  if (ticking->cpu->stop)
    ticking->cpu->stop ();
}

static void
release_screen (void)
{
  bios_release_screen (ticking->bios);
}

Machine *
machine_new (const RunOptions *options, const CpuModel *cpu, GError **error)
{
  static const int fds[] = { STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO };
  uint8_t *memory = mmap (NULL, MACHINE_RAM + MACHINE_SPARE, PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  Session *session;
  Machine *machine;

  if (memory == MAP_FAILED)
    {
      status_set (error, STATUS_FAILED, "no room for the guest's memory: %s", g_strerror (errno));
      return NULL;
    }
  session = session_new (options, fds, error);
  if (!session)
    {
      munmap (memory, MACHINE_RAM + MACHINE_SPARE);
      return NULL;
    }
  machine = session->machine = g_new (Machine, 1);
  *machine = (Machine){ session, cpu, memory, .address_mask = ~(uint32_t) MEBIBYTE };
  machine->chipset = chipset_new (machine);
  machine->bios = bios_new (machine);
  describe_memory (machine, &session->host);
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
  signals_on_release (release_screen);
  signals_every (BIOS_TICK_MICROSECONDS, on_alarm);
  return TRUE;
}

void
machine_quicken (Machine *machine G_GNUC_UNUSED)
{
  signals_every (BIOS_TICK_MICROSECONDS / QUICK_TICKS, on_alarm);
}

int
machine_finish (Machine *machine)
{
  int status;

  bios_finish (machine->bios);
  signals_on_release (NULL);
  status = session_finish (machine->session);
  signals_every (0, NULL);
  bios_free (machine->bios);
  g_free (machine->chipset);
  munmap (machine->memory, MACHINE_RAM + MACHINE_SPARE);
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
machine_loads_ss (const Machine *machine, uint32_t address)
{
  const uint8_t *code = machine->memory + (address & machine->address_mask) % MACHINE_RAM;

  return code[0] == OPCODE_POP_SS
         || (code[0] == OPCODE_MOV_SEGMENT && (code[1] & MODRM_REGISTER) == MODRM_SS);
}

/* To learn what ran last, this looks at the bytes before the address. It may take other code for a
 * load of SS, and therefore holds an interrupt back only a few times. */
gboolean
machine_may_interrupt (Machine *machine, uint32_t address, uint16_t flags)
{
  if ((flags & (FLAG_INTERRUPT | FLAG_TRAP)) != FLAG_INTERRUPT)
    return FALSE;
  for (uint32_t length = 1; length <= LONGEST_LOAD_OF_SS; length++)
    if (machine_loads_ss (machine, address - length)
        && machine->interrupts_held_back++ < MAX_HELD_BACK)
      return FALSE;
  machine->interrupts_held_back = 0;
  return TRUE;
}

void
machine_tick (Machine *machine)
{
  machine->tick_due = FALSE;
  if (bios_tick (machine->bios) && !session_tick (machine->session))
    machine->over = TRUE;
}

void
machine_halt (Machine *machine, const DosplugRegisters *registers)
{
  if (!(registers->flags & FLAG_INTERRUPT))
    machine_fault (machine, "the CPU halted with interrupts off", registers->cs, registers->ip - 1);
  else
    bios_await_interrupt (machine->bios);
}
