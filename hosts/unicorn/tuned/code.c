/* Which bytes of memory have been translated, so that only a store to one of those is slow.
 *
 * Unicorn took QEMU's tracking of pages that hold code out. Each store would leave the translated
 * code, allocate a set of page locks, walk the page's blocks and free the set. Here a store to a
 * page without code stays inline, and one to data beside code is a short call. DOS programs mix
 * the two all the time. */
#include "hosts/unicorn/tuned/internals.h"

#include <string.h>

enum
{
  PAGES = ENGINE_MAX_MEMORY / ENGINE_PAGE + 1
};

/* Both may say yes where code has been dropped, but never no where there is some. */
static bool page_has_code[PAGES];
static uint8_t byte_has_code[(size_t) PAGES * ENGINE_PAGE / 8 + 1]; /* a bit each */

Block *translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode,
                  int options) UNICORNS (tb_gen_code);
void watch_stores (Processor *processor, uintptr_t host_address, uint64_t count)
    UNICORNS (tlb_reset_dirty);
void drop_blocks (uc_engine *uc, uint64_t start, uint64_t end) UNICORNS (tb_invalidate_phys_range);

Block *on_translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode,
                     int options) AROUND (tb_gen_code);
void on_last_block_dropped (uc_engine *uc, uint64_t physical) AROUND (tlb_unprotect_code);

/* These three take the place of Unicorn's altogether, since their own files call them too. */
void *lock_pages (uc_engine *uc, uint64_t start, uint64_t end) UNICORNS (page_collection_lock);
void unlock_pages (void *locks) UNICORNS (page_collection_unlock);
void add_stop_check (Translator *translator) UNICORNS (check_exit_request);

/* ---- Translating and dropping ---- */

bool
code_is_in_page (uint32_t physical)
{
  return page_has_code[physical >> PAGE_BITS];
}

static void
mark (uint64_t page, uint32_t offset, uint32_t count)
{
  if (page == NO_PAGE)
    return;
  for (uint64_t at = page + offset; at < page + offset + count; at++)
    byte_has_code[at / 8] |= (uint8_t) (1U << at % 8);
  if (!page_has_code[page >> PAGE_BITS])
    watch_stores (engine.processor, (uintptr_t) engine.board->memory + page, ENGINE_PAGE);
  page_has_code[page >> PAGE_BITS] = true;
}

Block *
on_translate (Processor *processor, uint64_t address, uint64_t cs_base, uint32_t mode, int options)
{
  const uint32_t offset = address & IN_PAGE, room = ENGINE_PAGE - offset;
  Block *block;

  pace_begin_block (address);
  block = translate (processor, address, cs_base, mode, options);
  mark (block->pages[0], offset, block->size < room ? block->size : room);
  if (block->size > room)
    mark (block->pages[1], 0, block->size - room);
  return block;
}

void
on_last_block_dropped (uc_engine *uc UNUSED, uint64_t physical)
{
  const uint64_t page = physical >> PAGE_BITS;

  if (page_has_code[page])
    memset (byte_has_code + page * ENGINE_PAGE / 8, 0, ENGINE_PAGE / 8);
  page_has_code[page] = false;
}

/* Whether these bytes, which lie in one page, may be code. */
static bool
has_code (uint32_t start, uint32_t end)
{
  uint8_t bits = 0;

  if (!code_is_in_page (start))
    return false;
  if (end - start == 1)
    return byte_has_code[start / 8] >> start % 8 & 1;
  for (uint32_t at = start / 8; at <= (end - 1) / 8; at++)
    bits |= byte_has_code[at];
  return bits;
}

void
engine_drop_code (uint32_t address, uint32_t count)
{
  for (uint32_t end = address + count, next; address < end; address = next)
    {
      next = (address | IN_PAGE) < end ? (address | IN_PAGE) + 1 : end;
      if (has_code (address, next))
        drop_blocks (engine.uc, address, next);
    }
}

/* The locks are for QEMU's threads. Unicorn has none, and never looks into the set. */
void *
lock_pages (uc_engine *uc UNUSED, uint64_t start UNUSED, uint64_t end UNUSED)
{
  return NULL;
}

void
unlock_pages (void *locks UNUSED)
{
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

/* ---- Stores ---- */

typedef enum
{
  STORE_DONE,
  STORE_NOT_READY, /* The TLB lacks the page, or the store crosses into the next. */
  STORE_ON_CODE
} Outcome;

/* The bits of `byte_has_code` around a place in memory, and those that are for the place. */
typedef struct
{
  uint8_t *home;
  uint16_t bits, mask;
} Marks;

static inline Marks
marks_of (const uint8_t *place, unsigned size)
{
  const size_t physical = (size_t) (place - engine.board->memory);
  Marks marks
      = { byte_has_code + physical / 8, 0, (uint16_t) (((1U << size) - 1) << physical % 8) };

  memcpy (&marks.bits, marks.home, sizeof marks.bits);
  return marks;
}

/* Makes a store to a watched page, unless that needs Unicorn. */
static inline Outcome
try_store (TlbEntry *entry, uint64_t address, uint64_t value, unsigned size)
{
  uint8_t *place = (uint8_t *) (address + entry->to_host);
  Marks marks;

  if (entry->write != (((address + size - 1) & ~(uint64_t) IN_PAGE) | TLB_WATCHED))
    return STORE_NOT_READY;
  marks = marks_of (place, size);
  if (marks.bits & marks.mask) /* Programs often patch an operand with what it holds already. */
    return memcmp (place, &value, size) == 0 ? STORE_DONE : STORE_ON_CODE;
  if (!code_is_in_page ((uint32_t) (place - engine.board->memory)))
    entry->write &= ~(uint64_t) TLB_WATCHED;
  memcpy (place, &value, size);
  return STORE_DONE;
}

/* After Unicorn has dropped the blocks there. */
static void
unmark (const TlbEntry *entry, uint64_t address, unsigned size)
{
  Marks marks = marks_of ((const uint8_t *) (address + entry->to_host), size);

  marks.bits &= (uint16_t) ~marks.mask;
  memcpy (marks.home, &marks.bits, sizeof marks.bits);
}

#define STORE(name, Type)                                                                          \
  void name (State *state, uint64_t address, Type value, uint32_t access, uintptr_t caller)        \
      UNICORNS (name);                                                                             \
  void on_##name (State *state, uint64_t address, Type value, uint32_t access, uintptr_t caller)   \
      AROUND (name);                                                                               \
  void on_##name (State *state, uint64_t address, Type value, uint32_t access, uintptr_t caller)   \
  {                                                                                                \
    TlbEntry *entry = tlb_entry (state, access & MMU_MODE_MASK, address);                          \
    const Outcome outcome = try_store (entry, address, value, sizeof value);                       \
    const TlbEntry before = *entry;                                                                \
                                                                                                   \
    if (outcome != STORE_DONE)                                                                     \
      name (state, address, value, access, caller);                                                \
    if (outcome == STORE_ON_CODE)                                                                  \
      unmark (&before, address, sizeof value);                                                     \
  }

STORE (helper_ret_stb_mmu, uint8_t)
STORE (helper_le_stw_mmu, uint16_t)
STORE (helper_le_stl_mmu, uint32_t)
STORE (helper_le_stq_mmu, uint64_t)
