/* Gives a bare CPU the memory, interrupts and timer of a PC, and passes its DOS calls to the
 * session. */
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
  FAST_TICKS = 11 /* in each of the BIOS's */
};

/* ---- Memory ---- */

uint8_t
pc_byte (const Pc *pc, uint16_t segment, uint16_t offset)
{
  return pc->memory[pc_address (pc, segment, offset)];
}

uint16_t
pc_word (const Pc *pc, uint16_t segment, uint16_t offset)
{
  return pair (pc_byte (pc, segment, offset + 1), pc_byte (pc, segment, offset));
}

uint32_t
pc_dword (const Pc *pc, uint16_t segment, uint16_t offset)
{
  return (uint32_t) pc_word (pc, segment, offset + 2) << 16 | pc_word (pc, segment, offset);
}

uint32_t
pc_vector (const Pc *pc, uint8_t vector)
{
  return pc_dword (pc, 0, (uint16_t) (vector * sizeof (uint32_t)));
}

void
pc_changed (Pc *pc, uint32_t address, uint32_t count)
{
  if (pc->cpu->drop_code)
    pc->cpu->drop_code (address, count);
}

void
pc_store (Pc *pc, uint32_t address, const void *data, uint32_t count)
{
  memmove (pc->memory + address, data, count);
  pc_changed (pc, address, count);
}

void
pc_set_byte (Pc *pc, uint16_t segment, uint16_t offset, uint8_t value)
{
  pc_store (pc, pc_address (pc, segment, offset), &value, 1);
}

void
pc_set_word (Pc *pc, uint16_t segment, uint16_t offset, uint16_t value)
{
  pc_set_byte (pc, segment, offset, low (value));
  pc_set_byte (pc, segment, offset + 1, high (value));
}

/* DOS reaches the first MiB through its window, and what lies behind the A20 gate through these. */

static void
on_dos_read (void *context, uint32_t address, void *data, uint32_t count)
{
  const Pc *pc = ((Session *) context)->host_data;

  memcpy (data, pc->memory + (address & pc->address_mask), count);
}

static void
on_dos_write (void *context, uint32_t address, const void *data, uint32_t count)
{
  Pc *pc = ((Session *) context)->host_data;

  pc_store (pc, address & pc->address_mask, data, count);
}

static void
on_dos_wrote (void *context, uint32_t address, uint32_t count)
{
  pc_changed (((Session *) context)->host_data, address, count);
}

static void
describe_memory (const Pc *pc, DosplugHost *host)
{
  host->flags |= DOSPLUG_HOST_A20_GATE;
  host->window = pc->memory;
  host->window_size = MEBIBYTE;
  host->read_memory = on_dos_read;
  host->write_memory = on_dos_write;
  host->memory_written = pc->cpu->drop_code ? on_dos_wrote : NULL;
  if (!pc->session->options->memory)
    {
      host->upper_segment = UPPER_SEGMENT;
      host->upper_paragraphs = UPPER_PARAGRAPHS;
    }
}

/* ---- Beginning and end ---- */

static Pc *volatile ticking; /* for the signal handlers */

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

