/* Runs a program on libx86emu, an interpreter with an interrupt hook. */
#include "hosts/pc/chipset.h"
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
  Pc *pc = emu->_private;
  DosplugRegisters registers;

  if (gaps_absorb_interrupt (emu, pc, vector, type))
    return TRUE;
  pc->step_due = FALSE;
  registers = fetch (emu);
  if (pc_call_dos (pc, vector, &registers) == DOSPLUG_NOT_MINE)
    pc_interrupt (pc, vector, &registers);
  store (emu, &registers);
  return TRUE;
}

static uint8_t *
byte_at (const Pc *pc, uint32_t address)
{
  return pc->memory + (address & pc->address_mask) % PC_RAM;
}

/* The CPU and DOS share one array, so DOS's writes need no report. */
static unsigned
on_access (x86emu_t *emu, uint32_t address, uint32_t *value, unsigned type)
{
  Pc *pc = emu->_private;
  unsigned width = type & UINT8_MAX, kind = type - width;
  unsigned size = width == X86EMU_MEMIO_32 ? 4 : width == X86EMU_MEMIO_16 ? 2 : 1;

  if (kind == X86EMU_MEMIO_I)
    *value = chipset_read_port (pc->chipset, (uint16_t) address, size);
  else if (kind == X86EMU_MEMIO_O)
    chipset_write_port (pc->chipset, (uint16_t) address, size, *value);
  else if (kind == X86EMU_MEMIO_W)
    for (unsigned i = 0; i < size; i++)
      *byte_at (pc, address + i) = (uint8_t) (*value >> i * 8);
  else
    for (*value = 0; size--;)
      *value = *value << 8 | *byte_at (pc, address + size);
  return 0;
}

/* Non-zero stops the CPU before the instruction. libx86emu leaves the trap flag to us. */
static int
on_instruction (x86emu_t *emu)
{
  Pc *pc = emu->_private;
  const x86emu_regs_t *r = &emu->x86;

  if (r->R_CR0 & CR0_PROTECTED)
    pc_fault (pc, PC_NO_PROTECTED_MODE, r->R_CS, r->R_IP);
  if (pc->over || pc->tick_due || pc->step_due)
    return TRUE;
  if (pc->interrupt_due && pc_may_interrupt (pc, r->R_CS_BASE + r->R_IP, (uint16_t) r->R_FLG))
    return TRUE;
  pc->step_due = (r->R_FLG & FLAG_TRAP) && !pc_loads_ss (pc, r->R_CS_BASE + r->R_IP);
  return FALSE;
}

static void
run (x86emu_t *emu, Pc *pc, DosplugRegisters *registers)
{
  while (!pc->over)
    {
      gboolean halted;

      store (emu, registers);
      halted = x86emu_run (emu, 0) == 0;
      *registers = fetch (emu);
      if (halted)
        pc_halt (pc, registers);
      if (pc->step_due)
        pc_interrupt (pc, VECTOR_STEP, registers);
      else if (pc->tick_due)
        pc_tick (pc);
      else if (!halted && !pc->over) /* The only other reason for a stop. */
        pc_interrupt (pc, chipset_acknowledge (pc->chipset), registers);
      pc->step_due = FALSE;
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
  Pc *pc = pc_new (options, &model, &error);
  DosplugRegisters registers = { 0 };
  x86emu_t *emu;

  if (!pc)
    return status_report (error);
  emu = x86emu_new (0, 0);
  emu->_private = pc;
  x86emu_set_memio_handler (emu, on_access);
  x86emu_set_intr_handler (emu, on_interrupt);
  x86emu_set_code_handler (emu, on_instruction);
  if (pc_start (pc, &registers))
    run (emu, pc, &registers);
  x86emu_done (emu);
  return pc_finish (pc);
}
