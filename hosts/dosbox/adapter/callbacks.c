/* Finds and edits DOSBox's callback table. It is the array whose entry for INT 21h is a function
 * that is on the stack now. */
#include "hosts/dosbox/adapter/callbacks.h"

#include <link.h>
#include <string.h>
#include <unwind.h>

enum
{
  CALLBACK_COUNT = 128,
  SEARCH_STRIDE = CALLBACK_COUNT / 4, /* some entries may be null */
  DEPTH_MAX = 32,
  OPCODE_STI = 0xFB
};

typedef struct
{
  unsigned index;                 /* of the callback for INT 21h */
  uintptr_t functions[DEPTH_MAX]; /* the starts of those on the stack, innermost first */
  unsigned depth;                 /* those further out than the best match are dropped */
  uintptr_t *table;
  gboolean is_unique;
} Search;

static const uint8_t callback_opcode[] = { 0xFE, 0x38 };

static Callback *table;

/* The number in the handler that a vector leads to, or 0. The BIOS's ROM is in the same array. */
static unsigned
number_of_vector (uint8_t vector)
{
  const uint8_t *code;
  FarPointer handler;
  uint16_t index;

  memcpy (&handler, emulated_pc.ram + vector * sizeof handler, sizeof handler);
  if (linear (handler.segment, handler.offset) + 1 + CALLBACK_CODE_SIZE > MEGABYTE)
    return 0;
  code = emulated_pc.ram + linear (handler.segment, handler.offset);
  code += *code == OPCODE_STI;
  memcpy (&index, code + sizeof callback_opcode, sizeof index);
  return memcmp (code, callback_opcode, sizeof callback_opcode) == 0 && index < CALLBACK_DOORBELL
             ? index
             : 0;
}

static _Unwind_Reason_Code
note_frame (struct _Unwind_Context *frame, void *data)
{
  Search *search = data;

  search->functions[search->depth] = _Unwind_GetRegionStart (frame);
  search->depth += search->functions[search->depth] != 0;
  return search->depth < DEPTH_MAX ? _URC_NO_REASON : _URC_END_OF_STACK;
}

/* The innermost function wins, for the shell's own callback is on the stack too. */
static void
consider (Search *search, uintptr_t *entries)
{
  uintptr_t filler = entries[CALLBACK_INT21], handler = entries[search->index];

  if (!filler || entries[CALLBACK_DOORBELL] != filler || entries[CALLBACK_TRAP] != filler
      || handler == filler || entries == search->table)
    return;
  for (unsigned i = 0; i < search->depth; i++)
    if (handler == search->functions[i])
      {
        search->is_unique = !search->table || i + 1 < search->depth;
        search->table = entries;
        search->depth = i + 1;
      }
}

/* Most of a DOSBox's variables are its page table, so only what lies around a pointer into the
 * program's code is looked at closely. */
static void
search_variables (Search *search, uintptr_t *variables, size_t count, uintptr_t code, size_t size)
{
  size_t next = 0;

  for (size_t at = 0; at < count; at += SEARCH_STRIDE)
    if (variables[at] - code < size)
      for (next = MAX (next, at - MIN (at, CALLBACK_COUNT));
           next <= at && next + CALLBACK_COUNT <= count; next++)
        consider (search, variables + next);
}

static gboolean
is_running (const Search *search, uintptr_t code, size_t size)
{
  for (unsigned i = 0; i < search->depth; i++)
    if (search->functions[i] - code < size)
      return TRUE;
  return FALSE;
}

static gboolean
is_segment (const ElfW (Phdr) * part, unsigned flag)
{
  return part->p_type == PT_LOAD && (part->p_flags & flag);
}

/* The emulator may be a library, as DOSBox Pure is; our own adapter is not searched. */
static int
search_object (struct dl_phdr_info *object, size_t size G_GNUC_UNUSED, void *data)
{
  const ElfW (Phdr) *end = object->dlpi_phdr + object->dlpi_phnum, *code = NULL;

  for (const ElfW (Phdr) *part = object->dlpi_phdr; part < end; part++)
    if (is_segment (part, PF_X)
        && (uintptr_t) note_frame - (object->dlpi_addr + part->p_vaddr) >= part->p_memsz
        && is_running (data, object->dlpi_addr + part->p_vaddr, part->p_memsz))
      code = part;
  for (const ElfW (Phdr) *part = object->dlpi_phdr; code && part < end; part++)
    if (is_segment (part, PF_W))
      search_variables (
          data, (uintptr_t *) ((object->dlpi_addr + part->p_vaddr) & -sizeof (uintptr_t)),
          part->p_memsz / sizeof (uintptr_t), object->dlpi_addr + code->p_vaddr, code->p_memsz);
  return 0;
}

gboolean
callbacks_find (void)
{
  Search search = { .index = number_of_vector (VECTOR_DOS) };

  if (table || !search.index)
    return table != NULL;
  _Unwind_Backtrace (note_frame, &search);
  dl_iterate_phdr (search_object, &search);
  table = search.is_unique ? (Callback *) search.table : NULL;
  return table != NULL;
}

uintptr_t
callbacks_ignore (void)
{
  return 0;
}

void
callbacks_set (CallbackNumber number, Callback callback)
{
  table[number] = callback;
}

void
callbacks_make_code (CallbackNumber number, uint8_t code[CALLBACK_CODE_SIZE])
{
  uint16_t index = (uint16_t) number;

  memcpy (code, callback_opcode, sizeof callback_opcode);
  memcpy (code + sizeof callback_opcode, &index, sizeof index);
}

Callback *
callbacks_of_vector (uint8_t vector)
{
  unsigned index = number_of_vector (vector);

  return index ? &table[index] : NULL;
}
