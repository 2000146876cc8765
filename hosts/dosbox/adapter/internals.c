/* Finds DOSBox's page table and registers among its variables, and uses them.
 *
 * No offset is fixed, so no particular build is needed. The shapes are those of 0.74, Staging 0.82
 * and DOSBox-X. Each must be found exactly once, and nothing is changed that a wrong guess could
 * harm until the self-test has passed. */
#include "hosts/dosbox/adapter/internals.h"

#include "hosts/dosbox/adapter/command.h"

#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <wchar.h>

enum
{
  PAGE_SHIFT = 12,
  PAGE_BYTES = 1 << PAGE_SHIFT,
  PAGES = 1 << 20,

  OPCODE_RETF = 0xCB,
  FLAG_ALWAYS_SET = 0x00002,
  FLAG_VIRTUAL = 0x20000
};

typedef struct PageHandler PageHandler;

typedef uint8_t (*ReadByte) (PageHandler *self, uint32_t address);
typedef void (*WriteByte) (PageHandler *self, uint32_t address, uintptr_t value);

/* Places in a C++ class's table of virtual functions. Two or three wider reads lie between them. */
enum
{
  METHOD_READ_BYTE = 2,
  METHOD_WRITE_BYTE_FIRST = 5,
  METHOD_WRITE_BYTE_LAST = 6
};

struct PageHandler
{
  void (*const *methods) (void);
};

typedef struct
{
  PageHandler **first, **end, **capacity;
} HandlerVector;

/* A page's base, if it has one, plus a linear address is where the byte is. Otherwise its handler
 * does the work: for devices, for translated code, and for a page's first use. The readers and the
 * writers follow as two arrays, or in Staging as two vectors. */
typedef struct
{
  uint8_t *read_bases[PAGES], *write_bases[PAGES];
  HandlerVector vectors[2];
} PageTable;

typedef struct
{
  PageHandler *const *readers, *const *writers;
} Handlers;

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

/* The values of the segment registers are that many words apart, and their bases follow. */
enum
{
  NARROW = 1,
  WIDE = sizeof (uintptr_t) / sizeof (uint16_t) /* in DOSBox-X */
};

typedef struct
{
  uint8_t *first, *end;
} Extent;

DosplugSlot internals_registers;

static struct
{
  Extent code, variables;
  PageTable *pages;
  Handlers handlers;
  int write_method;
  Registers *registers;
  const uint32_t *flags;
  uint16_t *segments;
  size_t segment_width;
  const char *obstacle;
} found;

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
        found.variables = (Extent){ first - (uintptr_t) first % PAGE_BYTES, first + part->p_memsz };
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

static size_t
page_table_size (void)
{
  gboolean has_arrays = (const void *) found.handlers.readers == found.pages->vectors;

  return sizeof (PageTable) + (has_arrays ? sizeof (PageHandler *[2][PAGES]) : 0);
}

/* What a variable looks like. The key is a 32-bit word in it, which is quick to search for. */
typedef struct
{
  gboolean (*matches) (const void *candidate);
  size_t size, alignment, key_offset;
  uint32_t key;
} Shape;

G_STATIC_ASSERT (sizeof (wchar_t) == sizeof (uint32_t));

/* The first such variable that lies between the two, or NULL. */
static uint8_t *
find_between (const Shape *shape, uint8_t *first, const uint8_t *end)
{
  for (uint8_t *at = first; end - at >= (ptrdiff_t) shape->size; at += sizeof (wchar_t))
    {
      wchar_t *key = wmemchr ((wchar_t *) (at + shape->key_offset), (wchar_t) shape->key,
                              ((size_t) (end - at) - shape->size) / sizeof (wchar_t) + 1);

      if (!key)
        break;
      at = (uint8_t *) key - shape->key_offset;
      if ((uintptr_t) at % shape->alignment == 0 && shape->matches (at))
        return at;
    }
  return NULL;
}

/* The page table is stepped over once it is known, for it is nine tenths of all variables. */
static uint8_t *
find_from (const Shape *shape, uint8_t *first)
{
  uint8_t *table = (uint8_t *) found.pages;
  uint8_t *before;

  if (!table || first > table)
    return find_between (shape, first, found.variables.end);
  before = find_between (shape, first, table);
  return before ? before : find_between (shape, table + page_table_size (), found.variables.end);
}

/* NULL unless there is just one. */
static void *
find_unique (const Shape *shape)
{
  uint8_t *match = find_from (shape, found.variables.first);

  return match && !find_from (shape, match + shape->size) ? match : NULL;
}

static gboolean
has_page_count (const HandlerVector *vector)
{
  return (uintptr_t) vector->end - (uintptr_t) vector->first == sizeof (PageHandler *[PAGES]);
}

