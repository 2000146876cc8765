/* Fuzzes the loader: the input is a program, which is started, run as a child and loaded as an
 * overlay. */
#include <string.h>

#include "tests/support/machine.h"

enum
{
  NAME = 0x200,
  BLOCK = 0x220
};

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static void
exec (Machine *machine, uint16_t psp, uint16_t ax, uint16_t first_word)
{
  const uint16_t block[] = { first_word, 0x80, psp, 0x5C, psp, 0x6C, psp };

  memcpy (machine_at (machine, psp, NAME), "P.EXE", sizeof "P.EXE");
  memcpy (machine_at (machine, psp, BLOCK), block, sizeof block);
  machine->r = (DosplugRegisters){
    .ax = ax, .bx = BLOCK, .dx = NAME, .ds = psp, .es = psp, .ss = psp, .cs = psp, .sp = 0x800
  };
  machine_int (machine, 0x21);
}

static void
leave (Machine *machine)
{
  machine->r.ax = 0x4C00;
  machine_int (machine, 0x21);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autoptr (Machine) machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));

  machine_put_file (machine, "p.exe", size ? data : (const uint8_t *) "", size);
  g_assert (machine_create (machine) == DOSPLUG_OK);
  if (machine_start (machine, "P", "") != DOSPLUG_OK)
    {
      g_assert (*machine->api->message (machine->dos));
      g_assert (machine->api->start (machine->dos, NULL, "", &machine->r) == DOSPLUG_OK);
    }

  const uint16_t psp = machine->r.ds;

  machine->r.ax = 0x4A00;
  machine->r.bx = 0x100;
  machine_int (machine, 0x21);
  exec (machine, psp, 0x4B00, 0);
  if (machine->r.ds != psp)
    leave (machine);
  exec (machine, psp, 0x4B03, size % 2 ? 0x4000 : 0xFFF0);
  exec (machine, psp, 0x4B01, 0);
  leave (machine);
  return 0;
}
