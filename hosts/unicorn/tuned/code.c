/* Tracks which bytes of memory have been translated, so that only a store to one of those is slow.
 *
 * Unicorn took QEMU's tracking of pages that hold code out. Each store would leave the translated
 * code, allocate a set of page locks, walk the page's blocks and free the set. Here a store to a
 * page without code stays inline, and one to data beside code is a short call. DOS programs mix
 * the two all the time. */
#include "hosts/unicorn/tuned/internals.h"

#include <string.h>

enum
{
  PAGES = ENGINE_MAX_MEMORY / ENGINE_PAGE + 1,
  MANY_STORES = 100000
};

/* Both may say yes where code has been dropped, but never no where there is some. */
static bool page_has_code[PAGES];
static uint8_t byte_has_code[(size_t) PAGES * ENGINE_PAGE / 8 + 1]; /* a bit each */

static uint32_t pages_in_use; /* No later page has had code. */
static uint32_t stores_beside_code[PAGES];
static uint8_t times_dropped[PAGES];

void watch_stores (Processor *processor, uintptr_t host_address, uint64_t count)
    UNICORNS (tlb_reset_dirty);
void drop_blocks (uc_engine *uc, uint64_t start, uint64_t end) UNICORNS (tb_invalidate_phys_range);

void on_last_block_dropped (uc_engine *uc, uint64_t physical) AROUND (tlb_unprotect_code);

/* These two take the place of Unicorn's altogether, since their own file calls them too. */
void *lock_pages (uc_engine *uc, uint64_t start, uint64_t end) UNICORNS (page_collection_lock);
void unlock_pages (void *locks) UNICORNS (page_collection_unlock);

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
    watch_stores (engine.processor, (uintptr_t) engine.memory + page, ENGINE_PAGE);
  page_has_code[page >> PAGE_BITS] = true;
  if (page >> PAGE_BITS >= pages_in_use)
    pages_in_use = (uint32_t) (page >> PAGE_BITS) + 1;
}

void
code_mark (const Block *block)
{
  const uint32_t offset = block->address & IN_PAGE, room = ENGINE_PAGE - offset;

  mark (block->pages[0], offset, block->size < room ? block->size : room);
  if (block->size > room)
    mark (block->pages[1], 0, block->size - room);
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

/* Code that has run once, such as an unpacker's in what is now the stack, would slow the stores to
 * its page for ever. If it is still in use, it is translated again, and dropped ever more rarely.
 */
void
code_drop_if_in_the_way (void)
{
  for (uint32_t page = 0; page < pages_in_use; page++)
    if (stores_beside_code[page] >> times_dropped[page] > MANY_STORES)
      {
        stores_beside_code[page] = 0;
        times_dropped[page]++;
        engine_drop_code (page * ENGINE_PAGE, ENGINE_PAGE);
      }
}

/* ---- Stores ---- */

typedef enum
{
  STORE_DONE,
  STORE_NOT_READY, /* The TLB lacks the page, or the store crosses into the next. */
  STORE_ON_CODE
} Outcome;

/* The bits of `byte_has_code` around some bytes of memory, and those that are for the bytes. */
typedef struct
{
  uint8_t *home;
  uint16_t bits, mask;
} Marks;

static inline Marks
marks_of (const uint8_t *bytes, unsigned size)
{
  const size_t physical = (size_t) (bytes - engine.memory);
  Marks marks
      = { byte_has_code + physical / 8, 0, (uint16_t) (((1U << size) - 1) << physical % 8) };

  memcpy (&marks.bits, marks.home, sizeof marks.bits);
  return marks;
}

/* Makes a store to a watched page, unless that needs Unicorn. */
static inline Outcome
try_store (TlbEntry *entry, uint64_t address, uint64_t value, unsigned size)
{
  uint8_t *bytes = (uint8_t *) (address + entry->to_host);
  Marks marks;

  if (entry->write != (last_page_of (address, size) | TLB_WATCHED))
    return STORE_NOT_READY;
  marks = marks_of (bytes, size);
  if (marks.bits & marks.mask) /* Programs often patch an operand with what it holds already. */
    return memcmp (bytes, &value, size) == 0 ? STORE_DONE : STORE_ON_CODE;
  if (!code_is_in_page ((uint32_t) (bytes - engine.memory)))
    entry->write &= ~(uint64_t) TLB_WATCHED;
  stores_beside_code[(size_t) (bytes - engine.memory) >> PAGE_BITS]++;
  memcpy (bytes, &value, size);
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

/* Unicorn's helpers for far calls and interrupts store with these, which have no fast path. */
#define HELPERS_STORE(name, Type)                                                                  \
  void name (State *state, uint64_t address, uint32_t value, int mmu_mode, uintptr_t caller)       \
      UNICORNS (name);                                                                             \
  void on_##name (State *state, uint64_t address, uint32_t value, int mmu_mode, uintptr_t caller)  \
      AROUND (name);                                                                               \
  void on_##name (State *state, uint64_t address, uint32_t value, int mmu_mode, uintptr_t caller)  \
  {                                                                                                \
    TlbEntry *entry = tlb_entry (state, (unsigned) mmu_mode, address);                             \
                                                                                                   \
    if (entry->write == last_page_of (address, sizeof (Type)))                                     \
      memcpy ((void *) (address + entry->to_host), &value, sizeof (Type));                         \
    else if (try_store (entry, address, value, sizeof (Type)) != STORE_DONE)                       \
      name (state, address, value, mmu_mode, caller);                                              \
  }

HELPERS_STORE (cpu_stw_mmuidx_ra, uint16_t)
HELPERS_STORE (cpu_stl_mmuidx_ra, uint32_t)
