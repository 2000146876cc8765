/* proof GUEST: exits with 0 if the tuned engine works with the Unicorn that it was linked with.
 *
 * configure runs this on proof.asm, and otherwise builds the plain engine. Another release may lay
 * its structures out differently, and a compiler may have inlined a function that we replace. */
#include "hosts/unicorn/tuned/internals.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum
{
  MEMORY = 4 << 20,
  START = 0x1000,
  REPORT_BEFORE_TIMER = 7,
  VECTOR_TIMER = 8,
  FLAG_CARRY = 1,
  LEAST_STOP_CHECKS = 20, /* The guest has more loads and stores than this. */
  SECONDS = 60
};

static _Alignas(ENGINE_PAGE) uint8_t memory[MEMORY + ENGINE_PAGE];
static char results[32];

static void
record (unsigned digit)
{
  const size_t length = strlen (results);

  if (length + 1 < sizeof results)
    results[length] = (char) (digit <= 9 ? '0' + digit : '?');
}

static void
on_report (void *context UNUSED, uint8_t vector UNUSED)
{
  DosplugRegisters registers;

  engine_fetch (&registers, NULL);
  record (registers.ax);
  if (registers.ax == REPORT_BEFORE_TIMER)
    {
      engine_set_a20 (true);
      engine_set_interrupt_line (true);
    }
  registers.ax++;
  registers.flags |= FLAG_CARRY;
  registers.changed = DOSPLUG_ALL_REGISTERS;
  engine_store (&registers);
}

static uint8_t
acknowledge (void *context UNUSED)
{
  engine_set_interrupt_line (false);
  return VECTOR_TIMER;
}

static bool
load (const char *path)
{
  FILE *file = fopen (path, "rb");
  const bool loaded = file && fread (memory + START, 1, ENGINE_PAGE, file) > 0;

  if (file)
    fclose (file);
  return loaded;
}

int
main (int argc, char **argv)
{
  static const EngineBus bus = {
    .memory = memory, .memory_size = MEMORY, .interrupt = on_report, .acknowledge = acknowledge
  };
  uc_engine *uc = NULL;
  EngineStop stop;

  alarm (SECONDS);
  if (argc != 2 || !load (argv[1]) || uc_open (UC_ARCH_X86, UC_MODE_16, &uc)
      || engine_attach (uc, &bus))
    return 1;
  engine_store (&(DosplugRegisters){ .ip = START, .changed = DOSPLUG_ALL_REGISTERS });
  do
    stop = engine_run ();
  while (stop == ENGINE_STOPPED || stop == ENGINE_HALTED);
  record (memory[0]);
  uc_close (uc);
  printf ("results %s, stop %d, %u stop checks\n", results, stop, engine.stop_checks);
  fflush (stdout);
  /* Not by exit, where a leak checker would fail the trial for Unicorn's own leaks. */
  _exit (strcmp (results, "13456789") != 0 || stop != ENGINE_TRIPLE_FAULT
         || engine.stop_checks < LEAST_STOP_CHECKS);
}
