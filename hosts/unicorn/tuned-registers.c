/* The registers of Unicorn 2.0.1's CPU, used where they lie. Its public calls take a few
 * nanoseconds for each, which together is more than DOS needs for a byte of a file. */
#include "hosts/unicorn/tuning.h"

enum
{
  COMPUTED_FLAGS = 0x08D5, /* the arithmetic ones */
  DIRECTION_FLAG = 0x0400
};

typedef struct
{
  uint32_t selector;
  uint64_t base;
  uint32_t limit, attributes;
} Segment;

/* The start of Unicorn's CPUX86State. */
typedef struct
{
  uint64_t ax, cx, dx, bx, sp, bp, si, di, long_mode_registers[8];
  uint64_t ip, stored_flags, last_operands[3];
  uint32_t last_operation;
  int32_t direction; /* 1 or -1 */
  uint32_t modes[2];
  Segment es, cs, ss, ds;
} State;

static State *state;

/* Unicorn's. */
uint32_t cpu_cc_compute_all_x86_64 (State *cpu, uint32_t operation);
void cpu_x86_update_cr0_x86_64 (State *cpu, uint32_t value);

/* Ours, around Unicorn's. A reset calls it, which is how we learn where the state is. */
void update_cr0 (State *cpu, uint32_t value) __asm__("__wrap_cpu_x86_update_cr0_x86_64");

void
update_cr0 (State *cpu, uint32_t value)
{
  state = cpu;
  cpu_x86_update_cr0_x86_64 (cpu, value);
}

static uint16_t
compute_flags (void)
{
  return (uint16_t) ((state->stored_flags & ~(uint64_t) (COMPUTED_FLAGS | DIRECTION_FLAG))
                     | cpu_cc_compute_all_x86_64 (state, state->last_operation)
                     | (state->direction < 0 ? DIRECTION_FLAG : 0));
}

bool
tuning_fetch (DosplugRegisters *registers, const uint16_t *reads)
{
  const State *s = state;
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
                                   needs_flags ? compute_flags () : 0,
                                   .missing = needs_flags ? 0 : DOSPLUG_FLAGS };
  return true;
}

bool
tuning_store (const DosplugRegisters *registers)
{
  if (registers->changed != DOSPLUG_AX)
    return false;
  state->ax = (state->ax & ~(uint64_t) UINT16_MAX) | registers->ax;
  return true;
}
