/* The default host: Unicorn, a CPU that translates code. */
#include "hosts/bare/machine.h"
#include "hosts/common/module.h"
#include "hosts/unicorn/tuning.h"

#include <unicorn/unicorn.h>

enum
{
  WRAP_SIZE = 0x10000, /* FFFF:0010 and above */
  FPU_DEFAULT_CONTROL = 0x037F,
  FPU_ALL_EMPTY = 0xFFFF,
  CR0_PROTECTED = 0x01,
  VECTOR_INVALID_TSS = 0x0A
};

#define NOWHERE UINT32_MAX /* an address to stop at that the guest never reaches */

typedef struct
{
  Machine *machine;
  uc_engine *uc;
  uc_context *faultless;
  const uint16_t *reads;
} Cpu;

/* ---- Registers ---- */

/* In the order of DosplugRegisters' fields and of their bits. */
static const int register_ids[] = {
  UC_X86_REG_AX, UC_X86_REG_BX, UC_X86_REG_CX, UC_X86_REG_DX,    UC_X86_REG_SI,
  UC_X86_REG_DI, UC_X86_REG_BP, UC_X86_REG_SP, UC_X86_REG_DS,    UC_X86_REG_ES,
  UC_X86_REG_SS, UC_X86_REG_CS, UC_X86_REG_IP, UC_X86_REG_FLAGS,
};

typedef struct
{
  int count;
  int ids[G_N_ELEMENTS (register_ids)];
  void *values[G_N_ELEMENTS (register_ids)];
} Batch;

static inline void
make_batch (Batch *batch, DosplugRegisters *registers, unsigned mask)
{
  for (batch->count = 0; mask; mask &= mask - 1, batch->count++)
    {
      int index = __builtin_ctz (mask);

      batch->ids[batch->count] = register_ids[index];
      batch->values[batch->count] = (char *) registers + (size_t) index * sizeof (uint16_t);
    }
}

static void
fetch (Cpu *cpu, DosplugRegisters *registers, unsigned mask)
{
  Batch batch;

  make_batch (&batch, registers, mask);
  if (batch.count)
    uc_reg_read_batch (cpu->uc, batch.ids, batch.values, batch.count);
  registers->missing &= (uint16_t) ~mask;
}

static void
fetch_for_call (Cpu *cpu, DosplugRegisters *registers, const uint16_t *reads)
{
  *registers = (DosplugRegisters){ .missing = DOSPLUG_ALL_REGISTERS };
  fetch (cpu, registers, DOSPLUG_AX);
  fetch (cpu, registers,
         registers->missing & (reads ? reads[registers->ax >> 8] : DOSPLUG_ALL_REGISTERS));
}

static gboolean
refuse_protected_mode (Cpu *cpu)
{
  DosplugRegisters place = { 0 };
  uint32_t cr0 = 0;

  uc_reg_read (cpu->uc, UC_X86_REG_CR0, &cr0);
  if (!(cr0 & CR0_PROTECTED))
    return FALSE;
  fetch (cpu, &place, DOSPLUG_CS | DOSPLUG_IP);
  machine_fault (cpu->machine,
                 "this host has no protected mode (try --host dosbox), which the program uses",
                 place.cs, place.ip);
  return TRUE;
}

static void
store_changed (Cpu *cpu, DosplugRegisters *registers)
{
  Batch batch;

  if (!registers->changed || ((registers->changed & DOSPLUG_CS) && refuse_protected_mode (cpu)))
    return;
  make_batch (&batch, registers, registers->changed);
  uc_reg_write_batch (cpu->uc, batch.ids, batch.values, batch.count);
}

/* Unicorn never learns that a fault has been delivered, and would take the next one for a double
 * fault. Only a saved context can make it forget, so the registers are carried over into one. */
