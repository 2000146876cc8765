/* What we know of the insides of Unicorn 2.0.1 and 2.1.2 to 2.1.4 on x86-64: the beginnings of its
 * structures, and the functions that we call.
 *
 * The module holds its own copy of Unicorn (see extract-x86), so none of this can meet another
 * release at run time. proof.c checks all of it when the build is configured. */
#ifndef HOSTS_UNICORN_TUNED_INTERNALS_H
#define HOSTS_UNICORN_TUNED_INTERNALS_H

#include "hosts/unicorn/engine.h"

/* After a prototype. UNICORNS names a function of Unicorn's. Unicorn's other files call the one
 * marked AROUND in its place; extract-x86 has the list. */
#define UNICORNS(name) __asm__(#name "_x86_64")
#define AROUND(name) __asm__("__wrap_" #name "_x86_64")

#define UNUSED __attribute__ ((unused))

/* 2.0.1 walks the page tables, and then maps every linear address to itself all the same. */
#define UNICORN_HAS_PAGING (UC_API_MINOR > 0)

enum
{
  PAGE_BITS = 12,
  IN_PAGE = ENGINE_PAGE - 1,
  A20 = 0x100000,
  MMU_MODES = 3,
  MMU_USER = 1,
  MMU_KERNEL = 2,
  MODE_PRIVILEGE = 0x03,
  MODE_PROTECTED = 0x80,
  MODE_MAPPED = 1 << 29, /* Ours: by paging, or by a closed A20 gate in protected mode. */
  MODE_UNUSED = 1 << 30,
  MMU_MODE_MASK = 0x0F, /* of the `access` that a load or store helper gets */

  FLAGS_COMPUTED = 0x08D5, /* the arithmetic ones */
  FLAGS_TRAP = 0x0100,
  FLAGS_INTERRUPT = 0x0200,
  FLAGS_DIRECTION = 0x0400,
  FLAGS_VIRTUAL_8086 = 0x20000,
  CR0_PROTECTED = 0x01,

  /* In the low bits of a TlbEntry's addresses. Any of them sends an access to a helper. */
  TLB_WATCHED = 0x400,
  TLB_DISCARDS = 0x040
};

/* SegmentCache. */
typedef struct
{
  uint32_t selector;
  uint64_t base;
  uint32_t limit, attributes;
} Segment;

/* CPUX86State. */
typedef struct
{
  uint64_t ax, cx, dx, bx, sp, bp, si, di, r8;
  uint64_t address_mask; /* Ours, in place of R9: lacks A20 while the gate is closed. */
  uint64_t r10_to_r15[6];
  uint64_t ip, stored_flags, last_result, last_operands[2];
  uint32_t last_operation;
  int32_t direction; /* 1 or -1 */
  uint32_t mode, more_mode;
  Segment es, cs, ss, ds, fs, gs, ldt, task, gdt, idt;
  uint64_t cr[5];
} State;

/* CPUTLBEntry: the linear page for each kind of access, and what to add to reach our memory. */
typedef struct
{
  uint64_t read, write, fetch;
#if UNICORN_HAS_PAGING
  uint64_t physical;
  uintptr_t to_host, padding[3];
#else
  uintptr_t to_host;
#endif
} TlbEntry;

/* The end of CPUNegativeOffsetState, which lies just before the State. */
typedef struct
{
  struct
  {
    uintptr_t mask; /* for an offset in bytes */
    char *entries;
  } tlbs[MMU_MODES];
  int32_t exit_request; /* negative if there is one */
  uint32_t padding[3];
} BeforeState;

/* TranslationBlock. */
typedef struct
{
  uint64_t address, cs_base;
  uint32_t mode;
  uint16_t size, instructions;
  uint32_t options, tracing;
  void *code;
  size_t code_size;
  void *original;
  uintptr_t next_in_page[2];
  uint64_t pages[2]; /* physical; NO_PAGE if there is no such page */
} Block;

#define NO_PAGE UINT64_MAX

typedef struct Processor Processor;   /* CPUState */
typedef struct Translator Translator; /* TCGContext */

typedef struct
{
  uc_engine *uc;
  const EngineBus *bus;
  uint8_t *memory; /* the bus's */
  State *state;
  Processor *processor; /* from the first run on */
  Translator *translator;
  void *state_register;   /* the translator's name for `state` */
  unsigned stop_checks;   /* how many have been left out; for the proof */
  uint64_t awaited_flags; /* FLAGS_INTERRUPT while an interrupt is requested */
} Engine;

extern __attribute__ ((visibility ("hidden"))) Engine engine;

static inline TlbEntry *
tlb_entry (const State *state, unsigned mmu_mode, uint64_t address)
{
  const BeforeState *before = (const BeforeState *) state - 1;

  return (
      TlbEntry *) (before->tlbs[mmu_mode].entries
                   + ((address >> PAGE_BITS) * sizeof (TlbEntry) & before->tlbs[mmu_mode].mask));
}

static inline unsigned
usual_mmu_mode (const State *state)
{
  return (state->mode & MODE_PRIVILEGE) == MODE_PRIVILEGE ? MMU_USER : MMU_KERNEL;
}

/* An access stays in its page if this is what the entry for its first byte holds. */
static inline uint64_t
last_page_of (uint64_t address, unsigned size)
{
  return (address + size - 1) & ~(uint64_t) IN_PAGE;
}

/* The guest's code at a linear address. NULL if the TLB lacks its page, which could then fault. */
static inline const uint8_t *
code_bytes (uint64_t address, unsigned size)
{
  const TlbEntry *entry = tlb_entry (engine.state, usual_mmu_mode (engine.state), address);

  return entry->fetch == last_page_of (address, size) ? (const uint8_t *) (address + entry->to_host)
                                                      : NULL;
}

/* ---- Between our own files ---- */

/* memory.c */
uc_err memory_attach (void);
void memory_update_mode (State *state);

/* code.c */
void code_mark (const Block *block);
void code_drop_if_in_the_way (void);
bool code_is_in_page (uint32_t physical);

/* lookup.c */
void lookup_note (const Block *block);

/* loops.c */
bool loops_must_begin_block (uint64_t address);

/* pace.c */
void pace_begin_block (uint64_t address);
void pace_instrument (void);
bool pace_may_concern (const Block *block);

#endif