/* They are NULL if there is no room for them. */
static Handlers
handlers_of (const PageTable *table)
{
  PageHandler *const *arrays = (PageHandler *const *) table->vectors;

  if (has_page_count (&table->vectors[0]) && has_page_count (&table->vectors[1]))
    return (Handlers){ table->vectors[0].first, table->vectors[1].first };
  if ((uintptr_t) arrays + sizeof (PageHandler *[2][PAGES]) > (uintptr_t) found.variables.end)
    return (Handlers){ NULL, NULL };
  return (Handlers){ arrays, arrays + PAGES };
}

/* The first page is RAM and in use; the last is not in use. */
static gboolean
is_page_table (const void *candidate)
{
  const PageTable *table = candidate;
  Handlers h;

  if (table->read_bases[0] != emulated_pc.ram || table->read_bases[PAGES - 1]
      || table->write_bases[PAGES - 1])
    return FALSE;
  h = handlers_of (table);
  return h.readers && h.readers[0] && h.readers[PAGES - 1] && h.readers[0] != h.readers[PAGES - 1]
         && h.readers[PAGES - 1] == h.writers[PAGES - 1];
}

/* These values are those of self_test in command.asm. */
#define TEST_AX 0xA0A1A2A3
#define TEST_ES 0x1357

static gboolean
are_registers (const void *candidate)
{
  const Registers *r = candidate;

  return r->ax.whole == TEST_AX && r->cx.whole == 0xC0C1C2C3 && r->dx.whole == 0xD0D1D2D3
         && r->bx.whole == 0xB0B1B2B3 && r->si.whole == 0x51525354 && r->di.whole == 0xE1E2E3E4
         && r->sp.low < sizeof (StubLayout) && r->ip.whole < STUB_CODE_SIZE;
}

static uint32_t *
segment_bases (const uint16_t *values)
{
  return (uint32_t *) (values + SEGMENTS * found.segment_width);
}

static gboolean
are_segments (const void *candidate)
{
  const uint16_t *values = candidate;
  const uint16_t expected[] = {
    [ES] = TEST_ES, [CS] = emulated_pc.stub_segment, [SS] = emulated_pc.stub_segment, [DS] = 0x2468
  };

  for (size_t i = 0; i < G_N_ELEMENTS (expected); i++)
    if (values[i * found.segment_width] != expected[i]
        || segment_bases (values)[i] != linear (expected[i], 0))
      return FALSE;
  return TRUE;
}

static gboolean
find_segments (size_t width)
{
  const size_t values = SEGMENTS * width * sizeof (uint16_t);

  found.segment_width = width;
  found.segments = find_unique (&(Shape){ are_segments, values + SEGMENTS * sizeof (uint32_t),
                                          sizeof (uint32_t), values, linear (TEST_ES, 0) });
  return found.segments != NULL;
}

static uint16_t *
segment (SegmentIndex index)
{
  return found.segments + index * found.segment_width;
}

static uint8_t
read_byte (PageHandler *handler, uint32_t address)
{
  return ((ReadByte) handler->methods[METHOD_READ_BYTE]) (handler, address);
}

static void
write_byte (PageHandler *handler, uint32_t address, uint8_t value)
{
  ((WriteByte) handler->methods[found.write_method]) (handler, address, value);
}

/* ---- The self-test ---- */

static void
describe_registers (Registers *r, uint32_t *bases)
{
  internals_registers = (DosplugSlot){
    .size = sizeof (DosplugSlot),
    .vector = DOSPLUG_TRAP,
    .result_size = sizeof (uintptr_t),
    .registers
    = { &r->ax.low, &r->bx.low, &r->cx.low, &r->dx.low, &r->si.low, &r->di.low, &r->bp.low,
        &r->sp.low, segment (DS), segment (ES), segment (SS), segment (CS), &r->ip.low },
    .bases = { [DOSPLUG_SLOT_DS] = &bases[DS], &bases[ES], &bases[SS], &bases[CS] },
  };
}

/* Whether the handlers of an unused page, which serve any address, read and write that byte of RAM.
 * It is left inverted. */
static gboolean
handlers_work (uint32_t address)
{
  PageHandler *reader = found.handlers.readers[PAGES - 1],
              *writer = found.handlers.writers[PAGES - 1];
  uint8_t inverse = (uint8_t) ~emulated_pc.ram[address];

  for (int method = METHOD_READ_BYTE; method <= METHOD_WRITE_BYTE_LAST; method++)
    if (!is_code ((uintptr_t) writer->methods[method]))
      return FALSE;
  for (found.write_method = METHOD_WRITE_BYTE_FIRST; found.write_method <= METHOD_WRITE_BYTE_LAST;
       found.write_method++)
    {
      write_byte (writer, address, inverse);
      if (emulated_pc.ram[address] == inverse)
        return read_byte (reader, address) == inverse;
    }
  return FALSE;
}

