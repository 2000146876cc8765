/* Unicorn as the CPU of a PC. There are two versions of this: tuned/, for the releases whose
 * insides we know, and plain.c, which uses the public interface of any other.
 *
 * Unicorn's internal functions take no context of ours, so a process has one engine. */
#ifndef HOSTS_UNICORN_ENGINE_H
#define HOSTS_UNICORN_ENGINE_H

#include <stdbool.h>
#include <stdint.h>
#include <unicorn/unicorn.h>

#include "dosplug.h"

enum
{
  ENGINE_PAGE = 0x1000,
  ENGINE_MAX_MEMORY = 64 << 20
};

/* The CPU's memory and interrupts. */
typedef struct
{
  uint8_t *memory; /* followed by one spare page for the engine */
  uint32_t memory_size;
  uint8_t traps[2]; /* the INTs that reach `interrupt` from virtual 8086 mode too */

  void *context;
  /* An interrupt in real mode. Nothing has been pushed. */
  void (*interrupt) (void *context, uint8_t vector);
  /* For the tuned engine: the vector of the requested hardware interrupt, which now starts. */
  uint8_t (*acknowledge) (void *context);
  /* For the plain engine: whether it may start before the instruction at this address. */
  bool (*may_interrupt) (void *context, uint32_t address, uint16_t flags);
} EngineBus;

/* Why engine_run returned. */
typedef enum
{
  ENGINE_STOPPED,
  ENGINE_HALTED,
  ENGINE_TRIPLE_FAULT,
  ENGINE_FAILED,
  /* The rest come only from the plain engine. */
  ENGINE_INTERRUPT_DUE,
  ENGINE_BEYOND_MEMORY,
  ENGINE_NO_PROTECTED_MODE
} EngineStop;

extern const bool engine_is_tuned;

/* Takes over a new 16-bit CPU. The A20 gate starts closed. */
uc_err engine_attach (uc_engine *uc, const EngineBus *bus);
void engine_detach (void);

EngineStop engine_run (void);
/* Safe in a signal handler. */
void engine_stop (void);

/* Fetches at least the registers that `reads` names for the call in AH, or all if it is NULL. */
void engine_fetch (DosplugRegisters *registers, const uint16_t *reads);
void engine_fetch_missing (DosplugRegisters *registers);
/* Stores the changed ones, with segments as in real mode. */
void engine_store (const DosplugRegisters *registers);

bool engine_is_protected (void);
void engine_set_a20 (bool open);
void engine_set_interrupt_line (bool raised);
/* After a write to memory that was not the CPU's. */
void engine_drop_code (uint32_t address, uint32_t count);

#endif
