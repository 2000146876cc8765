/* Finds DOSBox's callback table, page table and registers among its variables, and uses them.
 *
 * No offset is fixed, so any build of 0.74 will do. Each must be found exactly once, and nothing is
 * changed that a wrong guess could harm until the self-test has passed. */
#include "hosts/dosbox/internals.h"

#include "hosts/dosbox/command.h"

#include <link.h>
#include <string.h>
#include <sys/mman.h>

enum
{
  PAGE_SHIFT = 12,
  PAGE_SIZE = 1 << PAGE_SHIFT,
  PAGES = 1 << 20,

  CALLBACKS = 128,
  CALLBACK_ILLEGAL = 0, /* what free entries hold too */
  CALLBACK_STOP = 1,    /* also at 2 */
  CALLBACK_DEFAULT = 3, /* does nothing; also at 4. The self-test borrows it. */
  CALLBACK_OURS = CALLBACKS - 2,
  CALLBACKS_DISTINCT = 16, /* at least; a table of I/O handlers has few */

  OPCODE_RETF = 0xCB,
  OPCODE_STI = 0xFB
};

typedef struct PageHandler PageHandler;

/* The start of a C++ class's table of virtual functions. */
typedef struct
{
  void *destructors[2];
  uintptr_t (*read_byte) (PageHandler *self, uint32_t address);
  void *wider_reads[2];
  void (*write_byte) (PageHandler *self, uint32_t address, uintptr_t value);
} PageHandlerClass;

struct PageHandler
{
  const PageHandlerClass *class;
};

/* A page's base, if it has one, plus a linear address is where the byte is. Otherwise its handler
 * does the work: for devices, for translated code, and for a page's first use. */
typedef struct
{
  uint8_t *read_bases[PAGES], *write_bases[PAGES];
  PageHandler *readers[PAGES], *writers[PAGES];
} PageTable;

typedef union
{
  uint32_t whole;
  uint16_t low;
} Register;

typedef struct
{
  Register ax, cx, dx, bx, sp, bp, si, di, ip;
} Registers;

typedef enum
{
  ES,
  CS,
  SS,
  DS,
  SEGMENTS = 8
} SegmentIndex;

typedef struct
{
  uint16_t values[SEGMENTS];
  uint32_t bases[SEGMENTS];
} Segments;

typedef struct
{
  uint8_t *first, *end;
} Extent;

DosplugSlot internals_registers;

static struct
{
  Extent code, variables;
  PageTable *pages;
  Callback *callbacks;
  Registers *registers;
  Segments *segments;
  const char *obstacle;
} found;

static const uint8_t callback_opcode[] = { 0xFE, 0x38 };

/* ---- Searching ---- */

/* The first object is the program itself. */
static int
measure_program (struct dl_phdr_info *program, size_t size G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
  for (const ElfW (Phdr) *part = program->dlpi_phdr;
       part < program->dlpi_phdr + program->dlpi_phnum; part++)
    {
      uint8_t *first = (uint8_t *) (program->dlpi_addr + part->p_vaddr);

      if (part->p_type == PT_LOAD && (part->p_flags & PF_X))
        found.code = (Extent){ first, first + part->p_memsz };
      else if (part->p_type == PT_LOAD && (part->p_flags & PF_W))
        found.variables = (Extent){ first - (uintptr_t) first % PAGE_SIZE, first + part->p_memsz };
    }
  return 1;
}

void
internals_use_huge_pages (void)
{
  dl_iterate_phdr (measure_program, NULL);
  madvise (found.variables.first, (size_t) (found.variables.end - found.variables.first),
           MADV_HUGEPAGE);
}

static gboolean
is_code (uintptr_t address)
{
  return address >= (uintptr_t) found.code.first && address < (uintptr_t) found.code.end;
}

/* The one variable of that size that `matches`, or NULL. The page table is stepped over as soon as
 * it is known, for it is nine tenths of them all. */
static inline void *
find_unique (gboolean (*matches) (const void *candidate), size_t size)
{
  uint8_t *match = NULL;

  for (uint8_t *at = found.variables.first; at + size <= found.variables.end; at += sizeof (void *))
    {
      if (at == (uint8_t *) found.pages)
        at += sizeof (PageTable) - sizeof (void *);
      else if (matches (at))
        {
          if (match)
            return NULL;
          match = at;
          at += size - sizeof (void *);
        }
    }
  return match;
}

/* The first page is RAM and in use; the last is not in use. */
static gboolean
is_page_table (const void *candidate)
{
  const PageTable *table = candidate;

  return table->read_bases[0] == machine.ram && !table->read_bases[PAGES - 1]
         && !table->write_bases[PAGES - 1] && table->readers[0] && table->readers[PAGES - 1]
         && table->readers[0] != table->readers[PAGES - 1]
         && table->readers[PAGES - 1] == table->writers[PAGES - 1];
}

