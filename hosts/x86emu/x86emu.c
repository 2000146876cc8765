/* A host on libx86emu, an interpreter with an interrupt hook. */
#include "hosts/pc/pc.h"
#include "hosts/run/module.h"
#include "hosts/x86emu/gaps.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

enum
{
  CR0_PROTECTED = 0x01
};

static DosplugRegisters
fetch (const x86emu_t *emu)
{
  const x86emu_regs_t *r = &emu->x86;

  return (DosplugRegisters){
    .ax = r->R_AX,
    .bx = r->R_BX,
    .cx = r->R_CX,
    .dx = r->R_DX,
    .si = r->R_SI,
    .di = r->R_DI,
    .bp = r->R_BP,
    .sp = r->R_SP,
    .ds = r->R_DS,
    .es = r->R_ES,
    .ss = r->R_SS,
    .cs = r->R_CS,
    .ip = r->R_IP,
    .flags = (uint16_t) r->R_FLG,
  };
}

static void
store (x86emu_t *emu, const DosplugRegisters *registers)
{
  x86emu_regs_t *r = &emu->x86;

  r->R_AX = registers->ax;
  r->R_BX = registers->bx;
  r->R_CX = registers->cx;
  r->R_DX = registers->dx;
  r->R_SI = registers->si;
  r->R_DI = registers->di;
  r->R_BP = registers->bp;
  r->R_SP = registers->sp;
  r->R_EIP = registers->ip;
  r->R_FLG = registers->flags;
  if (registers->changed & (DOSPLUG_DS | DOSPLUG_ES | DOSPLUG_SS | DOSPLUG_CS))
    {
      x86emu_set_seg_register (emu, r->R_DS_SEL, registers->ds);
      x86emu_set_seg_register (emu, r->R_ES_SEL, registers->es);
      x86emu_set_seg_register (emu, r->R_SS_SEL, registers->ss);
      x86emu_set_seg_register (emu, r->R_CS_SEL, registers->cs);
    }
}

/* Every interrupt is offered to DOS. What DOS declines goes through the vector table. */
static int
on_interrupt (x86emu_t *emu, uint8_t vector, unsigned type)
{
  Machine *machine = emu->_private;
  DosplugRegisters registers;

  if (gaps_absorb_interrupt (emu, machine, vector, type))
    return TRUE;
  machine->step_due = FALSE;
  registers = fetch (emu);
  if (machine_call_dos (machine, vector, &registers) == DOSPLUG_NOT_MINE)
    machine_interrupt (machine, vector, &registers);
  store (emu, &registers);
  return TRUE;
}

static uint8_t *
byte_at (const Machine *machine, uint32_t address)
{
  return machine->memory + (address & machine->address_mask) % MACHINE_RAM;
}

/* The CPU and DOS share one array, so DOS's writes need no report. */
static unsigned
on_access (x86emu_t *emu, uint32_t address, uint32_t *value, unsigned type)
{
  Machine *machine = emu->_private;
  unsigned width = type & UINT8_MAX, kind = type - width;
  unsigned size = width == X86EMU_MEMIO_32 ? 4 : width == X86EMU_MEMIO_16 ? 2 : 1;

  if (kind == X86EMU_MEMIO_I)
    *value = machine_read_port (machine, (uint16_t) address, size);
  else if (kind == X86EMU_MEMIO_O)
    machine_write_port (machine, (uint16_t) address, size, *value);
  else if (kind == X86EMU_MEMIO_W)
    for (unsigned i = 0; i < size; i++)
      *byte_at (machine, address + i) = (uint8_t) (*value >> i * 8);
  else
    for (*value = 0; size--;)
      *value = *value << 8 | *byte_at (machine, address + size);
  return 0;
}

/* Non-zero stops the CPU before the instruction. libx86emu leaves the trap flag to us. */
static int
on_instruction (x86emu_t *emu)
{
  Machine *machine = emu->_private;
  const x86emu_regs_t *r = &emu->x86;

  if (r->R_CR0 & CR0_PROTECTED)
    machine_fault (machine, MACHINE_NO_PROTECTED_MODE, r->R_CS, r->R_IP);
  if (machine->over || machine->tick_due || machine->step_due)
    return TRUE;
  if (machine->interrupt_due
      && machine_may_interrupt (machine, r->R_CS_BASE + r->R_IP, (uint16_t) r->R_FLG))
    return TRUE;
  machine->step_due = (r->R_FLG & FLAG_TRAP) && !machine_loads_ss (machine, r->R_CS_BASE + r->R_IP);
  return FALSE;
}

static void
run (x86emu_t *emu, Machine *machine, DosplugRegisters *registers)
{
  while (!machine->over)
    {
      gboolean halted;

      store (emu, registers);
      halted = x86emu_run (emu, 0) == 0;
      *registers = fetch (emu);
      if (halted)
        machine_halt (machine, registers);
      if (machine->step_due)
        machine_interrupt (machine, VECTOR_STEP, registers);
      else if (machine->tick_due)
        machine_tick (machine);
      else if (!halted && !machine->over) /* The only other reason for a stop. */
        machine_interrupt (machine, machine_acknowledge (machine), registers);
      machine->step_due = FALSE;
    }
}

/* The library does not tell its version, but the file that was loaded has it in its name. */
char *
dosplug_host_version (void)
{
  Dl_info library;
  g_autofree char *path
      = dladdr ((void *) x86emu_new, &library) ? realpath (library.dli_fname, NULL) : NULL;
  const char *suffix = path ? g_strrstr (path, ".so.") : NULL;

  return suffix ? g_strconcat ("libx86emu ", suffix + strlen (".so."), NULL)
                : g_strdup ("libx86emu");
}

int
dosplug_host_run (const RunOptions *options)
{
  static const CpuModel model = { .has_fpu = false };
  g_autoptr (GError) error = NULL;
  Machine *machine = machine_new (options, &model, &error);
  DosplugRegisters registers = { 0 };
  x86emu_t *emu;

  if (!machine)
    return status_report (error);
  emu = x86emu_new (0, 0);
  emu->_private = machine;
  x86emu_set_memio_handler (emu, on_access);
  x86emu_set_intr_handler (emu, on_interrupt);
  x86emu_set_code_handler (emu, on_instruction);
  if (machine_start (machine, &registers))
    run (emu, machine, &registers);
  x86emu_done (emu);
  return machine_finish (machine);
}
