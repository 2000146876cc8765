/* The PC around a bare CPU library: memory, a chipset, a small BIOS, a timer and a session.
 *
 *     pc = pc_new (options, &model, &error);
 *     if (pc_start (pc, &registers))
 *       run the CPU. At each interrupt call pc_call_dos, and pc_interrupt if that
 *       declines; when `tick_due` is set, pc_tick; when `interrupt_due` is set and the CPU
 *       allows it, start the interrupt that chipset_acknowledge names. Stop when `over` is set.
 *     return pc_finish (pc);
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
  PC_RAM = 64 * MEBIBYTE,
  PC_SPARE = 0x1000, /* bytes past the RAM, for the CPU's own use */
  VECTOR_DIVIDE = 0x00,
  VECTOR_STEP = 0x01,
  VECTOR_INVALID_OPCODE = 0x06,
  VECTOR_TIMER = 0x08,
  VECTOR_KEYBOARD = 0x09,
  VECTOR_PROTECTION = 0x0D,
  VECTOR_USER_TIMER = 0x1C,
  VECTOR_DOS = 0x21
};

/* A cause for pc_fault. */
#define PC_NO_PROTECTED_MODE                                                                       \
  "this host has no protected mode (try --host dosbox), which the program uses"

/* What the PC needs to tell or ask its CPU. A CPU that looks at the Pc's fields itself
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
  uint8_t *memory;       /* PC_RAM bytes, committed as they are touched */
  uint32_t address_mask; /* lacks bit 20 while the A20 gate is closed */
  gboolean over;
  volatile sig_atomic_t tick_due;
  gboolean interrupt_due;
  gboolean step_due; /* for a CPU that leaves the trap flag to its host */

  Chipset *chipset;
  Bios *bios;
  gboolean bios_was_called; /* since DOS last was */
  unsigned interrupts_held_back;
} Pc;

Pc *pc_new (const RunOptions *options, const CpuModel *cpu, GError **error);
gboolean pc_start (Pc *pc, DosplugRegisters *registers);
/* Frees the PC and returns the exit status. */
int pc_finish (Pc *pc);

/* Offers an interrupt to DOS, and then waits or ends the run if DOS says so. */
DosplugResult pc_call_dos (Pc *pc, uint8_t vector, DosplugRegisters *registers);
/* Any other interrupt or exception: pushes a frame and goes through the vector table. */
void pc_interrupt (Pc *pc, uint8_t vector, DosplugRegisters *registers);
/* Between two instructions, when `tick_due` is set. */
void pc_tick (Pc *pc);
/* From now on `tick_due` is set every 5 ms, for the sake of a user at the keyboard. */
void pc_tick_faster (Pc *pc);
/* After HLT. */
void pc_halt (Pc *pc, const DosplugRegisters *registers);
/* Ends the run with a line that gives the cause and its address. */
void pc_fault (Pc *pc, const char *cause, uint16_t cs, uint16_t ip);

/* Whether the instruction there loads SS. No interrupt or step may follow it, as SP comes next. */
gboolean pc_loads_ss (const Pc *pc, uint32_t address);
/* For a CPU that cannot tell: whether a hardware interrupt may come before that instruction. */
gboolean pc_may_interrupt (Pc *pc, uint32_t address, uint16_t flags);

/* ---- Memory, as real mode sees it ---- */

static inline uint32_t
pc_address (const Pc *pc, uint16_t segment, uint16_t offset)
{
  return (((uint32_t) segment << 4) + offset) & pc->address_mask;
}

uint8_t pc_byte (const Pc *pc, uint16_t segment, uint16_t offset);
uint16_t pc_word (const Pc *pc, uint16_t segment, uint16_t offset);
uint32_t pc_dword (const Pc *pc, uint16_t segment, uint16_t offset);
uint32_t pc_vector (const Pc *pc, uint8_t vector); /* segment, then offset */
void pc_set_byte (Pc *pc, uint16_t segment, uint16_t offset, uint8_t value);
void pc_set_word (Pc *pc, uint16_t segment, uint16_t offset, uint16_t value);

/* These take physical addresses, which must lie in the RAM. The first may overlap; the second must
 * follow any other direct write. */
void pc_store (Pc *pc, uint32_t address, const void *data, uint32_t count);
void pc_changed (Pc *pc, uint32_t address, uint32_t count);

#endif
