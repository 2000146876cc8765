/* Reads and writes the CPU's registers where they lie. Unicorn's public calls take a few
 * nanoseconds for each, which together is more than DOS needs for a byte of a file. */
#include "hosts/unicorn/tuned/internals.h"

enum
{
  FLAGS_ALWAYS_SET = 0x0002,
  OPERATION_NONE = 1, /* CC_OP_EFLAGS: the first operand holds the computed flags */
  CPUID_FEATURES = 1,
  /* The FPU, 4 MiB pages, RDTSC, CMPXCHG8B, CMOV and MMX. */
  PENTIUM_FEATURES = 0x00808119
};

uint32_t computed_flags (State *state, uint32_t operation) UNICORNS (cpu_cc_compute_all);
void set_cr0 (State *state, uint32_t value) UNICORNS (cpu_x86_update_cr0);
void identify (State *state, uint32_t leaf, uint32_t subleaf, uint32_t *a, uint32_t *b, uint32_t *c,
               uint32_t *d) UNICORNS (cpu_x86_cpuid);

void on_set_cr0 (State *state, uint32_t value) AROUND (cpu_x86_update_cr0);
void on_identify (State *state, uint32_t leaf, uint32_t subleaf, uint32_t *a, uint32_t *b,
                  uint32_t *c, uint32_t *d) AROUND (cpu_x86_cpuid);

/* A reset calls it, which is how we learn where the state is. */
void
on_set_cr0 (State *state, uint32_t value)
{
  engine.state = state;
  set_cr0 (state, value);
  memory_update_mode (state);
}

/* Unicorn's own answer denies the FPU, and offers extensions that no DOS has switched on. */
void
on_identify (State *state, uint32_t leaf, uint32_t subleaf, uint32_t *a, uint32_t *b, uint32_t *c,
             uint32_t *d)
{
  identify (state, leaf, subleaf, a, b, c, d);
  if (leaf == CPUID_FEATURES)
    {
      *c = 0;
      *d = PENTIUM_FEATURES;
    }
}

bool
engine_is_protected (void)
{
  return engine.state->cr[0] & CR0_PROTECTED;
}

static uint16_t
get_flags (State *s)
{
  return (uint16_t) ((s->stored_flags & ~(uint64_t) (FLAGS_COMPUTED | FLAGS_DIRECTION))
                     | computed_flags (s, s->last_operation)
                     | (s->direction < 0 ? FLAGS_DIRECTION : 0));
}

void
engine_fetch (DosplugRegisters *registers, const uint16_t *reads)
{
  State *s = engine.state;
  const bool needs_flags = !reads || reads[(uint8_t) (s->ax >> 8)] & DOSPLUG_FLAGS;

  *registers = (DosplugRegisters){ (uint16_t) s->ax,
                                   (uint16_t) s->bx,
                                   (uint16_t) s->cx,
                                   (uint16_t) s->dx,
                                   (uint16_t) s->si,
                                   (uint16_t) s->di,
                                   (uint16_t) s->bp,
                                   (uint16_t) s->sp,
                                   (uint16_t) s->ds.selector,
                                   (uint16_t) s->es.selector,
                                   (uint16_t) s->ss.selector,
                                   (uint16_t) s->cs.selector,
                                   (uint16_t) s->ip,
                                   needs_flags ? get_flags (s) : 0,
                                   .missing = needs_flags ? 0 : DOSPLUG_FLAGS };
}

void
engine_fetch_missing (DosplugRegisters *registers)
{
  if (registers->missing)
    registers->flags = get_flags (engine.state);
  registers->missing = 0;
}

static inline void
set_word (uint64_t *field, uint16_t value, unsigned changed)
{
  if (changed)
    *field = (*field & ~(uint64_t) UINT16_MAX) | value;
}

static inline void
set_segment (Segment *segment, uint16_t value, unsigned changed)
{
  if (changed)
    {
      segment->selector = value;
      segment->base = (uint64_t) value << 4;
    }
}

static void
set_flags (State *s, uint16_t flags)
{
  s->last_operands[0] = flags & FLAGS_COMPUTED;
  s->last_operation = OPERATION_NONE;
  s->direction = flags & FLAGS_DIRECTION ? -1 : 1;
  set_word (&s->stored_flags,
            (uint16_t) ((flags & ~(FLAGS_COMPUTED | FLAGS_DIRECTION)) | FLAGS_ALWAYS_SET), true);
}

void
engine_store (const DosplugRegisters *r)
{
  State *s = engine.state;
  const unsigned changed = r->changed;

  set_word (&s->ax, r->ax, changed & DOSPLUG_AX);
  if (changed & DOSPLUG_FLAGS)
    set_flags (s, r->flags);
  if (!(changed & ~(unsigned) (DOSPLUG_AX | DOSPLUG_FLAGS)))
    return;
  set_word (&s->bx, r->bx, changed & DOSPLUG_BX);
  set_word (&s->cx, r->cx, changed & DOSPLUG_CX);
  set_word (&s->dx, r->dx, changed & DOSPLUG_DX);
  set_word (&s->si, r->si, changed & DOSPLUG_SI);
  set_word (&s->di, r->di, changed & DOSPLUG_DI);
  set_word (&s->bp, r->bp, changed & DOSPLUG_BP);
  set_word (&s->sp, r->sp, changed & DOSPLUG_SP);
  set_segment (&s->ds, r->ds, changed & DOSPLUG_DS);
  set_segment (&s->es, r->es, changed & DOSPLUG_ES);
  set_segment (&s->ss, r->ss, changed & DOSPLUG_SS);
  set_segment (&s->cs, r->cs, changed & DOSPLUG_CS);
  if (changed & DOSPLUG_IP)
    s->ip = r->ip;
}