/* FLAGS follows the registers: at once, or after padding where it is as wide as a pointer. */
static gboolean
find_flags (void)
{
  const uint32_t *after = (const uint32_t *) (found.registers + 1);

  found.flags = after[0] ? &after[0] : &after[1];
  return *found.flags & FLAG_ALWAYS_SET && internals_is_virtual () == emulated_pc.is_paged;
}

static uintptr_t
self_test (void)
{
  DosplugRegisters answer
      = { .es = emulated_pc.stub_segment, .bx = command_entry (ENTRY_TEST_BYTE) };

  found.registers = find_unique (
      &(Shape){ are_registers, sizeof (Registers), sizeof (Register), .key = TEST_AX });
  if (!found.registers || !find_flags () || !(find_segments (NARROW) || find_segments (WIDE)))
    found.obstacle = "DOSBox's registers were not found";
  else if (!handlers_work (linear (answer.es, answer.bx)))
    found.obstacle = "DOSBox's page handlers have an unknown shape";
  else
    {
      found.obstacle = NULL;
      describe_registers (found.registers, segment_bases (found.segments));
      internals_store (&answer, DOSPLUG_ES | DOSPLUG_BX);
    }
  return 0;
}

const char *
internals_find (gboolean has_callbacks)
{
  dl_iterate_phdr (measure_program, NULL);
  found.pages = find_unique (&(Shape){ is_page_table, sizeof (PageTable), sizeof (void *),
                                       .key = (uint32_t) (uintptr_t) emulated_pc.ram });
  if (!found.pages)
    return "DOSBox's page table was not found";
  found.handlers = handlers_of (found.pages);
  if (!has_callbacks)
    return "DOSBox's callback table was not found";
  callbacks_set (CALLBACK_TRAP, self_test);
  found.obstacle = "DOSBox did not call back";
  return NULL;
}

const char *
internals_self_test_result (gboolean guest_agrees)
{
  callbacks_set (CALLBACK_TRAP, callbacks_ignore);
  return found.obstacle || guest_agrees ? found.obstacle
                                        : "the guest did not see its registers change";
}

/* ---- Callbacks ---- */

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
  return MIN (count, PAGE_BYTES - address % PAGE_BYTES);
}

void
internals_read (void *context G_GNUC_UNUSED, uint32_t address, void *data, uint32_t count)
{
  uint8_t *bytes = data;

  for (uint32_t step; count; address += step, bytes += step, count -= step)
    {
      const uint8_t *base = found.pages->read_bases[address >> PAGE_SHIFT];
      PageHandler *handler = found.handlers.readers[address >> PAGE_SHIFT];

      step = base ? in_page (address, count) : 1;
      if (base)
        memcpy (bytes, base + address, step);
      else
        *bytes = read_byte (handler, address);
    }
}

void
internals_write (void *context G_GNUC_UNUSED, uint32_t address, const void *data, uint32_t count)
{
  const uint8_t *bytes = data;

  for (uint32_t step; count; address += step, bytes += step, count -= step)
    {
      uint8_t *base = found.pages->write_bases[address >> PAGE_SHIFT];
      PageHandler *handler = found.handlers.writers[address >> PAGE_SHIFT];

      step = base ? in_page (address, count) : 1;
      if (base)
        memcpy (base + address, bytes, step);
      else
        write_byte (handler, address, *bytes);
    }
}

/* The dynamic core drops its code only for a store that changes a byte. So each byte is first made
 * wrong, and then stored again through the handler. */
G_GNUC_NO_INLINE static void
store_again (uint32_t address, uint32_t count)
{
  for (uint32_t step; count; address += step, count -= step)
    {
      uint8_t byte = emulated_pc.ram[address];

      step = found.pages->write_bases[address >> PAGE_SHIFT] ? in_page (address, count) : 1;
      if (found.pages->write_bases[address >> PAGE_SHIFT])
        continue;
      emulated_pc.ram[address] = (uint8_t) ~byte;
      internals_write (NULL, address, &byte, 1);
      emulated_pc.ram[address] = byte;
    }
}

void
internals_written (void *context G_GNUC_UNUSED, uint32_t address, uint32_t count)
{
  if (in_page (address, count) != count || !found.pages->write_bases[address >> PAGE_SHIFT])
    store_again (address, count);
}

/* ---- Registers ---- */

gboolean
internals_is_virtual (void)
{
  return (*found.flags & FLAG_VIRTUAL) != 0;
}

void
internals_load (DosplugRegisters *registers)
{
  const Registers *r = found.registers;

  *registers
      = (DosplugRegisters){ r->ax.low,     r->bx.low,     r->cx.low, r->dx.low,     r->si.low,
                            r->di.low,     r->bp.low,     r->sp.low, *segment (DS), *segment (ES),
                            *segment (SS), *segment (CS), r->ip.low, .flags = 0 };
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
