/* Runs the CPU, and delivers interrupts and faults. Unicorn took the delivery out of QEMU's
 * loop, and only calls a hook; the code for it is still there.
 *
 * A delivery can itself fault, which leaves by longjmp. So it always happens inside the loop. */
#include "hosts/unicorn/tuned/internals.h"

enum
{
  VECTOR_OVERFLOW = 0x04,
  VECTOR_INVALID_OPCODE = 0x06,
  VECTOR_TABLE_LIMIT = 0x3FF,
  CR0_HAS_387 = 0x10,
  MODE_HOLDS_INTERRUPTS = 0x08, /* after STI or a load of SS */
  REQUEST_INTERRUPT = 0x02,
  RESULT_HALTED = 0x10001
};

const bool engine_is_tuned = true;
Engine engine;

static struct
{
  bool resuming; /* at `resume_at` */
  uint64_t resume_at;
  bool by_instruction; /* the interrupt comes from the INT at `instruction` */
  uint64_t instruction;
  bool line_is_raised, invalid_opcode_is_due;
  EngineStop stop;
} run;

int execute (uc_engine *uc, Processor *processor) UNICORNS (cpu_exec);
void raise_by_instruction (State *state, int vector, int length) UNICORNS (helper_raise_interrupt);
void deliver_raised (Processor *processor) UNICORNS (x86_cpu_do_interrupt);
void deliver (State *state, int vector, int is_hardware) UNICORNS (do_interrupt_x86_hardirq);
extern void (*add_request) (Processor *processor, int request) __asm__("cpu_interrupt_handler");
void drop_request (Processor *processor, int request) __asm__("cpu_reset_interrupt");

int on_execute (uc_engine *uc, Processor *processor) AROUND (cpu_exec);
void on_int (State *state, int vector, int length) AROUND (helper_raise_interrupt);
bool on_request (Processor *processor, int requests) AROUND (x86_cpu_exec_interrupt);
void on_triple_fault (uc_engine *uc) __asm__("__wrap_qemu_system_reset_request");

/* ---- Interrupts that the CPU raises ---- */

void
on_int (State *state, int vector, int length)
{
  if (vector == VECTOR_INVALID_OPCODE) /* Unicorn stops for it as for the fault. */
    state->ip += (unsigned) length;
  run.by_instruction = vector != VECTOR_INVALID_OPCODE;
  run.instruction = state->ip;
  raise_by_instruction (state, vector, length);
}

static bool
is_for_board (const State *state, uint8_t vector)
{
  if (!(state->cr[0] & CR0_PROTECTED))
    return !state->idt.base;
  return state->stored_flags & FLAGS_VIRTUAL_8086
         && (vector == engine.bus->traps[0] || vector == engine.bus->traps[1]);
}

static void
on_interrupt (uc_engine *uc UNUSED, uint32_t vector, void *context UNUSED)
{
  const bool by_instruction = run.by_instruction;

  run.by_instruction = false;
  if (by_instruction && is_for_board (engine.state, (uint8_t) vector))
    {
      engine.bus->interrupt (engine.bus->context, (uint8_t) vector);
      return;
    }
  /* Unicorn has stepped past the instruction, but a fault in its gate must point at it. */
  if (by_instruction)
    engine.state->ip = run.instruction;
  else if (vector == VECTOR_OVERFLOW)
    engine.state->ip--;
  deliver_raised (engine.processor);
}

void
on_triple_fault (uc_engine *uc UNUSED)
{
  run.stop = ENGINE_TRIPLE_FAULT;
}

/* ---- Interrupts that come from outside the loop ---- */

static void
update_request (void)
{
  const bool has_request = run.line_is_raised || run.invalid_opcode_is_due;

  engine.awaited_flags = run.line_is_raised ? FLAGS_INTERRUPT : 0;
  if (engine.processor)
    (has_request ? add_request : drop_request) (engine.processor, REQUEST_INTERRUPT);
}

void
engine_set_interrupt_line (bool raised)
{
  run.line_is_raised = raised;
  update_request ();
}

/* Called between blocks while there is a request. A program that is being traced is left alone. */
bool
on_request (Processor *processor UNUSED, int requests UNUSED)
{
  State *state = engine.state;

  if (run.invalid_opcode_is_due)
    {
      run.invalid_opcode_is_due = false;
      update_request ();
      deliver (state, VECTOR_INVALID_OPCODE, false);
      return true;
    }
  if (!run.line_is_raised || state->mode & MODE_HOLDS_INTERRUPTS
      || (state->stored_flags & (FLAGS_INTERRUPT | FLAGS_TRAP)) != FLAGS_INTERRUPT)
    return false;
  deliver (state, engine.bus->acknowledge (engine.bus->context), true);
  return true;
}

/* ---- The run ---- */

uc_err
engine_attach (uc_engine *uc, const EngineBus *bus)
{
  uc_hook hook;
  uc_err error;

  engine.uc = uc;
  engine.bus = bus;
  engine.memory = bus->memory;
  error = memory_attach ();
  /* With an address to stop at, each stop would look it up in the guest's page tables. */
  if (!error)
    error = uc_ctl_exits_enable (uc);
  if (error)
    return error;
  engine_set_a20 (false);
  engine.state->idt.limit = VECTOR_TABLE_LIMIT;
  engine.state->cr[0] |= CR0_HAS_387;
  return uc_hook_add (uc, &hook, UC_HOOK_INTR, on_interrupt, NULL, 1, 0);
}

void
engine_detach (void)
{
  engine.processor = NULL;
}

/* uc_emu_start has just set IP, cut to 16 bits. */
int
on_execute (uc_engine *uc, Processor *processor)
{
  int result;

  engine.processor = processor;
  if (run.resuming)
    engine.state->ip = run.resume_at;
  run.resuming = false;
  update_request ();
  result = execute (uc, processor);
  if (result == RESULT_HALTED && run.stop == ENGINE_STOPPED)
    run.stop = ENGINE_HALTED;
  return result;
}

EngineStop
engine_run (void)
{
  uc_err error;

  code_drop_if_in_the_way ();
  run.stop = ENGINE_STOPPED;
  run.resume_at = engine.state->ip;
  run.resuming = true;
  error = uc_emu_start (engine.uc, 0, 0, 0, 0);
  if (run.resuming) /* It was stopped before it began. */
    engine.state->ip = run.resume_at;
  if (error != UC_ERR_INSN_INVALID)
    return error ? ENGINE_FAILED : run.stop;
  run.invalid_opcode_is_due = true;
  return ENGINE_STOPPED;
}

void
engine_stop (void)
{
  uc_emu_stop (engine.uc);
}
