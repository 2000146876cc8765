/* The arena: a chain of memory control blocks in guest memory. */
#ifndef CORE_PROCESS_MEMORY_H
#define CORE_PROCESS_MEMORY_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"

typedef struct
{
  uint16_t first;    /* the segment of the first MCB */
  uint16_t umb_head; /* of the one that spans the gap to upper memory; 0 if there is none */
  uint8_t strategy;
  bool linked; /* the chain goes on into upper memory */
} Arena;

static inline uint16_t
paragraphs_for (uint32_t bytes)
{
  return (uint16_t) ((bytes + PARAGRAPH - 1) / PARAGRAPH);
}

/* `upper_paragraphs` is how much of the host's upper memory is the arena's. */
void memory_install (Dos *dos, uint16_t first, uint16_t upper_paragraphs);

/* The largest free block of upper memory, if the strategy puts that first; otherwise 0. */
uint16_t memory_preferred_room (const Dos *dos);

/* A block is named by its own segment, which follows its MCB. `largest` is set on
 * NOT_ENOUGH_MEMORY. A new or resized block belongs to the current process. */
DosError memory_allocate (Dos *dos, uint16_t paragraphs, uint16_t *block, uint16_t *largest);
/* Whatever the strategy is. */
bool memory_allocate_at_top (Dos *dos, uint16_t paragraphs, uint16_t *block);
DosError memory_resize (Dos *dos, uint16_t block, uint16_t paragraphs, uint16_t *largest);
DosError memory_free (const Dos *dos, uint16_t block);
void memory_free_owned (const Dos *dos, uint16_t psp);
/* Calls `visit` for each block that owns itself, as a PSP does. */
void memory_visit_psps (const Dos *dos, void (*visit) (const Dos *, uint16_t psp, void *context),
                        void *context);
void memory_set_owner (const Dos *dos, uint16_t block, uint16_t psp);
/* The name ends at a dot, or after eight characters. */
void memory_set_name (const Dos *dos, uint16_t block, const char *name);

#endif
