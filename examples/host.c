/* The smallest useful host: libx86emu for a CPU, dosplug for a DOS, and no BIOS or input.
 *
 *     cc host.c -o host $(pkg-config --cflags --libs dosplug) -lx86emu
 *     ./host HELLO.COM " its arguments"
 */
#include <dosplug.h>
#include <stdio.h>
#include <x86emu.h>

enum
{
  MEMORY_SIZE = 0x100000,
  WRAP_SIZE = 0x10000, /* FFFF:0010 and above is the start of memory again */
  INSTRUCTIONS_PER_TICK = 200000,
  FAILED = 125
};

static const DosplugApi *api;
static Dosplug *dos;
static uint8_t memory[MEMORY_SIZE];

/* Copies the registers into the CPU, or out of it. */
static void
move_registers (x86emu_t *emu, DosplugRegisters *r, int into_cpu)
{
  x86emu_regs_t *cpu = &emu->x86;
  uint16_t flags = (uint16_t) cpu->R_FLG;
  uint16_t *words[][2] = { { &cpu->R_AX, &r->ax }, { &cpu->R_BX, &r->bx }, { &cpu->R_CX, &r->cx },
                           { &cpu->R_DX, &r->dx }, { &cpu->R_SI, &r->si }, { &cpu->R_DI, &r->di },
                           { &cpu->R_BP, &r->bp }, { &cpu->R_SP, &r->sp }, { &cpu->R_DS, &r->ds },
                           { &cpu->R_ES, &r->es }, { &cpu->R_SS, &r->ss }, { &cpu->R_CS, &r->cs },
                           { &cpu->R_IP, &r->ip }, { &flags, &r->flags } };

  for (size_t i = 0; i < sizeof words / sizeof *words; i++)
    *words[i][!into_cpu] = *words[i][into_cpu];
  cpu->R_FLG = flags;
  for (int i = R_ES_INDEX; into_cpu && i <= R_DS_INDEX; i++)
    x86emu_set_seg_register (emu, &cpu->seg[i], cpu->seg[i].sel);
}

/* Returning 0 lets the CPU deliver the interrupt through the vector table. */
static int
on_interrupt (x86emu_t *emu, uint8_t vector, unsigned type)
{
  DosplugRegisters registers = { 0 };
  DosplugResult result;

  if ((type & UINT8_MAX) == INTR_TYPE_FAULT)
    {
      x86emu_stop (emu);
      return 1;
    }
  move_registers (emu, &registers, 0);
  result = api->service (dos, vector, &registers);
  if (result == DOSPLUG_NOT_MINE) /* With no BIOS, a vector that nobody has set does nothing. */
    return x86emu_read_dword (emu, vector * 4U) == 0;
  move_registers (emu, &registers, 1);
  if (result == DOSPLUG_EXITED)
    x86emu_stop (emu);
  return 1;
}

static int32_t
on_write (void *context, DosplugStream stream, const void *data, uint32_t count)
{
  return stream <= DOSPLUG_CONSOLE ? (int32_t) fwrite (data, 1, count, context) : (int32_t) count;
}

static void
run (DosplugRegisters *registers)
{
  x86emu_t *emu = x86emu_new (X86EMU_PERM_RWX | X86EMU_PERM_VALID, 0);

  for (unsigned page = 0; page < MEMORY_SIZE + WRAP_SIZE; page += X86EMU_PAGE_SIZE)
    x86emu_set_page (emu, page, memory + page % MEMORY_SIZE);
  x86emu_set_intr_handler (emu, on_interrupt);
  move_registers (emu, registers, 1);
  do
    {
      api->tick (dos);
      emu->max_instr = emu->x86.R_TSC + INSTRUCTIONS_PER_TICK;
    }
  while (x86emu_run (emu, X86EMU_RUN_MAX_INSTR) == X86EMU_RUN_MAX_INSTR);
  x86emu_done (emu);
}

int
main (int argc, char **argv)
{
  DosplugHost host = {
    .size = sizeof host,
    .context = stdout,
    .window = memory,
    .window_size = sizeof memory,
    .first_segment = 0x60,
    .end_segment = 0xA000,
    .write = on_write,
  };
  DosplugRegisters registers;
  uint8_t status = FAILED;

  api = dosplug_entry (DOSPLUG_ABI_VERSION);
  if (argc < 2 || !api || api->create (&host, &dos) != DOSPLUG_OK)
    {
      fputs ("usage: host PROGRAM [TAIL]\n", stderr);
      return FAILED;
    }
  if (api->mount (dos, 'C', ".", NULL) == DOSPLUG_OK
      && api->start (dos, argv[1], argc > 2 ? argv[2] : "", &registers) == DOSPLUG_OK)
    run (&registers);
  if (api->ending (dos, &status) != DOSPLUG_END_NORMAL || api->flush (dos) != DOSPLUG_OK)
    {
      fprintf (stderr, "host: %s\n", *api->message (dos) ? api->message (dos) : "the CPU stopped");
      status = FAILED;
    }
  api->destroy (dos);
  return status;
}
