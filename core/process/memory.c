/* Allocates, resizes and frees memory blocks: 48h, 49h, 4Ah and 58h. The chain of MCBs in guest
 * memory is the only list of them. */
#include "core/process/memory.h"

#include <string.h>

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/tables/lists.h"

enum
{
  FIRST_FIT,
  BEST_FIT,
  LAST_FIT,
  FIT_MASK = 0x3F,
  UPPER_ONLY = 0x40,
  UPPER_FIRST = 0x80
};

/* An MCB, and where it is. */
typedef struct
{
  uint16_t segment;
  Mcb mcb;
} Block;

/* The free blocks that would do for an allocation. */
typedef struct
{
  Block first, best, last;
  bool found;
  uint16_t largest;
} Candidates;

static uint32_t
end_of (const Block *block)
{
  return (uint32_t) block->segment + 1 + block->mcb.paragraphs;
}

/* A chain that ran past the top of memory could go round for ever. */
static bool
load (const Dos *dos, uint32_t segment, Block *block)
{
  block->segment = (uint16_t) segment;
  guest_load (&dos->guest, far_at (block->segment, 0), &block->mcb, sizeof block->mcb);
  return segment <= UINT16_MAX && (block->mcb.kind == MCB_MORE || block->mcb.kind == MCB_LAST);
}

static void
store (const Dos *dos, const Block *block)
{
  guest_store (&dos->guest, far_at (block->segment, 0), &block->mcb, offsetof (Mcb, unused));
}

static void
make_block (const Dos *dos, uint16_t segment, uint8_t kind, uint16_t owner, uint32_t end)
{
  const Block block
      = { segment, { .kind = kind, .owner = owner, .paragraphs = (uint16_t) (end - segment - 1) } };

  store (dos, &block);
}

void
memory_install (Dos *dos, uint16_t first, uint16_t upper_paragraphs)
{
  const DosplugHost *host = &dos->host;
  uint16_t end = host->end_segment;

  dos->arena = (Arena){ .first = first };
  if (upper_paragraphs)
    {
      dos->arena.umb_head = --end;
      make_block (dos, end, MCB_MORE, MCB_SYSTEM, host->upper_segment);
      memory_set_name (dos, (uint16_t) (end + 1), "SC");
      make_block (dos, host->upper_segment, MCB_LAST, MCB_FREE,
                  (uint32_t) host->upper_segment + upper_paragraphs);
    }
  make_block (dos, first, MCB_LAST, MCB_FREE, end);
}

/* Free neighbours are joined only when someone wants the room, not when they are freed. */
static bool
absorb_free_blocks (const Dos *dos, Block *block)
{
  Block next;

  while (block->mcb.kind != MCB_LAST)
    {
      if (!load (dos, end_of (block), &next) || end_of (&next) > UINT16_MAX + 1)
        return false;
      if (next.mcb.owner != MCB_FREE)
        break;
      block->mcb.paragraphs = (uint16_t) (end_of (&next) - block->segment - 1);
      block->mcb.kind = next.mcb.kind;
      store (dos, block);
    }
  return true;
}

static void
consider (Candidates *candidates, const Block *block, uint16_t paragraphs)
{
  candidates->largest = MAX (candidates->largest, block->mcb.paragraphs);
  if (block->mcb.paragraphs < paragraphs)
    return;
  if (!candidates->found)
    candidates->first = *block;
  if (!candidates->found || block->mcb.paragraphs < candidates->best.mcb.paragraphs)
    candidates->best = *block;
  candidates->last = *block;
  candidates->found = true;
}

/* The whole chain is walked whatever the strategy, so damage anywhere is noticed. */
static bool
find_candidates (const Dos *dos, uint32_t segment, uint16_t paragraphs, Candidates *candidates)
{
  Block block;

  do
    {
      if (!load (dos, segment, &block))
        return false;
      if (block.mcb.owner == MCB_FREE)
        {
          if (!absorb_free_blocks (dos, &block))
            return false;
          consider (candidates, &block, paragraphs);
        }
      segment = end_of (&block);
    }
  while (block.mcb.kind != MCB_LAST);
  return true;
}