static gboolean
is_callback_table (const void *candidate)
{
  const uintptr_t *table = candidate;
  uintptr_t illegal = table[CALLBACK_ILLEGAL];
  int distinct = 0;

  if (!is_code (illegal) || table[CALLBACK_STOP] == illegal || table[CALLBACK_OURS] != illegal
      || table[CALLBACK_OURS + 1] != illegal || table[CALLBACK_STOP] != table[CALLBACK_STOP + 1]
      || table[CALLBACK_DEFAULT] != table[CALLBACK_DEFAULT + 1]
      || table[CALLBACK_DEFAULT] == table[CALLBACK_STOP] || table[CALLBACK_DEFAULT] == illegal)
    return FALSE;
  for (int i = 1; i < CALLBACKS; i++)
    {
      if (table[i] && !is_code (table[i]))
        return FALSE;
      distinct += table[i] != table[i - 1] && table[i] != illegal;
    }
  return distinct >= CALLBACKS_DISTINCT;
}

/* These values are those of self_test in command.asm. */
static gboolean
are_registers (const void *candidate)
{
  const Registers *r = candidate;

  return r->ax.whole == 0xA0A1A2A3 && r->cx.whole == 0xC0C1C2C3 && r->dx.whole == 0xD0D1D2D3
         && r->bx.whole == 0xB0B1B2B3 && r->si.whole == 0x51525354 && r->di.whole == 0xE1E2E3E4
         && r->sp.low < sizeof (Stub) && r->ip.whole < STUB_CODE_SIZE;
}

static gboolean
are_segments (const void *candidate)
{
  const Segments *s = candidate;
  const uint16_t expected[]
      = { [ES] = 0x1357, [CS] = machine.stub_segment, [SS] = machine.stub_segment, [DS] = 0x2468 };

  for (size_t i = 0; i < G_N_ELEMENTS (expected); i++)
    if (s->values[i] != expected[i] || s->bases[i] != linear (expected[i], 0))
      return FALSE;
  return TRUE;
}

/* ---- The self-test ---- */

static void
describe_registers (Registers *r, Segments *s)
{
  internals_registers = (DosplugSlot){
    .size = sizeof (DosplugSlot),
    .vector = DOSPLUG_TRAP,
    .result_size = sizeof (uintptr_t),
    .registers
    = { &r->ax.low, &r->bx.low, &r->cx.low, &r->dx.low, &r->si.low, &r->di.low, &r->bp.low,
        &r->sp.low, &s->values[DS], &s->values[ES], &s->values[SS], &s->values[CS], &r->ip.low },
    .bases = { [DOSPLUG_SLOT_DS] = &s->bases[DS], &s->bases[ES], &s->bases[SS], &s->bases[CS] },
  };
}

/* Whether the handlers of an unused page, which serve any address, read and write that byte of RAM.
 * It is left inverted. */
static gboolean
handlers_work (uint32_t address)
{
  PageHandler *reader = found.pages->readers[PAGES - 1], *writer = found.pages->writers[PAGES - 1];
  uint8_t inverse = (uint8_t) ~machine.ram[address];

  if (!is_code ((uintptr_t) reader->class->read_byte)
      || !is_code ((uintptr_t) writer->class->write_byte))
    return FALSE;
  writer->class->write_byte (writer, address, inverse);
  return machine.ram[address] == inverse
         && (uint8_t) reader->class->read_byte (reader, address) == inverse;
}

static uintptr_t
self_test (void)
{
  DosplugRegisters answer = { .es = machine.stub_segment, .bx = command_entry (ENTRY_TEST_BYTE) };

  found.registers = find_unique (are_registers, sizeof (Registers));
  found.segments = find_unique (are_segments, sizeof (Segments));
  if (!found.registers || !found.segments)
    found.obstacle = "DOSBox's registers were not found";
  else if (!handlers_work (linear (answer.es, answer.bx)))
    found.obstacle = "DOSBox's page handlers are not as in 0.74";
  else
    {
      found.obstacle = NULL;
      describe_registers (found.registers, found.segments);
      internals_store (&answer, DOSPLUG_ES | DOSPLUG_BX);
    }
  return 0;
}

const char *
internals_find (void)
{
  dl_iterate_phdr (measure_program, NULL);
  found.pages = find_unique (is_page_table, sizeof (PageTable));
  if (!found.pages)
    return "DOSBox's page table was not found";
  found.callbacks = find_unique (is_callback_table, CALLBACKS * sizeof (Callback));
  if (!found.callbacks)
    return "DOSBox's callback table was not found";
  found.callbacks[CALLBACK_DEFAULT] = self_test;
  found.obstacle = "DOSBox did not call back";
  return NULL;
}

const char *
internals_verdict (gboolean guest_agrees)
{
  found.callbacks[CALLBACK_DEFAULT] = found.callbacks[CALLBACK_DEFAULT + 1];
  return found.obstacle || guest_agrees ? found.obstacle
                                        : "the guest did not see its registers change";
}

