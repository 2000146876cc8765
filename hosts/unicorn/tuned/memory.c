/* Maps linear addresses to memory: paging, the A20 gate, and which accesses stay in the translated
 * code. */
#include "hosts/unicorn/tuned/internals.h"

#include <string.h>

enum
{
  TABLE_BITS = 10,
  LARGE_PAGE = 1 << (PAGE_BITS + TABLE_BITS),
  ENTRY_IS_LARGE = 0x80,
  CR4_LARGE_PAGES = 0x10,
  CR0_PAGING_BIT = 31
};

void flush_tlb (Processor *processor) UNICORNS (tlb_flush);
void enter_page (Processor *processor, uint64_t linear, uint64_t physical, uint32_t attributes,
                 int rights, int mmu_mode, uint64_t size) UNICORNS (tlb_set_page_with_attrs);

void on_flush_tlb (Processor *processor) AROUND (tlb_flush);
void on_enter_page (Processor *processor, uint64_t linear, uint64_t physical, uint32_t attributes,
                    int rights, int mmu_mode, uint64_t size) AROUND (tlb_set_page_with_attrs);

/* This is Unicorn's only mapping, so its offsets into RAM are the guest's physical addresses.
 * Where there is no memory, a PC reads FFh and ignores writes. The spare page stands for that. */
uc_err
memory_attach (void)
{
  memset (engine.memory + engine.bus->memory_size, UINT8_MAX, ENGINE_PAGE);
  return uc_mem_map_ptr (engine.uc, 0, engine.bus->memory_size + ENGINE_PAGE, UC_PROT_ALL,
                         engine.bus->memory);
}

void
engine_set_a20 (bool open)
{
  const uint32_t mask = open ? UINT32_MAX : ~(uint32_t) A20;

  if (engine.processor && engine.state->address_mask != mask)
    flush_tlb (engine.processor);
  engine.state->address_mask = mask;
  memory_update_mode (engine.state);
}

/* Unicorn asks for it at each change of mode too, but without paging the TLB never goes stale. */
void
on_flush_tlb (Processor *processor)
{
  if (!engine.processor || engine.state->mode & MODE_MAPPED)
    flush_tlb (processor);
}

/* Blocks are translated for one mode, so those that take addresses as they are never run mapped. */
void
memory_update_mode (State *state)
{
  const bool is_mapped = state->cr[0] >> CR0_PAGING_BIT
                         || (state->cr[0] & CR0_PROTECTED && !(state->address_mask & A20));

  if (is_mapped && !(state->mode & MODE_MAPPED))
    flush_tlb (engine.processor);
  state->mode = is_mapped ? state->mode | MODE_MAPPED : state->mode & ~(uint32_t) MODE_MAPPED;
}

#if UNICORN_HAS_PAGING

static uint32_t
physical_page (uint32_t linear UNUSED, uint32_t unicorns_answer)
{
  return unicorns_answer;
}

#else

void *find_mapping (uc_engine *uc, uint64_t address) __asm__("memory_mapping");
void *on_find_mapping (uc_engine *uc, uint64_t address) __asm__("__wrap_memory_mapping");

/* Before the TLB has its say, Unicorn looks the linear address up among its mappings. */
void *
on_find_mapping (uc_engine *uc, uint64_t address UNUSED)
{
  return find_mapping (uc, 0);
}

static uint32_t
table_entry (uint32_t table, uint32_t index)
{
  const uint32_t address = (table & ~(uint32_t) IN_PAGE) + index % (1 << TABLE_BITS) * 4;
  uint32_t entry = 0;

  if (address < engine.bus->memory_size)
    memcpy (&entry, engine.bus->memory + address, sizeof entry);
  return entry;
}

/* Unicorn has checked the rights and marked the entries as used. */
static uint32_t
physical_page (uint32_t linear, uint32_t unicorns_answer UNUSED)
{
  const State *state = engine.state;
  uint32_t entry;

  if (!(state->cr[0] >> CR0_PAGING_BIT))
    return linear;
  entry = table_entry ((uint32_t) state->cr[3], linear / LARGE_PAGE);
  if (entry & ENTRY_IS_LARGE && state->cr[4] & CR4_LARGE_PAGES)
    return entry - entry % LARGE_PAGE + linear % LARGE_PAGE;
  return table_entry (entry, linear >> PAGE_BITS) & ~(uint32_t) IN_PAGE;
}

#endif

/* Unicorn watches the stores to every page, as if all held code; we leave that only where one does.
 * Loads are watched in the page that has the BIOS's tick count (see pace.c). */
void
on_enter_page (Processor *processor, uint64_t linear, uint64_t physical, uint32_t attributes,
               int rights, int mmu_mode, uint64_t size)
{
  uint32_t page = physical_page ((uint32_t) linear, (uint32_t) physical)
                  & (uint32_t) engine.state->address_mask;
  const bool is_empty = page >= engine.bus->memory_size;
  TlbEntry *entry;

  page = is_empty ? engine.bus->memory_size : page;
  enter_page (processor, linear, page, attributes, rights, mmu_mode, size);
  entry = tlb_entry (engine.state, (unsigned) mmu_mode, linear);
  if (is_empty)
    entry->write |= TLB_DISCARDS;
  else if (entry->write != UINT64_MAX && !code_is_in_page (page))
    entry->write &= ~(uint64_t) TLB_WATCHED;
  if (page == 0)
    entry->read |= TLB_WATCHED;
}

/* ---- Loads by Unicorn's helpers and by its translator, which have no fast path of their own ----
 */

static inline bool
try_load (uint64_t page, const TlbEntry *entry, uint64_t address, unsigned size, uint32_t *value)
{
  if (page != last_page_of (address, size))
    return false;
  memcpy (value, (const void *) (address + entry->to_host), size);
  return true;
}

#define HELPERS_LOAD(name, Type)                                                                   \
  uint32_t name (State *state, uint64_t address, int mmu_mode, uintptr_t caller) UNICORNS (name);  \
  uint32_t on_##name (State *state, uint64_t address, int mmu_mode, uintptr_t caller)              \
      AROUND (name);                                                                               \
  uint32_t on_##name (State *state, uint64_t address, int mmu_mode, uintptr_t caller)              \
  {                                                                                                \
    const TlbEntry *entry = tlb_entry (state, (unsigned) mmu_mode, address);                       \
    uint32_t value = 0;                                                                            \
                                                                                                   \
    return try_load (entry->read, entry, address, sizeof (Type), &value)                           \
               ? value                                                                             \
               : name (state, address, mmu_mode, caller);                                          \
  }

#define FETCH(name, Type)                                                                          \
  uint32_t name (State *state, uint64_t address) UNICORNS (name);                                  \
  uint32_t on_##name (State *state, uint64_t address) AROUND (name);                               \
  uint32_t on_##name (State *state, uint64_t address)                                              \
  {                                                                                                \
    const TlbEntry *entry = tlb_entry (state, usual_mmu_mode (state), address);                    \
    uint32_t value = 0;                                                                            \
                                                                                                   \
    return try_load (entry->fetch, entry, address, sizeof (Type), &value) ? value                  \
                                                                          : name (state, address); \
  }

HELPERS_LOAD (cpu_lduw_mmuidx_ra, uint16_t)
HELPERS_LOAD (cpu_ldl_mmuidx_ra, uint32_t)
FETCH (cpu_ldub_code, uint8_t)
FETCH (cpu_lduw_code, uint16_t)
FETCH (cpu_ldl_code, uint32_t)
