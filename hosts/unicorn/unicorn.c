/* Runs a program on Unicorn, a CPU that translates code. It is the default host. */
#include "hosts/pc/bios/bios.h"
#include "hosts/pc/chipset.h"
#include "hosts/run/module.h"
#include "hosts/unicorn/engine.h"

enum
{
  FPU_DEFAULT_CONTROL = 0x037F,
  FPU_ALL_EMPTY = 0xFFFF
};

G_STATIC_ASSERT ((int) PC_RAM <= (int) ENGINE_MAX_MEMORY && (int) PC_SPARE >= (int) ENGINE_PAGE);

typedef struct
{
  Pc *pc;
  uc_engine *uc;
  EngineBus bus;
  const uint16_t *reads;
} Cpu;

/* ---- From the CPU to the PC ---- */

static void
on_interrupt (void *context, uint8_t vector)
{
  Cpu *cpu = context;
  DosplugRegisters registers;
  DosplugResult result;

  if (G_UNLIKELY (cpu->pc->over)) /* The CPU runs on a little after it is told to stop. */
    return;
  engine_fetch (&registers, vector == VECTOR_DOS ? cpu->reads : NULL);
  result = pc_call_dos (cpu->pc, vector, &registers);
  if (result == DOSPLUG_NEEDS_REGISTERS || result == DOSPLUG_NOT_MINE)
    engine_fetch_missing (&registers);
  if (result == DOSPLUG_NEEDS_REGISTERS)
    result = pc_call_dos (cpu->pc, vector, &registers);
  if (result == DOSPLUG_NOT_MINE)
    pc_interrupt (cpu->pc, vector, &registers);
  engine_store (&registers);
  if (cpu->pc->over)
    engine_stop ();
}

static uint8_t
acknowledge (void *context)
{
  return chipset_acknowledge (((Cpu *) context)->pc->chipset);
}

static bool
may_interrupt (void *context, uint32_t address, uint16_t flags)
{
  return pc_may_interrupt (((Cpu *) context)->pc, address, flags);
}

static uint32_t
on_port_read (uc_engine *uc G_GNUC_UNUSED, uint32_t port, int size, void *context)
{
  return chipset_read_port (((Pc *) context)->chipset, (uint16_t) port, (unsigned) size);
}

static void
on_port_write (uc_engine *uc G_GNUC_UNUSED, uint32_t port, int size, uint32_t value, void *context)
{
  Pc *pc = context;

  chipset_write_port (pc->chipset, (uint16_t) port, (unsigned) size, value);
  if (pc->over)
    engine_stop ();
}

/* ---- The run ---- */

static uc_err
build (Cpu *cpu)
{
  Pc *pc = cpu->pc;
  uc_hook hook;
  uc_err error = uc_open (UC_ARCH_X86, UC_MODE_16, &cpu->uc);

  cpu->bus = (EngineBus){ .memory = pc->memory,
                          .memory_size = PC_RAM,
                          .traps = { DOSPLUG_TRAP, BIOS_TRAP },
                          .context = cpu,
                          .interrupt = on_interrupt,
                          .acknowledge = acknowledge,
                          .may_interrupt = may_interrupt };
  if (!error)
    error = uc_hook_add (cpu->uc, &hook, UC_HOOK_INSN, on_port_read, pc, 1, 0, UC_X86_INS_IN);
  if (!error)
    error = uc_hook_add (cpu->uc, &hook, UC_HOOK_INSN, on_port_write, pc, 1, 0, UC_X86_INS_OUT);
  if (!error)
    error = uc_reg_write (cpu->uc, UC_X86_REG_FPCW, &(uint16_t){ FPU_DEFAULT_CONTROL });
  if (!error)
    error = uc_reg_write (cpu->uc, UC_X86_REG_FPTAG, &(uint16_t){ FPU_ALL_EMPTY });
  return error ? error : engine_attach (cpu->uc, &cpu->bus);
}

static void
act_on_stop (Pc *pc, EngineStop stop, DosplugRegisters *registers)
{
  static const char *const faults[] = {
    [ENGINE_TRIPLE_FAULT] = "triple fault",
    [ENGINE_FAILED] = "Unicorn failed",
    [ENGINE_BEYOND_MEMORY] = "access beyond the end of memory",
    [ENGINE_NO_PROTECTED_MODE] = PC_NO_PROTECTED_MODE,
  };

  if (faults[stop])
    pc_fault (pc, faults[stop], registers->cs, registers->ip);
  else if (stop == ENGINE_HALTED)
    pc_halt (pc, registers);
  else if (stop == ENGINE_INTERRUPT_DUE)
    pc_interrupt (pc, chipset_acknowledge (pc->chipset), registers);
}

static void
run (Cpu *cpu, DosplugRegisters *registers)
{
  Pc *pc = cpu->pc;

  cpu->reads = pc->session->api->reads (pc->session->dos);
  while (!pc->over)
    {
      EngineStop stop;

      engine_store (registers);
      stop = engine_run ();
      engine_fetch (registers, NULL);
      if (!pc->over)
        act_on_stop (pc, stop, registers);
      if (!pc->over && pc->tick_due)
        pc_tick (pc);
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
  Cpu cpu = { .pc = pc_new (options, &model, &error) };
  DosplugRegisters registers = { 0 };
  uc_err trouble;
  int status;

  if (!cpu.pc)
    return status_report (error);
  trouble = build (&cpu);
  if (trouble)
    session_fail (cpu.pc->session, STATUS_FAILED, "Unicorn: %s", uc_strerror (trouble));
  else if (pc_start (cpu.pc, &registers))
    run (&cpu, &registers);
  status = pc_finish (cpu.pc);
  engine_detach ();
  if (cpu.uc)
    uc_close (cpu.uc);
  return status;
}
