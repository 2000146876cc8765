/* The default host: Unicorn, a CPU that translates code. */
#include "hosts/pc/bios/bios.h"
#include "hosts/run/module.h"
#include "hosts/unicorn/engine.h"

enum
{
  FPU_DEFAULT_CONTROL = 0x037F,
  FPU_ALL_EMPTY = 0xFFFF
};

G_STATIC_ASSERT ((int) MACHINE_RAM <= (int) ENGINE_MAX_MEMORY
                 && (int) MACHINE_SPARE >= (int) ENGINE_PAGE);

typedef struct
{
  Machine *machine;
  uc_engine *uc;
  Board board;
  const uint16_t *reads;
} Cpu;

/* ---- From the CPU to the machine ---- */

static void
on_interrupt (void *context, uint8_t vector)
{
  Cpu *cpu = context;
  DosplugRegisters registers;
  DosplugResult result;

  if (G_UNLIKELY (cpu->machine->over)) /* The CPU runs on a little after it is told to stop. */
    return;
  engine_fetch (&registers, vector == VECTOR_DOS ? cpu->reads : NULL);
  result = machine_call_dos (cpu->machine, vector, &registers);
  if (result == DOSPLUG_NEEDS_REGISTERS || result == DOSPLUG_NOT_MINE)
    engine_fetch_missing (&registers);
  if (result == DOSPLUG_NEEDS_REGISTERS)
    result = machine_call_dos (cpu->machine, vector, &registers);
  if (result == DOSPLUG_NOT_MINE)
    machine_interrupt (cpu->machine, vector, &registers);
  engine_store (&registers);
  if (cpu->machine->over)
    engine_stop ();
}

static uint8_t
acknowledge (void *context)
{
  return machine_acknowledge (((Cpu *) context)->machine);
}

static bool
may_interrupt (void *context, uint32_t address, uint16_t flags)
{
  return machine_may_interrupt (((Cpu *) context)->machine, address, flags);
}

static uint32_t
on_port_read (uc_engine *uc G_GNUC_UNUSED, uint32_t port, int size, void *context)
{
  return machine_read_port (context, (uint16_t) port, (unsigned) size);
}

static void
on_port_write (uc_engine *uc G_GNUC_UNUSED, uint32_t port, int size, uint32_t value, void *context)
{
  Machine *machine = context;

  machine_write_port (machine, (uint16_t) port, (unsigned) size, value);
  if (machine->over)
    engine_stop ();
}

/* ---- The run ---- */

static uc_err
build (Cpu *cpu)
{
  Machine *machine = cpu->machine;
  uc_hook hook;
  uc_err error = uc_open (UC_ARCH_X86, UC_MODE_16, &cpu->uc);

  cpu->board = (Board){ .memory = machine->memory,
                        .memory_size = MACHINE_RAM,
                        .traps = { DOSPLUG_TRAP, BIOS_TRAP },
                        .context = cpu,
                        .interrupt = on_interrupt,
                        .acknowledge = acknowledge,
                        .may_interrupt = may_interrupt };
  if (!error)
    error = uc_hook_add (cpu->uc, &hook, UC_HOOK_INSN, on_port_read, machine, 1, 0, UC_X86_INS_IN);
  if (!error)
    error
        = uc_hook_add (cpu->uc, &hook, UC_HOOK_INSN, on_port_write, machine, 1, 0, UC_X86_INS_OUT);
  if (!error)
    error = uc_reg_write (cpu->uc, UC_X86_REG_FPCW, &(uint16_t){ FPU_DEFAULT_CONTROL });
  if (!error)
    error = uc_reg_write (cpu->uc, UC_X86_REG_FPTAG, &(uint16_t){ FPU_ALL_EMPTY });
  return error ? error : engine_attach (cpu->uc, &cpu->board);
}

static void
act_on_stop (Machine *machine, EngineStop stop, DosplugRegisters *registers)
{
  static const char *const faults[] = {
    [ENGINE_TRIPLE_FAULT] = "triple fault",
    [ENGINE_FAILED] = "Unicorn failed",
    [ENGINE_BEYOND_MEMORY] = "access beyond the end of memory",
    [ENGINE_NO_PROTECTED_MODE] = MACHINE_NO_PROTECTED_MODE,
  };

  if (faults[stop])
    machine_fault (machine, faults[stop], registers->cs, registers->ip);
  else if (stop == ENGINE_HALTED)
    machine_halt (machine, registers);
  else if (stop == ENGINE_INTERRUPT_DUE)
    machine_interrupt (machine, machine_acknowledge (machine), registers);
}

static void
run (Cpu *cpu, DosplugRegisters *registers)
{
  Machine *machine = cpu->machine;

  cpu->reads = machine->session->api->reads (machine->session->dos);
  while (!machine->over)
    {
      EngineStop stop;

      engine_store (registers);
      stop = engine_run ();
      engine_fetch (registers, NULL);
      if (!machine->over)
        act_on_stop (machine, stop, registers);
      if (!machine->over && machine->tick_due)
        machine_tick (machine);
    }
}

char *
dosplug_host_version (void)
{
  const unsigned version = uc_version (NULL, NULL);

  return g_strdup_printf ("Unicorn %u.%u.%u, %s", version >> 24, high ((uint16_t) (version >> 8)),
                          high ((uint16_t) version),
                          engine_is_tuned ? "tuned" : "slow and without protected mode");
}

gboolean
dosplug_host_is_slow (void)
{
  return !engine_is_tuned;
}

int
dosplug_host_run (const RunOptions *options)
{
  static const CpuModel model = { .has_fpu = true,
                                  .stop = engine_stop,
                                  .drop_code = engine_drop_code,
                                  .set_a20 = engine_set_a20,
                                  .set_interrupt_line = engine_set_interrupt_line,
                                  .is_protected = engine_is_protected };
  g_autoptr (GError) error = NULL;
  Cpu cpu = { .machine = machine_new (options, &model, &error) };
  DosplugRegisters registers = { 0 };
  uc_err trouble;
  int status;

  if (!cpu.machine)
    return status_report (error);
  trouble = build (&cpu);
  if (trouble)
    session_fail (cpu.machine->session, STATUS_FAILED, "Unicorn: %s", uc_strerror (trouble));
  else if (machine_start (cpu.machine, &registers))
    run (&cpu, &registers);
  status = machine_finish (cpu.machine);
  engine_detach ();
  if (cpu.uc)
    uc_close (cpu.uc);
  return status;
}
