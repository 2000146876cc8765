/* The PC around a bare CPU library: memory, a chipset, a small BIOS, a timer and a session.
 *
 *     machine = machine_new (options, &model, &error);
 *     if (machine_start (machine, &registers))
 *       run the CPU. At each interrupt call machine_call_dos, and machine_interrupt if that
 *       declines; when `tick_due` is set, machine_tick; when `interrupt_due` is set and the CPU
 *       allows it, start the interrupt that machine_acknowledge names. Stop when `over` is set.
 *     return machine_finish (machine);
 *
 * Functions that take registers want all of them, and set `changed` as DOS does. */
#ifndef HOSTS_PC_PC_H
#define HOSTS_PC_PC_H

#include "hosts/run/registers.h"
#include "hosts/run/session.h"

#include <stdbool.h>

enum
{
  MEBIBYTE = 0x100000,
  MACHINE_RAM = 64 * MEBIBYTE,
  MACHINE_SPARE = 0x1000, /* bytes past the RAM, for the CPU's own use */
  VECTOR_DIVIDE = 0x00,
  VECTOR_STEP = 0x01,
  VECTOR_INVALID_OPCODE = 0x06,
  VECTOR_TIMER = 0x08,
  VECTOR_KEYBOARD = 0x09,
  VECTOR_PROTECTION = 0x0D,
  VECTOR_USER_TIMER = 0x1C,
  VECTOR_DOS = 0x21
};

/* A cause for machine_fault. */
#define MACHINE_NO_PROTECTED_MODE                                                                  \
  "this host has no protected mode (try --host dosbox), which the program uses"

/* What the machine needs to tell or ask its CPU. A CPU that looks at the Machine's fields itself
 * can leave any function out. */
typedef struct
{
  bool has_fpu;
  void (*stop) (void); /* for a tick; called from a signal handler */
  void (*drop_code) (uint32_t address, uint32_t count);
  void (*set_a20) (bool open);
  void (*set_interrupt_line) (bool raised);
  bool (*is_protected) (void);
} CpuModel;

typedef struct Bios Bios;
typedef struct Chipset Chipset;

typedef struct
{
  Session *session;
  const CpuModel *cpu;
  uint8_t *memory;       /* MACHINE_RAM bytes, committed as they are touched */
  uint32_t address_mask; /* lacks bit 20 while the A20 gate is closed */
  gboolean over;
  volatile sig_atomic_t tick_due;
  gboolean interrupt_due;
  gboolean step_due; /* for a CPU that leaves the trap flag to its host */

  Chipset *chipset;
  Bios *bios;
  gboolean bios_was_called; /* since DOS last was */
  unsigned interrupts_held_back;
} Machine;

Machine *machine_new (const RunOptions *options, const CpuModel *cpu, GError **error);
gboolean machine_start (Machine *machine, DosplugRegisters *registers);
/* Frees the machine and returns the exit status. */
int machine_finish (Machine *machine);

/* Offers an interrupt to DOS, and then waits or ends the run if DOS says so. */
DosplugResult machine_call_dos (Machine *machine, uint8_t vector, DosplugRegisters *registers);
/* Any other interrupt or exception: pushes a frame and goes through the vector table. */
void machine_interrupt (Machine *machine, uint8_t vector, DosplugRegisters *registers);
/* Between two instructions, when `tick_due` is set. */
void machine_tick (Machine *machine);
/* From now on `tick_due` is set every 5 ms, for the sake of a user at the keyboard. */
void machine_quicken (Machine *machine);
/* After HLT. */
void machine_halt (Machine *machine, const DosplugRegisters *registers);
/* Ends the run with a line that gives the cause and its place. */
void machine_fault (Machine *machine, const char *cause, uint16_t cs, uint16_t ip);

/* Whether the instruction there loads SS. No interrupt or step may follow it, as SP comes next. */
gboolean machine_loads_ss (const Machine *machine, uint32_t address);
/* For a CPU that cannot tell: whether a hardware interrupt may come before that instruction. */
gboolean machine_may_interrupt (Machine *machine, uint32_t address, uint16_t flags);
/* The vector of the hardware interrupt that is due, which is now in service. */
uint8_t machine_acknowledge (Machine *machine);

uint32_t machine_read_port (Machine *machine, uint16_t port, unsigned size);
void machine_write_port (Machine *machine, uint16_t port, unsigned size, uint32_t value);

/* ---- Memory, as real mode sees it ---- */

static inline uint32_t
machine_address (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return (((uint32_t) segment << 4) + offset) & machine->address_mask;
}

uint8_t machine_byte (const Machine *machine, uint16_t segment, uint16_t offset);
uint16_t machine_word (const Machine *machine, uint16_t segment, uint16_t offset);
uint32_t machine_dword (const Machine *machine, uint16_t segment, uint16_t offset);
uint32_t machine_vector (const Machine *machine, uint8_t vector); /* segment, then offset */
void machine_set_byte (Machine *machine, uint16_t segment, uint16_t offset, uint8_t value);
void machine_set_word (Machine *machine, uint16_t segment, uint16_t offset, uint16_t value);

/* These take physical addresses, which must lie in the RAM. The first may overlap; the second must
 * follow any other direct write. */
void machine_store (Machine *machine, uint32_t address, const void *data, uint32_t count);
void machine_changed (Machine *machine, uint32_t address, uint32_t count);

#endif
