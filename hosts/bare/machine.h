/* The PC around a bare CPU library: memory, a small BIOS, a timer and a session.
 *
 *     machine = machine_new (options, &error);
 *     if (machine_start (machine, &registers))
 *       run the CPU. At each interrupt call machine_call_dos, and machine_interrupt if that
 *       declines; when `tick_due` is set, machine_tick. Stop when `over` is set.
 *     return machine_finish (machine);
 *
 * Functions that take registers want all of them, and set `changed` as DOS does. */
#ifndef HOSTS_BARE_MACHINE_H
#define HOSTS_BARE_MACHINE_H

#include "hosts/common/registers.h"
#include "hosts/common/session.h"

enum
{
  MACHINE_MEMORY = 0x100000, /* addresses wrap here */
  VECTOR_DIVIDE = 0x00,
  VECTOR_STEP = 0x01,
  VECTOR_INVALID_OPCODE = 0x06,
  VECTOR_TIMER = 0x08,
  VECTOR_PROTECTION = 0x0D,
  VECTOR_USER_TIMER = 0x1C,
  VECTOR_DOS = 0x21
};

typedef struct Bios Bios;

typedef struct
{
  Session *session;
  uint8_t *memory;
  gboolean over;
  volatile sig_atomic_t tick_due;
  gboolean step_due; /* for a CPU that leaves the trap flag to its host */

  /* The CPU's part; set before machine_start. */
  void *cpu;
  gboolean has_fpu;
  void (*on_tick_due) (void *cpu); /* optional; called from a signal handler */

  Bios *bios;
  gboolean bios_was_called; /* since DOS last was */
  unsigned ticks_held_back;
  uint8_t port_clock;
} Machine;

Machine *machine_new (const RunOptions *options, GError **error);
gboolean machine_start (Machine *machine, DosplugRegisters *registers);
/* Frees the machine and returns the exit status. */
int machine_finish (Machine *machine);

/* Offers an interrupt to DOS, and then waits or ends the run if DOS says so. */
DosplugResult machine_call_dos (Machine *machine, uint8_t vector, DosplugRegisters *registers);
/* Any other interrupt or exception: pushes a frame and goes through the vector table. */
void machine_interrupt (Machine *machine, uint8_t vector, DosplugRegisters *registers);
/* Between two instructions, when `tick_due` is set. */
void machine_tick (Machine *machine, DosplugRegisters *registers);
/* After HLT. */
void machine_halt (Machine *machine, const DosplugRegisters *registers);
/* Ends the run with a line that gives the cause and its place. */
void machine_fault (Machine *machine, const char *cause, uint16_t cs, uint16_t ip);
/* Whether the instruction there loads SS. No interrupt or step may follow it, as SP comes next. */
gboolean machine_loads_ss (const Machine *machine, uint16_t cs, uint16_t ip);
/* No device is there, but the status bits that programs wait on do change. */
uint8_t machine_read_port (Machine *machine, uint16_t port);

static inline uint32_t
machine_address (uint16_t segment, uint16_t offset)
{
  return (((uint32_t) segment << 4) + offset) % MACHINE_MEMORY;
}

uint8_t machine_byte (const Machine *machine, uint16_t segment, uint16_t offset);
uint16_t machine_word (const Machine *machine, uint16_t segment, uint16_t offset);
uint32_t machine_vector (const Machine *machine, uint8_t vector); /* segment, then offset */
void machine_set_byte (Machine *machine, uint16_t segment, uint16_t offset, uint8_t value);
void machine_set_word (Machine *machine, uint16_t segment, uint16_t offset, uint16_t value);

#endif