/* Cuts a block after `paragraphs`, and gives the two parts these owners. */
static void
split (const Dos *dos, const Block *block, uint16_t paragraphs, uint16_t low_owner,
       uint16_t high_owner)
{
  const uint32_t middle = (uint32_t) block->segment + 1 + paragraphs;

  make_block (dos, block->segment, MCB_MORE, low_owner, middle);
  make_block (dos, (uint16_t) middle, block->mcb.kind, high_owner, end_of (block));
}

static uint16_t
take_low_end (const Dos *dos, const Block *block, uint16_t paragraphs)
{
  if (paragraphs == block->mcb.paragraphs)
    memory_set_owner (dos, (uint16_t) (block->segment + 1), current_psp (dos));
  else
    split (dos, block, paragraphs, current_psp (dos), MCB_FREE);
  return (uint16_t) (block->segment + 1);
}

static uint16_t
take_high_end (const Dos *dos, const Block *block, uint16_t paragraphs)
{
  if (paragraphs == block->mcb.paragraphs)
    return take_low_end (dos, block, paragraphs);
  split (dos, block, (uint16_t) (block->mcb.paragraphs - paragraphs - 1), MCB_FREE,
         current_psp (dos));
  return (uint16_t) (end_of (block) - paragraphs);
}

uint16_t
memory_preferred_room (const Dos *dos)
{
  Candidates candidates = { 0 };

  if (dos->arena.linked && dos->arena.strategy & UPPER_FIRST)
    find_candidates (dos, dos->arena.umb_head, UINT16_MAX, &candidates);
  return candidates.largest;
}

DosError
memory_allocate (Dos *dos, uint16_t paragraphs, uint16_t *block, uint16_t *largest)
{
  const Arena *arena = &dos->arena;
  const uint8_t area = arena->linked ? arena->strategy & (UPPER_ONLY | UPPER_FIRST) : 0;
  const uint8_t fit
      = has_quirk (dos, QUIRK_UPPER_STRATEGIES) ? arena->strategy & FIT_MASK : arena->strategy;
  Candidates candidates = { 0 };

  if (area && !find_candidates (dos, arena->umb_head, paragraphs, &candidates))
    return DOS_ERROR_ARENA_TRASHED;
  if (!candidates.found && area != UPPER_ONLY
      && !find_candidates (dos, arena->first, paragraphs, &candidates))
    return DOS_ERROR_ARENA_TRASHED;
  if (!candidates.found)
    {
      *largest = candidates.largest;
      return DOS_ERROR_NOT_ENOUGH_MEMORY;
    }
  if (fit >= LAST_FIT)
    *block = take_high_end (dos, &candidates.last, paragraphs);
  else
    *block = take_low_end (dos, fit == BEST_FIT ? &candidates.best : &candidates.first, paragraphs);
  return DOS_OK;
}

bool
memory_allocate_at_top (Dos *dos, uint16_t paragraphs, uint16_t *block)
{
  Candidates candidates = { 0 };

  if (!find_candidates (dos, dos->arena.first, paragraphs, &candidates) || !candidates.found)
    return false;
  *block = take_high_end (dos, &candidates.last, paragraphs);
  return true;
}

/* A block that cannot grow enough is left as large as it can be (recorded: memory.failed_grow). */
DosError
memory_resize (Dos *dos, uint16_t block, uint16_t paragraphs, uint16_t *largest)
{
  Block found;

  if (!load (dos, (uint16_t) (block - 1), &found) || !absorb_free_blocks (dos, &found))
    return DOS_ERROR_ARENA_TRASHED;
  if (paragraphs > found.mcb.paragraphs)
    {
      *largest = found.mcb.paragraphs;
      return DOS_ERROR_NOT_ENOUGH_MEMORY;
    }
  take_low_end (dos, &found, paragraphs);
  return DOS_OK;
}

void
memory_set_owner (const Dos *dos, uint16_t block, uint16_t psp)
{
  guest_set_word (&dos->guest, far_at ((uint16_t) (block - 1), offsetof (Mcb, owner)), psp);
}

