/* Replaces six functions inside Unicorn 2.0.1. The module holds its own copy of exactly that
 * release (see extract-x86), so nothing here can meet another at run time.
 *
 * Unicorn took QEMU's tracking of pages that hold code out, and treats every page as if it did. So
 * each guest store leaves the translated code, allocates a set of page locks, walks the page's
 * blocks and frees the set. This file puts the tracking back: a store to a page without code stays
 * inline.
 *
 * These functions get no context of ours, hence the globals; a process has one CPU. */
#include "hosts/bare/machine.h"
#include "hosts/unicorn/tuning.h"

enum
{
  PAGE_BITS = 12,
  PAGES = MACHINE_MEMORY >> PAGE_BITS
};

/* Guest memory is Unicorn's first mapping, so its RAM addresses are the guest's own. */
static bool holds_code[PAGES];
static void *processor;

/* Unicorn's. */
void tlb_set_dirty_x86_64 (void *cpu, uint64_t address);
void tlb_flush_page_x86_64 (void *cpu, uint64_t address);
void tlb_set_page_with_attrs_x86_64 (void *cpu, uint64_t address, uint64_t physical,
                                     uint32_t attributes, int protection, int mmu_index,
                                     uint64_t size);

/* Ours, in place of Unicorn's. */
void tlb_set_page (void *cpu, uint64_t address, uint64_t physical, uint32_t attributes,
                   int protection, int mmu_index,
                   uint64_t size) __asm__("__wrap_tlb_set_page_with_attrs_x86_64");
void tlb_protect_code_x86_64 (void *uc, uint64_t address);
void tlb_unprotect_code_x86_64 (void *uc, uint64_t address);
void *page_collection_lock_x86_64 (void *uc, uint64_t start, uint64_t end);
void page_collection_unlock_x86_64 (void *locks);
void check_exit_request_x86_64 (void *translator);

/* A page enters the TLB. */
void
tlb_set_page (void *cpu, uint64_t address, uint64_t physical, uint32_t attributes, int protection,
              int mmu_index, uint64_t size)
{
  processor = cpu;
  tlb_set_page_with_attrs_x86_64 (cpu, address, physical, attributes, protection, mmu_index, size);
  if (address < MACHINE_MEMORY && !holds_code[address >> PAGE_BITS])
    tlb_set_dirty_x86_64 (cpu, address);
}

/* A page gets its first block. */
void
tlb_protect_code_x86_64 (void *uc G_GNUC_UNUSED, uint64_t address)
{
  holds_code[(address >> PAGE_BITS) % PAGES] = true;
  tlb_flush_page_x86_64 (processor, address);
}

/* A page has lost its last block. */
void
tlb_unprotect_code_x86_64 (void *uc G_GNUC_UNUSED, uint64_t address)
{
  holds_code[(address >> PAGE_BITS) % PAGES] = false;
  tlb_set_dirty_x86_64 (processor, address);
}

/* The locks are for QEMU's threads. Unicorn has none, and never looks into the set. */
void *
page_collection_lock_x86_64 (void *uc G_GNUC_UNUSED, uint64_t start G_GNUC_UNUSED,
                             uint64_t end G_GNUC_UNUSED)
{
  return NULL;
}

void
page_collection_unlock_x86_64 (void *locks G_GNUC_UNUSED)
{
}

/* Unicorn tests for a stop after every load and store, for the sake of memory hooks, and then
 * resumes at the start of the block. Without that it stops only between blocks, as QEMU does. */
void
check_exit_request_x86_64 (void *translator G_GNUC_UNUSED)
{
}

bool
tuning_can_stop_at_any_time (void)
{
  return true;
}

bool
tuning_may_hold_code (uint32_t address, uint32_t count)
{
  for (uint32_t page = address >> PAGE_BITS; page <= (address + count - 1) >> PAGE_BITS; page++)
    if (holds_code[page % PAGES])
      return true;
  return false;
}
