/* Usage: directories COUNT
 * Makes COUNT files in one directory through the ABI, lists them and opens one. It prints
 * "NAME VALUE" lines of CPU nanoseconds for each file or open. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "tests/support/machine.h"

enum
{
  NAME = 0x200,
  NAME_SIZE = 13,
  OPENS = 100000,

  SETTLING_MICROSECONDS = 50000
};

static bool
call (Machine *machine, uint16_t ax)
{
  machine->r.ax = ax;
  machine->r.cx = 0;
  machine->r.dx = NAME;
  return machine_int (machine, 0x21) == DOSPLUG_DONE && !(machine->r.flags & 1);
}

static char *
name_of (const Machine *machine)
{
  return (char *) machine_at (machine, machine->r.ds, NAME);
}

static void
open_and_close (Machine *machine, uint16_t ax, uint32_t number)
{
  g_snprintf (name_of (machine), NAME_SIZE, "F%u.DAT", number);
  if (!call (machine, ax))
    g_error ("cannot open %s", name_of (machine));
  machine->r.bx = machine->r.ax;
  call (machine, 0x3E00);
}

static uint32_t
list (Machine *machine)
{
  uint32_t found = 0;

  g_strlcpy (name_of (machine), "*.*", NAME_SIZE);
  while (call (machine, found ? 0x4F00 : 0x4E00))
    found++;
  return found;
}

static void
report (const char *name, clock_t start, uint32_t operations)
{
  printf ("%s %.0f\n", name, (double) (clock () - start) * 1e9 / CLOCKS_PER_SEC / operations);
}

int
main (int argc, char **argv)
{
  const uint32_t count = argc == 2 ? (uint32_t) strtoul (argv[1], NULL, 10) : 0;
  g_autoptr (Machine) machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));

  if (!count || machine_create (machine) || machine_start (machine, NULL, ""))
    g_error ("cannot start");

  clock_t start = clock ();

  for (uint32_t i = 0; i < count; i++)
    open_and_close (machine, 0x3C00, i);
  report ("create", start, count);

  g_usleep (SETTLING_MICROSECONDS);
  start = clock ();
  for (uint32_t i = 0; i < OPENS; i++)
    open_and_close (machine, 0x3D00, count / 2);
  report ("open", start, OPENS);

  start = clock ();
  if (list (machine) != count)
    g_error ("the listing is wrong");
  report ("list", start, count);
  return 0;
}