static void
forget_fault (Cpu *cpu)
{
  static const int kept[] = {
    UC_X86_REG_EAX,    UC_X86_REG_EBX,   UC_X86_REG_ECX, UC_X86_REG_EDX, UC_X86_REG_ESI,
    UC_X86_REG_EDI,    UC_X86_REG_EBP,   UC_X86_REG_ESP, UC_X86_REG_DS,  UC_X86_REG_ES,
    UC_X86_REG_FS,     UC_X86_REG_GS,    UC_X86_REG_SS,  UC_X86_REG_CS,  UC_X86_REG_EIP,
    UC_X86_REG_EFLAGS, UC_X86_REG_FP0,   UC_X86_REG_FP1, UC_X86_REG_FP2, UC_X86_REG_FP3,
    UC_X86_REG_FP4,    UC_X86_REG_FP5,   UC_X86_REG_FP6, UC_X86_REG_FP7, UC_X86_REG_FPCW,
    UC_X86_REG_FPSW,   UC_X86_REG_FPTAG,
  };
  uint64_t values[G_N_ELEMENTS (kept)][2];

  if (refuse_protected_mode (cpu))
    return;
  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    uc_reg_read (cpu->uc, kept[i], values[i]);
  uc_context_restore (cpu->uc, cpu->faultless);
  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    uc_reg_write (cpu->uc, kept[i], values[i]);
}

/* ---- Hooks ---- */

static void
on_interrupt (uc_engine *uc, uint32_t number, void *context)
{
  Cpu *cpu = context;
  uint8_t vector = (uint8_t) number;
  const uint16_t *reads = vector == VECTOR_DOS ? cpu->reads : NULL;
  DosplugRegisters registers;
  DosplugResult result;

  if (!tuning_fetch (&registers, reads))
    fetch_for_call (cpu, &registers, reads);
  if (vector == VECTOR_DIVIDE || (vector >= VECTOR_INVALID_TSS && vector <= VECTOR_PROTECTION))
    forget_fault (cpu);
  result = machine_call_dos (cpu->machine, vector, &registers);
  if (result == DOSPLUG_NEEDS_REGISTERS || result == DOSPLUG_NOT_MINE)
    fetch (cpu, &registers, registers.missing);
  if (result == DOSPLUG_NEEDS_REGISTERS)
    result = machine_call_dos (cpu->machine, vector, &registers);
  if (result == DOSPLUG_NOT_MINE)
    machine_interrupt (cpu->machine, vector, &registers);
  if (!tuning_store (&registers))
    store_changed (cpu, &registers);
  if (cpu->machine->over)
    uc_emu_stop (uc);
}

static uint32_t
on_port_read (uc_engine *uc G_GNUC_UNUSED, uint32_t port, int size G_GNUC_UNUSED, void *context)
{
  return machine_read_port (((Cpu *) context)->machine, (uint16_t) port);
}

static void
stop (void *context)
{
  uc_emu_stop (((Cpu *) context)->uc);
}

static void
on_block (uc_engine *uc G_GNUC_UNUSED, uint64_t address G_GNUC_UNUSED, uint32_t size G_GNUC_UNUSED,
          void *context)
{
  if (((Cpu *) context)->machine->tick_due)
    stop (context);
}

static void
on_memory_written (void *context, uint32_t address, uint32_t count)
{
  const Machine *machine = ((Session *) context)->machine;

  if (count && tuning_may_hold_code (address, count))
    uc_ctl_remove_cache (((Cpu *) machine->cpu)->uc, (uint64_t) address,
                         (uint64_t) address + count);
}

/* Addresses wrap at 1 MiB. Were the first 64 KiB just mapped twice, a store through one mapping
 * would not drop code that was translated from the other. */
static uint64_t
on_wrapped_read (uc_engine *uc G_GNUC_UNUSED, uint64_t offset, unsigned size, void *context)
{
  uint64_t value = 0;

  while (size--)
    value = value << 8 | machine_byte (context, 0, (uint16_t) (offset + size));
  return value;
}

