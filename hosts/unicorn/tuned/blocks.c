/* Making blocks sooner, and going from one to the next without Unicorn's main loop. */
#include "hosts/unicorn/tuned/internals.h"

#include <string.h>

enum
{
  CACHE_BITS = 13,
  FLAGS_OF_A_BLOCK = 0x73100, /* TF, IOPL, RF, VM and AC */
  MODE_UNUSED = 1 << 30,
  OPTION_IS_STALE = 0x40000,
  OPTION_CLUSTER_SHIFT = 24
};

static struct
{
  const Block *cache[1 << CACHE_BITS];
  const Block *newest;
  void *way_out; /* code that returns to the main loop */
  void *spare_register;
} blocks;

Block *translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode,
                  int options) UNICORNS (tb_gen_code);
Block *find_block (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode,
                   uint32_t options) UNICORNS (tb_htable_lookup);
void *find_code (State *state) UNICORNS (helper_lookup_tb_ptr);
void add_exit (Translator *translator, const Block *block, unsigned way) UNICORNS (tcg_gen_exit_tb);
void add_jump (Translator *translator) UNICORNS (tcg_gen_lookup_and_goto_ptr);
void *new_register (Translator *translator, int type, void *base, intptr_t offset, const char *name)
    UNICORNS (tcg_global_mem_new_internal);

Block *on_translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode,
                     int options) AROUND (tb_gen_code);
void *on_find_code (State *state) AROUND (helper_lookup_tb_ptr);
void on_add_exit (Translator *translator, const Block *block, unsigned way)
    AROUND (tcg_gen_exit_tb);
void *on_new_register (Translator *translator, int type, void *base, intptr_t offset,
                       const char *name) AROUND (tcg_global_mem_new_internal);

/* This takes the place of Unicorn's altogether, since its own file calls it too. */
void add_stop_check (Translator *translator) UNICORNS (check_exit_request);

/* ---- Translating ---- */

/* The translator goes over all registers at each load and store. Those of long mode and MPX, which
 * this CPU does not have, are two fifths of them, and can as well be one. */
void *
on_new_register (Translator *translator, int type, void *base, intptr_t offset, const char *name)
{
  const bool is_unused = strncmp (name, "bnd", strlen ("bnd")) == 0
                         || (name[0] == 'r' && name[1] >= '0' && name[1] <= '9');
  void *made = is_unused ? blocks.spare_register : NULL;

  if (!made)
    made = new_register (translator, type, base, offset, name);
  if (is_unused)
    blocks.spare_register = made;
  return made;
}

Block *
on_translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode, int options)
{
  Block *block;

  pace_begin_block (address);
  block = translate (processor, address, cs_base, mode, options);
  code_mark (block);
  /* Blocks follow each other in the buffer, until it is full and Unicorn starts afresh. */
  if (block < blocks.newest)
    memset (blocks.cache, 0, sizeof blocks.cache);
  blocks.newest = block;
  return block;
}

/* Unicorn tests for a stop after every load and store, for the sake of memory hooks, and then
 * resumes at the start of the block. Without that it stops only between blocks, as QEMU does. */
void
add_stop_check (Translator *translator)
{
  engine.translator = translator;
  engine.stop_checks++;
  pace_instrument ();
}

/* A far return, among others, would leave for the main loop, in case an interrupt can now start.
 * on_find_code sees to that. */
void
on_add_exit (Translator *translator, const Block *block, unsigned way)
{
  if (block)
    add_exit (translator, block, way);
  else
    add_jump (translator);
}

/* ---- Finding the next block ---- */

static inline const Block **
cache_slot (uint64_t address)
{
  return &blocks.cache[(address ^ address >> CACHE_BITS) % (1 << CACHE_BITS)];
}

/* Unicorn gives it when it finds no block, and none is made for this mode. */
static __attribute__ ((noinline)) void *
way_out (State *state)
{
  if (!blocks.way_out)
    {
      state->mode ^= MODE_UNUSED;
      blocks.way_out = find_code (state);
      state->mode ^= MODE_UNUSED;
    }
  return blocks.way_out;
}

static __attribute__ ((noinline)) void *
find_slowly (State *state, uint64_t address, uint32_t mode)
{
  const uint32_t options = blocks.newest->options >> OPTION_CLUSTER_SHIFT << OPTION_CLUSTER_SHIFT;
  const Block *block = find_block (engine.processor, address, state->cs.base, mode, options);

  if (!block)
    return way_out (state);
  if (block->pages[1] == NO_PAGE)
    *cache_slot (address) = block;
  return block->code;
}

/* Unicorn's own cache is emptied with the TLB, which an extender does at every call to DOS. This
 * one asks the TLB whether a block is still where it was. */
void *
on_find_code (State *state)
{
  const uint64_t address = state->cs.base + state->ip;
  const uint32_t mode = state->mode | (uint32_t) (state->stored_flags & FLAGS_OF_A_BLOCK);
  const Block *block = *cache_slot (address);
  const TlbEntry *entry = tlb_entry (state, usual_mmu_mode (state), address);
  const uint64_t page = address & ~(uint64_t) IN_PAGE;

  if (engine.has_request)
    return way_out (state);
  if (block && block->address == address && block->cs_base == state->cs.base && block->mode == mode
      && !(block->options & OPTION_IS_STALE) && entry->fetch == page
      && page + entry->to_host == (uintptr_t) engine.memory + block->pages[0])
    return block->code;
  return find_slowly (state, address, mode);
}