void
memory_set_name (const Dos *dos, uint16_t block, const char *name)
{
  Mcb mcb = { 0 };

  memcpy (mcb.name, name, MIN (strcspn (name, "."), sizeof mcb.name));
  guest_store (&dos->guest, far_at ((uint16_t) (block - 1), offsetof (Mcb, name)), mcb.name,
               sizeof mcb.name);
}

DosError
memory_free (const Dos *dos, uint16_t block)
{
  Block found;

  if (!load (dos, (uint16_t) (block - 1), &found))
    return DOS_ERROR_INVALID_BLOCK;
  memory_set_owner (dos, block, MCB_FREE);
  return DOS_OK;
}

static void
free_owned_from (const Dos *dos, uint32_t segment, uint16_t psp)
{
  Block block = { .mcb.kind = MCB_MORE };

  for (; block.mcb.kind != MCB_LAST && load (dos, segment, &block); segment = end_of (&block))
    if (block.mcb.owner == psp)
      memory_set_owner (dos, (uint16_t) (block.segment + 1), MCB_FREE);
}

void
memory_free_owned (const Dos *dos, uint16_t psp)
{
  free_owned_from (dos, dos->arena.first, psp);
  if (dos->arena.umb_head && !dos->arena.linked)
    free_owned_from (dos, dos->arena.umb_head, psp);
}

void
memory_visit_psps (const Dos *dos, void (*visit) (const Dos *, uint16_t psp, void *context),
                   void *context)
{
  Block block;

  for (uint32_t segment = dos->arena.first; load (dos, segment, &block);)
    {
      if (block.mcb.owner == segment + 1)
        visit (dos, block.mcb.owner, context);
      if (block.mcb.kind == MCB_LAST && segment >= dos->arena.umb_head)
        return;
      segment = block.mcb.kind == MCB_LAST ? dos->arena.umb_head : end_of (&block);
    }
}

DosError
dos_allocate_memory (Dos *dos, Registers *r)
{
  return memory_allocate (dos, r->bx, &r->ax, &r->bx);
}

DosError
dos_free_memory (Dos *dos, Registers *r)
{
  return memory_free (dos, r->es);
}

DosError
dos_resize_memory (Dos *dos, Registers *r)
{
  r->ax = r->es;
  return memory_resize (dos, r->es, r->bx, &r->bx);
}

DosError
dos_refuse_allocation_control (Dos *dos, Registers *r)
{
  dos->locus = LOCUS_MEMORY;
  return dos_refuse (dos, r);
}

DosError
dos_get_strategy (Dos *dos, Registers *r)
{
  r->ax = dos->arena.strategy;
  return DOS_OK;
}

DosError
dos_set_strategy (Dos *dos, Registers *r)
{
  dos->locus = LOCUS_MEMORY;
  if (has_quirk (dos, QUIRK_UPPER_STRATEGIES) && (r->bl & FIT_MASK) > LAST_FIT)
    return DOS_ERROR_INVALID_FUNCTION;
  dos->arena.strategy = r->bl;
  return DOS_OK;
}

DosError
dos_get_upper_link (Dos *dos, Registers *r)
{
  r->al = dos->arena.linked;
  return DOS_OK;
}

/* The link is the kind of the last block before `umb_head`. */
DosError
dos_set_upper_link (Dos *dos, Registers *r)
{
  Arena *arena = &dos->arena;
  Block block = { 0 };

  dos->locus = LOCUS_MEMORY;
  if (!arena->umb_head || r->bx > 1)
    return DOS_ERROR_INVALID_FUNCTION;
  for (uint32_t segment = arena->first; segment != arena->umb_head; segment = end_of (&block))
    if (!load (dos, segment, &block))
      return DOS_ERROR_ARENA_TRASHED;
  arena->linked = r->bx;
  block.mcb.kind = arena->linked ? MCB_MORE : MCB_LAST;
  store (dos, &block);
  tables_update (dos);
  return DOS_OK;
}

/* DOS is never in the high memory area, so it has none of it to give: XMS may give all of it. */
DosError
dos_query_high_memory (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->bx = 0;
  r->es = r->di = UINT16_MAX;
  return DOS_OK;
}

DosError
dos_allocate_high_memory (Dos *dos, Registers *r)
{
  return dos_query_high_memory (dos, r);
}