/* ---- Callbacks ---- */

void
internals_set_callback (int which, Callback callback, uint8_t code[CALLBACK_CODE_SIZE])
{
  uint16_t number = (uint16_t) (CALLBACK_OURS + which);

  found.callbacks[number] = callback;
  memcpy (code, callback_opcode, sizeof callback_opcode);
  memcpy (code + sizeof callback_opcode, &number, sizeof number);
}

Callback *
internals_handler (uint8_t vector)
{
  uint8_t stub[1 + CALLBACK_CODE_SIZE];
  const uint8_t *code = stub;
  FarPointer handler;
  uint16_t number;

  internals_read (NULL, vector * sizeof handler, &handler, sizeof handler);
  internals_read (NULL, linear (handler.segment, handler.offset), stub, sizeof stub);
  code += *code == OPCODE_STI;
  memcpy (&number, code + sizeof callback_opcode, sizeof number);
  return memcmp (code, callback_opcode, sizeof callback_opcode) == 0 && number < CALLBACKS
             ? &found.callbacks[number]
             : NULL;
}

gboolean
internals_returns_far (uint16_t cs, uint16_t ip)
{
  uint8_t opcode;

  internals_read (NULL, linear (cs, ip), &opcode, 1);
  return opcode == OPCODE_RETF;
}

/* ---- Memory ---- */

/* How much of a range is in its first page. */
static uint32_t
in_page (uint32_t address, uint32_t count)
{
  return MIN (count, PAGE_SIZE - address % PAGE_SIZE);
}

void
internals_read (void *context G_GNUC_UNUSED, uint32_t address, void *data, uint32_t count)
{
  uint8_t *bytes = data;

  for (uint32_t step; count; address += step, bytes += step, count -= step)
    {
      const uint8_t *base = found.pages->read_bases[address >> PAGE_SHIFT];
      PageHandler *handler = found.pages->readers[address >> PAGE_SHIFT];

      step = base ? in_page (address, count) : 1;
      if (base)
        memcpy (bytes, base + address, step);
      else
        *bytes = (uint8_t) handler->class->read_byte (handler, address);
    }
}

void
internals_write (void *context G_GNUC_UNUSED, uint32_t address, const void *data, uint32_t count)
{
  const uint8_t *bytes = data;

  for (uint32_t step; count; address += step, bytes += step, count -= step)
    {
      uint8_t *base = found.pages->write_bases[address >> PAGE_SHIFT];
      PageHandler *handler = found.pages->writers[address >> PAGE_SHIFT];

      step = base ? in_page (address, count) : 1;
      if (base)
        memcpy (base + address, bytes, step);
      else
        handler->class->write_byte (handler, address, *bytes);
    }
}

/* The dynamic core drops its code only for a store that changes a byte. So each byte is first made
 * wrong, and then stored again through the handler. */
G_GNUC_NO_INLINE static void
store_again (uint32_t address, uint32_t count)
{
  for (uint32_t step; count; address += step, count -= step)
    {
      uint8_t byte = machine.ram[address];

      step = found.pages->write_bases[address >> PAGE_SHIFT] ? in_page (address, count) : 1;
      if (found.pages->write_bases[address >> PAGE_SHIFT])
        continue;
      machine.ram[address] = (uint8_t) ~byte;
      internals_write (NULL, address, &byte, 1);
      machine.ram[address] = byte;
    }
}

void
internals_written (void *context G_GNUC_UNUSED, uint32_t address, uint32_t count)
{
  if (in_page (address, count) != count || !found.pages->write_bases[address >> PAGE_SHIFT])
    store_again (address, count);
}

/* ---- Registers ---- */

void
internals_load (DosplugRegisters *registers)
{
  const Registers *r = found.registers;
  const uint16_t *s = found.segments->values;

  *registers = (DosplugRegisters){ r->ax.low, r->bx.low, r->cx.low, r->dx.low, r->si.low,
                                   r->di.low, r->bp.low, r->sp.low, s[DS],     s[ES],
                                   s[SS],     s[CS],     r->ip.low, .flags = 0 };
}

void
internals_store (const DosplugRegisters *registers, unsigned mask)
{
  /* Most calls change AX alone. */
  if (mask & DOSPLUG_AX)
    found.registers->ax.low = registers->ax;
  for (mask &= DOSPLUG_ALL_REGISTERS & ~(DOSPLUG_AX | DOSPLUG_FLAGS); mask; mask &= mask - 1)
    {
      size_t i = (size_t) __builtin_ctz (mask);
      uint16_t value = G_STRUCT_MEMBER (uint16_t, registers, i * sizeof value);

      *internals_registers.registers[i] = value;
      if (internals_registers.bases[i])
        *internals_registers.bases[i] = linear (value, 0);
    }
}
