/* Finds the block at a return or an indirect jump, without Unicorn's main loop. */
#include "hosts/unicorn/tuned/internals.h"

#include <string.h>

enum
{
  CACHE_BITS = 13,
  FLAGS_OF_A_BLOCK = 0x73100, /* TF, IOPL, RF, VM and AC */
  OPTION_CLUSTER_SHIFT = 24
};

typedef struct
{
  uint32_t ip, cs_base, mode;
  uint32_t code; /* from `way_out`; 0 in an empty line */
} CacheLine;

static struct
{
  CacheLine cache[1 << CACHE_BITS];
  uint32_t pages[1 << CACHE_BITS]; /* where in memory each line's block begins */
  const Block *newest;
  char *way_out; /* code that returns to the main loop */
} lookup;

Block *find_block (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode,
                   uint32_t options) UNICORNS (tb_htable_lookup);
void *find_code (State *state) UNICORNS (helper_lookup_tb_ptr);
bool unlist_block (void *table, const Block *block, uint32_t hash) __asm__("qht_remove");

void *on_find_code (State *state) AROUND (helper_lookup_tb_ptr);
bool on_unlist_block (void *table, const Block *block, uint32_t hash) __asm__("__wrap_qht_remove");

static inline uint32_t
line_of (uint32_t address)
{
  return (address ^ address >> CACHE_BITS) % (1 << CACHE_BITS);
}

void
lookup_note (const Block *block)
{
  /* Blocks follow each other in the buffer, until it is full and Unicorn starts afresh. */
  if (block < lookup.newest)
    memset (lookup.cache, 0, sizeof lookup.cache);
  lookup.newest = block;
}

bool
on_unlist_block (void *table, const Block *block, uint32_t hash)
{
  lookup.cache[line_of ((uint32_t) block->address)] = (CacheLine){ 0 };
  return unlist_block (table, block, hash);
}

/* Unicorn gives it when it finds no block, and none is made for this mode. */
static __attribute__ ((noinline)) void *
way_out (State *state)
{
  if (!lookup.way_out)
    {
      state->mode ^= MODE_UNUSED;
      lookup.way_out = find_code (state);
      state->mode ^= MODE_UNUSED;
    }
  return lookup.way_out;
}

static inline CacheLine
wanted_by (const State *state)
{
  return (CacheLine){ (uint32_t) state->ip, (uint32_t) state->cs.base,
                      state->mode | (uint32_t) (state->stored_flags & FLAGS_OF_A_BLOCK), 0 };
}

/* Only a block's first page is checked later, so its second must move with that. */
static bool
may_cache (const Block *block)
{
  return block->pages[1] == NO_PAGE
         || !(block->mode & MODE_MAPPED || (block->address + block->size) & A20 & ~block->address);
}

static __attribute__ ((noinline)) void *
find_slowly (State *state)
{
  const uint64_t address = state->cs.base + state->ip;
  const uint32_t options = lookup.newest->options >> OPTION_CLUSTER_SHIFT << OPTION_CLUSTER_SHIFT;
  char *const origin = way_out (state);
  CacheLine line = wanted_by (state);
  const Block *block = find_block (engine.processor, address, state->cs.base, line.mode, options);

  if (block && may_cache (block))
    {
      line.code = (uint32_t) ((char *) block->code - origin);
      lookup.cache[line_of ((uint32_t) address)] = line;
      lookup.pages[line_of ((uint32_t) address)] = (uint32_t) block->pages[0];
    }
  return block ? block->code : origin;
}

/* Unicorn's own cache is emptied with the TLB, which an extender does at every call to DOS. This
 * one asks whether a block is still where it was. */
static inline bool
is_still_mapped (const State *state, uint32_t address)
{
  const uint32_t page = address & ~(uint32_t) IN_PAGE, physical = lookup.pages[line_of (address)];
  const TlbEntry *entry;

  if (!(state->mode & MODE_MAPPED))
    return (page & state->address_mask) == physical;
  entry = tlb_entry (state, usual_mmu_mode (state), address);
  return entry->fetch == page && page + entry->to_host == (uintptr_t) engine.memory + physical;
}

/* Only the main loop can stop, or start an interrupt. */
static inline bool
needs_main_loop (const State *state)
{
  return ((const BeforeState *) state - 1)->exit_request < 0
         || state->stored_flags & engine.awaited_flags;
}

void *
on_find_code (State *state)
{
  const CacheLine wanted = wanted_by (state);
  const uint32_t address = wanted.cs_base + wanted.ip;
  const CacheLine *line = &lookup.cache[line_of (address)];

  if (needs_main_loop (state))
    return way_out (state);
  if (line->ip == wanted.ip && line->cs_base == wanted.cs_base && line->mode == wanted.mode
      && line->code && is_still_mapped (state, address))
    return lookup.way_out + line->code;
  return find_slowly (state);
}
