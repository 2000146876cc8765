/* Takes the steps that come from outside the program: ticks, personalities, the other run, Linux
 * programs and disk changes. */
#include <fcntl.h>
#include <glib/gstdio.h>

#include "tests/model/world.h"

enum
{
  FAR_BEYOND_THE_END = 0x4000 /* the high word of a position */
};

void
step_tick (void)
{
  trace ("tick");
  API->tick (pc->dos);
}

void
step_swap_personality (void)
{
  static const char *const names[]
      = { "msdos-3.30", "msdos-5.00", "msdos-6.22", "msdos-7.10", "msdos-7.10", "msdos-7.10" };

  set_personality (names[draw (G_N_ELEMENTS (names))]);
  trace ("become %s", world.run->personality);
}

/* Does one of the things after which a run's data is in the files, and its cache is true. */
static void
synchronize (void)
{
  const Open *open = draw_open ();

  if (!open || open->fcb)
    {
      step_tick ();
      return;
    }
  trace ("lock and unlock %X", open->handle);
  for (uint16_t call = 0x5C00; call <= 0x5C01; call++)
    expect_status (DOS (call, .bx = open->handle, .cx = FAR_BEYOND_THE_END, .di = 1),
                   world.run->has_share ? 0 : -1);
}

void
step_other_run (void)
{
  if (!world.other)
    return;
  if (world.disk->base_tree) /* a search that has begun there misses another run's changes */
    world.run->searched = NULL;
  synchronize ();
  run_select (world.other);
  trace ("-- run %u", world.run->number);
  synchronize ();
}

/* ---- Linux programs ---- */

/* Whichever letter case DOS has given it. */
static char *
os_path_of (Place place)
{
  if (!place.parent)
    return g_strdup (world.disk->path);

  g_autofree char *above = os_path_of (place_of (place.parent));
  g_autoptr (GDir) directory = g_dir_open (above, 0, NULL);
  const char *name = NULL;

  while (directory && (name = g_dir_read_name (directory))
         && g_ascii_strcasecmp (name, place.name) != 0)
    continue;
  return g_build_filename (above, name ? name : place.name, NULL);
}

static void
write_outside (const char *path, Node *node)
{
  const Range range = draw_range (node);
  g_autofree uint8_t *bytes = g_malloc (range.count);
  const int fd = open (path, O_WRONLY | O_CREAT, 0600);

  trace ("outside: write %s: %u bytes at %u", path, range.count, range.position);
  draw_bytes (bytes, range.count);
  expect ((int) pwrite (fd, bytes, range.count, range.position), (int) range.count);
  close (fd);
  node_write (node, range.position, bytes, range.count);
}

static void
tick_all (void)
{
  for (const Run *run = world.runs; run < world.runs + RUNS_MAX; run++)
    if (run->machine)
      API->tick (run->machine->dos);
}

void
step_outside_change (void)
{
  const Place place = draw_place (false, true);
  Node *node = place.node;

  if (disk_is_image (world.disk) || world.disk->base_tree
      || (node && node->attributes & (READ_ONLY | DIRECTORY)))
    return;

  g_autofree char *path = os_path_of (place);

  tick_all ();
  if (node && !is_open_in (world.run, node) && !is_open_in (world.other, node) && draw (2))
    {
      trace ("outside: remove %s", path);
      expect (g_remove (path), 0);
      node_move (node, NULL, node->name);
    }
  else
    write_outside (path, node ? node : tree_add (world.disk->tree, place.parent, place.name, 0));
  tick_all ();
}

/* ---- The other disk goes in for a while ---- */

static void
expect_all_unusable (void)
{
  EACH_OPEN (open, world.run)
    if (open->node && !open->old_bytes)
      expect_unusable (open);
}

void
step_change_disk (void)
{
  Node *searched = g_steal_pointer (&world.run->searched);

  EACH_OPEN (open, world.run)
    if (open->node && (!open->node->parent || !is_sure_to_reopen (open)))
      close_open (open);
  if (draw (2))
    {
      trace ("eject");
      expect_done (DRIVES->eject (pc->dos, 'D'));
      expect_all_unusable ();
    }
  trace ("insert disk 1");
  disk_insert (&world.disks[1]);
  forget_aliases (world.disk->tree->pdata[0], world.run);
  expect_all_unusable ();
  take_guest_steps (draw (20));
  close_all ();
  trace ("insert disk 0");
  disk_insert (&world.disks[0]);
  world.run->searched = searched;
}
