/* Slows down the loops with which programs measure the CPU's speed, and no other code.
 *
 * Turbo Pascal's Crt unit, for one, counts the passes of a tiny loop until the BIOS's tick count
 * changes, and divides by 55; at our speed the quotient overflows. Its Delay later runs the same
 * loop on another address. So we find a tiny loop that keeps reading the tick count, and translate
 * it again with a call that holds it to one pass a microsecond. A tick is then 55,000 passes, which
 * even a 16-bit counter holds. */
#include "hosts/unicorn/tuned/internals.h"

#include <string.h>
#include <time.h>

enum
{
  TICK_COUNT = 0x46C,
  READS_OF_A_LOOP = 64, /* in a row, by one instruction */
  LONGEST_LOOP = 32,    /* bytes */
  LONGEST_TAIL = 8,     /* from the end of the block to the jump back */
  LOOPS = 8,
  PASS_NANOSECONDS = 1000,
  PASSES_AT_ONCE = 500,
  MOST_LATENESS = 2000000, /* that is made up for, in nanoseconds */
  BILLION = 1000000000
};

/* The block of a loop that reads. Its bytes tell when another program has replaced it. */
typedef struct
{
  uint64_t address;
  const uint8_t *pointer;
  uint8_t bytes[LONGEST_LOOP];
  uint16_t size;
} Loop;

static struct
{
  uintptr_t reader;
  unsigned reads;
  Loop loops[LOOPS];
  unsigned loops_found;
  bool block_needs_call;
  unsigned passes;
  int64_t due;
} pace;

Block *block_at (Translator *translator, uintptr_t code) UNICORNS (tcg_tb_lookup);
uintptr_t constant (Translator *translator, int64_t value) UNICORNS (tcg_const_i64);
void free_temporary (Translator *translator, void *temporary) UNICORNS (tcg_temp_free_internal);
void add_call (Translator *translator, void (*helper) (void *), void *result, int count,
               void **arguments) UNICORNS (tcg_gen_callN);

/* Translated code can call only the helpers in Unicorn's table. This one is for a debugger. */
void on_pass (void *nothing) AROUND (helper_debug);

/* ---- Holding a loop back ---- */

void
on_pass (void *nothing UNUSED)
{
  struct timespec time;
  int64_t earliest;

  if (++pace.passes % PASSES_AT_ONCE)
    return;
  clock_gettime (CLOCK_MONOTONIC, &time);
  earliest = (int64_t) time.tv_sec * BILLION + time.tv_nsec - MOST_LATENESS;
  pace.due = (pace.due < earliest ? earliest : pace.due) + PASSES_AT_ONCE * PASS_NANOSECONDS;
  time = (struct timespec){ pace.due / BILLION, pace.due % BILLION };
  clock_nanosleep (CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);
}

void
pace_begin_block (uint64_t address)
{
  pace.block_needs_call = false;
  for (const Loop *loop = pace.loops; loop < pace.loops + LOOPS && loop->pointer; loop++)
    pace.block_needs_call
        |= loop->address == address && memcmp (loop->pointer, loop->bytes, loop->size) == 0;
}

void
pace_instrument (void)
{
  void *argument;

  if (!pace.block_needs_call)
    return;
  pace.block_needs_call = false;
  argument = (char *) engine.translator + constant (engine.translator, 0);
  add_call (engine.translator, on_pass, NULL, 1, &argument);
  free_temporary (engine.translator, argument);
}

/* ---- Finding one ---- */

static bool
is_short_jump (uint8_t opcode)
{
  return (opcode & 0xF0) == 0x70 /* Jcc */ || (opcode & 0xFC) == 0xE0 /* LOOP */ || opcode == 0xEB;
}

/* Whether a short way back to the block's start is at its end, or just after. */
static bool
is_in_tiny_loop (const uint8_t *code, int size)
{
  if (size < 2
      || !(is_short_jump (code[size - 2]) || (code[size] & 0xFE) == 0xE0 /* see loops.c */))
    return false;
  for (int end = size; end <= size + LONGEST_TAIL; end++)
    {
      const int distance = code[end - 1] - (code[end - 1] & 0x80 ? 0x100 : 0);

      if (is_short_jump (code[end - 2]) && end + distance <= 0 && distance >= -LONGEST_LOOP)
        return true;
    }
  return false;
}

/* Such a block must load through the TLB, or we would not see it read the tick count. */
bool
pace_may_concern (const Block *block)
{
  const uint8_t *code = code_bytes (block->address, LONGEST_LOOP + LONGEST_TAIL + 1);

  return block->size <= LONGEST_LOOP && (!code || is_in_tiny_loop (code, block->size));
}

static void
consider (const Block *block)
{
  const uint32_t physical = (uint32_t) (block->pages[0] + (block->address & IN_PAGE));
  Loop loop = { .address = block->address, .size = block->size };

  if (physical >= engine.bus->memory_size)
    return;
  loop.pointer = engine.bus->memory + physical;
  pace_begin_block (block->address);
  if (pace.block_needs_call || !is_in_tiny_loop (loop.pointer, loop.size))
    return;
  memcpy (loop.bytes, loop.pointer, loop.size);
  pace.loops[pace.loops_found++ % LOOPS] = loop;
  engine_drop_code (physical, loop.size);
}

static void
notice_read (uintptr_t reader)
{
  const Block *block;

  pace.reads = reader == pace.reader ? pace.reads + 1 : 0;
  pace.reader = reader;
  if (pace.reads == READS_OF_A_LOOP && (block = block_at (engine.translator, reader)))
    consider (block);
}

/* Only the page with the tick count is watched. NULL for a load that needs Unicorn. */
static inline const void *
watched_pointer (State *state, uint64_t address, uint32_t access, unsigned size, uintptr_t reader)
{
  const TlbEntry *entry = tlb_entry (state, access & MMU_MODE_MASK, address);

  if (entry->read != (last_page_of (address, size) | TLB_WATCHED))
    return NULL;
  if ((address & IN_PAGE) == TICK_COUNT)
    notice_read (reader);
  return (const void *) (address + entry->to_host);
}

#define LOAD(name, Type)                                                                           \
  uint64_t name (State *state, uint64_t address, uint32_t access, uintptr_t caller)                \
      UNICORNS (name);                                                                             \
  uint64_t on_##name (State *state, uint64_t address, uint32_t access, uintptr_t caller)           \
      AROUND (name);                                                                               \
  uint64_t on_##name (State *state, uint64_t address, uint32_t access, uintptr_t caller)           \
  {                                                                                                \
    const void *pointer = watched_pointer (state, address, access, sizeof (Type), caller);         \
    Type value;                                                                                    \
                                                                                                   \
    if (!pointer)                                                                                  \
      return name (state, address, access, caller);                                                \
    memcpy (&value, pointer, sizeof value);                                                        \
    return value;                                                                                  \
  }

LOAD (helper_ret_ldub_mmu, uint8_t)
LOAD (helper_le_lduw_mmu, uint16_t)
LOAD (helper_le_ldul_mmu, uint32_t)