Pc *
pc_new (const RunOptions *options, const CpuModel *cpu, GError **error)
{
  static const int fds[] = { STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO };
  uint8_t *memory = mmap (NULL, PC_RAM + PC_SPARE, PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  Session *session;
  Pc *pc;

  if (memory == MAP_FAILED)
    {
      status_set (error, STATUS_FAILED, "no room for the guest's memory: %s", g_strerror (errno));
      return NULL;
    }
  session = session_new (options, fds, error);
  if (!session)
    {
      munmap (memory, PC_RAM + PC_SPARE);
      return NULL;
    }
  pc = session->host_data = g_new (Pc, 1);
  *pc = (Pc){ session, cpu, memory, .address_mask = ~(uint32_t) MEBIBYTE };
  pc->chipset = chipset_new (pc);
  pc->bios = bios_new (pc);
  session->console = bios_console (pc->bios);
  describe_memory (pc, &session->host);
  signals_watch (session);
  return pc;
}

gboolean
pc_start (Pc *pc, DosplugRegisters *registers)
{
  bios_install (pc->bios);
  if (!session_create (pc->session) || !session_start (pc->session, registers))
    return FALSE;
  registers->changed = DOSPLUG_ALL_REGISTERS;
  ticking = pc;
  signals_on_release (release_screen);
  signals_every (BIOS_TICK_MICROSECONDS, on_alarm);
  return TRUE;
}

void
pc_tick_faster (Pc *pc G_GNUC_UNUSED)
{
  signals_every (BIOS_TICK_MICROSECONDS / FAST_TICKS, on_alarm);
}

int
pc_finish (Pc *pc)
{
  int status;

  bios_finish (pc->bios);
  signals_on_release (NULL);
  status = session_finish (pc->session);
  signals_every (0, NULL);
  bios_free (pc->bios);
  g_free (pc->chipset);
  munmap (pc->memory, PC_RAM + PC_SPARE);
  g_free (pc);
  return status;
}

void
pc_fault (Pc *pc, const char *cause, uint16_t cs, uint16_t ip)
{
  session_fail (pc->session, STATUS_FAILED, "%s at %04X:%04X", cause, cs, ip);
  pc->over = TRUE;
}

/* ---- Interrupts ---- */

DosplugResult
pc_call_dos (Pc *pc, uint8_t vector, DosplugRegisters *registers)
{
  Session *session = pc->session;
  DosplugResult result;

  if (G_UNLIKELY (pc->bios_was_called) && vector >= FIRST_DOS_VECTOR && vector != BIOS_TRAP)
    {
      pc->bios_was_called = FALSE;
      bios_flush (pc->bios);
    }
  result = session->api->service (session->dos, vector, registers);
  if (result == DOSPLUG_WAITING)
    bios_await_key (pc->bios);
  else if (result == DOSPLUG_EXITED)
    pc->over = TRUE;
  return result;
}

static void
push (Pc *pc, DosplugRegisters *registers, uint16_t value)
{
  registers->sp -= 2;
  pc_set_word (pc, registers->ss, registers->sp, value);
}

void
pc_interrupt (Pc *pc, uint8_t vector, DosplugRegisters *registers)
{
  uint32_t handler = pc_vector (pc, vector);

  registers->changed = 0;
  if (vector == BIOS_TRAP && bios_trap (pc->bios, registers))
    {
      pc->bios_was_called = TRUE;
      pc->over = pc->session->failure != NULL;
      return;
    }
  if (!handler)
    {
      g_autofree char *cause = g_strdup_printf ("INT %02Xh has no handler,", vector);

      pc_fault (pc, cause, registers->cs, registers->ip);
      return;
    }
  push (pc, registers, registers->flags);
  push (pc, registers, registers->cs);
  push (pc, registers, registers->ip);
  registers->flags &= (uint16_t) ~(FLAG_INTERRUPT | FLAG_TRAP);
  registers->cs = (uint16_t) (handler >> 16);
  registers->ip = (uint16_t) handler;
  registers->changed = DOSPLUG_SP | DOSPLUG_FLAGS | DOSPLUG_CS | DOSPLUG_IP;
}

gboolean
pc_loads_ss (const Pc *pc, uint32_t address)
{
  const uint8_t *code = pc->memory + (address & pc->address_mask) % PC_RAM;

  return code[0] == OPCODE_POP_SS
         || (code[0] == OPCODE_MOV_SEGMENT && (code[1] & MODRM_REGISTER) == MODRM_SS);
}

/* To learn what ran last, this looks at the bytes before the address. It may take other code for a
 * load of SS, and therefore holds an interrupt back only a few times. */
gboolean
pc_may_interrupt (Pc *pc, uint32_t address, uint16_t flags)
{
  if ((flags & (FLAG_INTERRUPT | FLAG_TRAP)) != FLAG_INTERRUPT)
    return FALSE;
  for (uint32_t length = 1; length <= LONGEST_LOAD_OF_SS; length++)
    if (pc_loads_ss (pc, address - length) && pc->interrupts_held_back++ < MAX_HELD_BACK)
      return FALSE;
  pc->interrupts_held_back = 0;
  return TRUE;
}

void
pc_tick (Pc *pc)
{
  pc->tick_due = FALSE;
  if (bios_tick (pc->bios) && !session_tick (pc->session))
    pc->over = TRUE;
}

void
pc_halt (Pc *pc, const DosplugRegisters *registers)
{
  if (!(registers->flags & FLAG_INTERRUPT))
    pc_fault (pc, "the CPU halted with interrupts off", registers->cs, registers->ip - 1);
  else
    bios_await_interrupt (pc->bios);
}