static void
on_wrapped_write (uc_engine *uc G_GNUC_UNUSED, uint64_t offset, unsigned size, uint64_t value,
                  void *context)
{
  for (; size--; value >>= 8)
    machine_set_byte (context, 0, (uint16_t) offset++, (uint8_t) value);
}

/* ---- The run ---- */

static uc_err
build (Cpu *cpu)
{
  Machine *machine = cpu->machine;
  uc_hook hook;
  uc_err error = uc_open (UC_ARCH_X86, UC_MODE_16, &cpu->uc);

  error = error ? error : uc_mem_map_ptr (cpu->uc, 0, MACHINE_MEMORY, UC_PROT_ALL, machine->memory);
  error = error ? error
                : uc_mmio_map (cpu->uc, MACHINE_MEMORY, WRAP_SIZE, on_wrapped_read, machine,
                               on_wrapped_write, machine);
  error = error ? error : uc_mem_protect (cpu->uc, MACHINE_MEMORY, WRAP_SIZE, UC_PROT_ALL);
  error = error ? error : uc_hook_add (cpu->uc, &hook, UC_HOOK_INTR, on_interrupt, cpu, 1, 0);
  error = error
              ? error
              : uc_hook_add (cpu->uc, &hook, UC_HOOK_INSN, on_port_read, cpu, 1, 0, UC_X86_INS_IN);
  error
      = error ? error : uc_reg_write (cpu->uc, UC_X86_REG_FPCW, &(uint16_t){ FPU_DEFAULT_CONTROL });
  error = error ? error : uc_reg_write (cpu->uc, UC_X86_REG_FPTAG, &(uint16_t){ FPU_ALL_EMPTY });
  error = error ? error : uc_context_alloc (cpu->uc, &cpu->faultless);
  error = error ? error : uc_context_save (cpu->uc, cpu->faultless);
  if (tuning_can_stop_at_any_time ())
    machine->on_tick_due = stop;
  else
    error = error ? error : uc_hook_add (cpu->uc, &hook, UC_HOOK_BLOCK, on_block, cpu, 1, 0);
  return error;
}

static void
run (Cpu *cpu, DosplugRegisters *registers)
{
  Machine *machine = cpu->machine;

  cpu->reads = machine->session->api->reads (machine->session->dos);
  for (store_changed (cpu, registers); !machine->over; store_changed (cpu, registers))
    {
      uc_err error
          = uc_emu_start (cpu->uc, ((uint64_t) registers->cs << 4) + registers->ip, NOWHERE, 0, 0);

      *registers = (DosplugRegisters){ 0 };
      fetch (cpu, registers, DOSPLUG_ALL_REGISTERS);
      if (machine->over || refuse_protected_mode (cpu))
        break;
      if (error == UC_ERR_INSN_INVALID)
        machine_interrupt (machine, VECTOR_INVALID_OPCODE, registers);
      else if (error)
        machine_fault (machine, "access beyond the first megabyte", registers->cs, registers->ip);
      else
        {
          if (!machine->tick_due)
            machine_halt (machine, registers);
          machine_tick (machine, registers);
        }
    }
}

int
dosplug_host_run (const RunOptions *options)
{
  g_autoptr (GError) error = NULL;
  Cpu cpu = { .machine = machine_new (options, &error) };
  DosplugRegisters registers = { 0 };
  uc_err trouble;
  int status;

  if (!cpu.machine)
    return status_report (error);
  cpu.machine->cpu = &cpu;
  cpu.machine->has_fpu = TRUE;
  cpu.machine->session->host.memory_written = on_memory_written;
  trouble = build (&cpu);
  if (trouble)
    session_fail (cpu.machine->session, STATUS_FAILED, "Unicorn: %s", uc_strerror (trouble));
  else if (machine_start (cpu.machine, &registers))
    run (&cpu, &registers);
  status = machine_finish (cpu.machine);
  if (cpu.faultless)
    uc_context_free (cpu.faultless);
  if (cpu.uc)
    uc_close (cpu.uc);
  return status;
}
