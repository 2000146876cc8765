/* Draws a world and its steps from each seed. */
#include <stdlib.h>

#include "tests/model/world.h"
#include "tests/support/scratch.h"

enum
{
  SEEDS = 100,
  FIRST_STEPS = 100, /* before any overlay or second run, so that there is a base */
  STEPS = 1200
};

typedef struct
{
  void (*take) (void);
  unsigned weight;
} Step;

static const Step guest_steps[] = {
  { step_make_directory, 3 }, { step_remove_directory, 2 },
  { step_delete, 5 },         { step_rename, 6 },
  { step_set_attributes, 3 }, { step_set_time, 1 },
  { step_bad_path, 1 },       { step_open, 14 },
  { step_create, 7 },         { step_open_fcb, 3 },
  { step_close, 16 },         { step_read, 20 },
  { step_write, 20 },         { step_resize, 3 },
  { step_commit, 1 },         { step_lock, 6 },
  { step_unlock, 6 },         { NULL, 0 },
};

static const Step other_steps[] = {
  { step_search, 12 },          { step_tick, 2 },
  { step_swap_personality, 2 }, { step_other_run, 10 },
  { step_outside_change, 3 },   { step_change_disk, 1 },
  { step_save_and_load, 2 },    { NULL, 0 },
};

World world;

static void
take_one_of (const Step *steps)
{
  unsigned total = 0;

  for (const Step *step = steps; step->take; step++)
    total += step->weight;
  for (uint32_t left = draw (total); left >= steps->weight; steps++)
    left -= steps->weight;
  steps->take ();
}

void
take_guest_steps (unsigned count)
{
  while (count--)
    take_one_of (guest_steps);
}

static void
fill_disk (unsigned number)
{
  Disk *disk = world.disk = &world.disks[number];

  disk_make (disk, draw (4) ? draw (BASE_COUNT) : BASE_DIRECTORY, number);
  run_start (world.runs, 0, false);
  take_guest_steps (FIRST_STEPS);
  run_finish (world.runs);
  if (draw (2))
    disk->base_tree = tree_copy (disk->tree);
}

/* An image has one writer, and an emulator's own files have no locks. */
static bool
can_be_shared (const Disk *disk)
{
  return disk->base == BASE_DIRECTORY || disk->base_tree;
}

static void
play (uint32_t seed)
{
  world = (World){ g_rand_new_with_seed (seed), scratch_new (), .run = world.runs };
  world.runs->personality = "none";
  trace_start (seed);
  fill_disk (1);
  fill_disk (0);

  const unsigned runs = can_be_shared (world.disk) && draw (3) ? 2 : 1;

  trace ("-- %u runs", runs);
  for (unsigned i = runs; i-- > 0;)
    run_start (&world.runs[i], i, !draw (3));
  world.other = runs > 1 ? &world.runs[1] : NULL;
  for (unsigned i = 0; i < STEPS; i++)
    take_one_of (draw (5) ? guest_steps : other_steps);

  if (world.other)
    run_finish (world.other);
  run_select (world.other ? world.other : world.run);
  world.other = NULL;
  close_all ();
  compare_disk ();
  run_finish (world.run);
  disk_finish (&world.disks[0]);
  disk_finish (&world.disks[1]);
  scratch_remove (world.scratch);
  g_free (world.scratch);
  g_rand_free (world.random);
}

static uint32_t
setting (const char *name)
{
  const char *value = g_getenv (name);

  return value ? (uint32_t) strtoul (value, NULL, 10) : 0;
}

Test (model, every_answer_and_byte_agrees)
{
  const uint32_t first = setting ("MODEL_SEED"), seconds = setting ("MODEL_SECONDS");
  const int64_t end = g_get_monotonic_time () + (int64_t) seconds * G_USEC_PER_SEC;
  const uint32_t seeds = first ? 1 : SEEDS;
  uint32_t count = 0;

  do
    play (MAX (first, 1) + count++);
  while (seconds ? g_get_monotonic_time () < end : count < seeds);
  g_printerr ("%u seeds from %u agree\n", count, MAX (first, 1));
}
