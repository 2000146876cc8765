/* Starts and ends the runs: each is a machine with an instance of its own. */
#include "tests/model/world.h"

void
run_select (Run *run)
{
  if (run == world.other)
    world.other = world.run;
  world.run = run;
  pc = run->machine;
}

void
run_create_instance (void)
{
  expect_done (set ("share", world.run->has_share ? "on" : "off"));
  disk_insert (world.disk);
}

void
run_start (Run *run, unsigned number, bool has_share)
{
  *run = (Run){ machine_new (dosplug_entry (DOSPLUG_ABI_VERSION)), number, has_share, "none" };
  run_select (run);
  run_create_instance ();
  start ();
  set_personality ("msdos-7.10");
  forget_aliases (world.disk->tree->pdata[0], run);
}

void
run_finish (Run *run)
{
  run_select (run);
  if (draw (2)) /* or the end of the instance does it */
    close_all ();
  expect_done (API->flush (pc->dos));
  EACH_OPEN (open, run)
    forget_open (open);
  machine_free (g_steal_pointer (&run->machine));
  pc = NULL;
}
