/* Takes the steps that open, create and close files, by handle and by FCB. */
#include "tests/model/world.h"

enum
{
  FCB_STEP = 0x40,
  FCB_RECORD_SIZE = 0x0E
};

Open *
draw_open (void)
{
  Open *open = &world.run->opens[draw (OPENS_MAX)];

  return open->node && open->disk == world.disk ? open : NULL;
}

static Open *
unused_open (void)
{
  EACH_OPEN (open, world.run)
    if (!open->node)
      return open;
  return NULL;
}

static bool
is_handle_used (int handle)
{
  EACH_OPEN (open, world.run)
    if (open->handle == handle)
      return true;
  return false;
}

static int
lowest_free_handle (void)
{
  int handle = FIRST_HANDLE;

  while (is_handle_used (handle))
    handle++;
  return handle;
}

/* Often a file that is open already, in this run or the other. */
static Place
draw_file (bool is_long)
{
  const Run *run = world.other && draw (2) ? world.other : world.run;
  const Open *open = &run->opens[draw (2 * OPENS_MAX) % OPENS_MAX];
  Node *node = open->disk == world.disk && draw (2) ? open->node
               : draw (2)                           ? draw_node (false)
                                                    : NULL;

  return node && node->parent ? place_of (node) : draw_place (false, is_long);
}

static int
result_of_open (const Node *node, Mode mode, bool replaces)
{
  if (!node)
    return -2;
  if (is_directory (node) || (node->attributes & READ_ONLY && mode.access != READ))
    return -5;
  if (share_refuses_open (node, mode) || other_run_refuses_open (node, mode, replaces))
    return VIOLATION;
  return lowest_free_handle ();
}

void
step_open (void)
{
  static const Sharing sharings[] = { COMPATIBLE, COMPATIBLE, COMPATIBLE, DENY_NONE, DENY_NONE,
                                      DENY_NONE,  DENY_ALL,   DENY_WRITE, DENY_READ };
  static const Access accesses[] = { READ, READ, WRITE, BOTH, BOTH };
  const bool is_long = draw_long_names ();
  const Place place = draw_file (is_long);
  const Access access = accesses[draw (G_N_ELEMENTS (accesses))];
  const Mode mode = { access, sharings[draw (G_N_ELEMENTS (sharings))] };
  const uint16_t path = path_of (place, is_long), bits = (uint16_t) (mode.sharing << 4 | access);
  Open *open = unused_open ();

  if (!open)
    return;
  trace ("open %s, mode %02X, as %d", data (path), bits, lowest_free_handle ());

  const int handle
      = is_long ? DOS (0x716C, .bx = bits, .dx = 1, .si = path) : DOS (0x3D00 | bits, .dx = path);

  if (!expect (handle, result_of_open (place.node, mode, false)))
    return;
  *open = (Open){ place.node, world.disk, .handle = (uint16_t) handle, .mode = mode };
  show_mode (open, mode);
}

static int
result_of_create (const Node *node, uint8_t attributes)
{
  if (!node)
    return lowest_free_handle ();
  if (node->attributes & HIDDEN & ~attributes)
    return -5;

  const int result = result_of_open (node, (Mode){ BOTH, COMPATIBLE }, true);

  return result >= 0 && is_locked (node, NULL, (Range){ 0, node->bytes->len }, true) ? VIOLATION
                                                                                     : result;
}

static void
empty (Node *node)
{
  EACH_OPEN (open, world.run)
    if (open->node == node && open->mode.access != WRITE && !open->old_bytes && node->bytes->len)
      open->old_bytes = g_bytes_new (node->bytes->data, node->bytes->len);
  node_resize (node, 0);
}

void
step_create (void)
{
  static const uint8_t choices[] = { 0, 0, 0, 0, 0, 0, HIDDEN, READ_ONLY };
  const uint8_t attributes = choices[draw (G_N_ELEMENTS (choices))];
  const bool is_long = draw_long_names ();
  Place place = draw (3) ? draw_place (false, is_long) : draw_file (is_long);
  const uint16_t path = path_of (place, is_long);
  Open *open = unused_open ();

  if (!open)
    return;
  trace ("create %s, attributes %02X, as %d", data (path), attributes, lowest_free_handle ());

  const int handle = is_long ? DOS (0x716C, .bx = BOTH, .cx = attributes, .dx = 0x12, .si = path)
                             : DOS (0x3C00, .cx = attributes, .dx = path);

  if (!expect (handle, result_of_create (place.node, attributes)))
    return;
  if (!place.node)
    place.node = tree_add (world.disk->tree, place.parent, place.name, 0);
  empty (place.node);
  place.node->attributes = attributes;
  *open
      = (Open){ place.node, world.disk, .handle = (uint16_t) handle, .mode = { BOTH, COMPATIBLE } };
  show_mode (open, open->mode);
}

/* Its records are single bytes, so that it can be used as a handle is. */
void
step_open_fcb (void)
{
  const Mode reading = { READ, COMPATIBLE };
  Node *node = draw_file (false).node;
  Open *open = unused_open ();

  if (!node || is_directory (node) || !open)
    return;

  const Mode mode = { node->attributes & READ_ONLY ? READ : BOTH, COMPATIBLE };
  const bool is_refused = node->attributes & HIDDEN || share_refuses_open (node, mode)
                          || other_run_refuses_open (node, reading, false);
  const uint16_t directory = path_of (place_of (node->parent), false);
  g_autofree char *name = g_strconcat ("D:", alias_of (node), NULL);
  const uint16_t fcb = fcb_named ((uint16_t) (FCB + (open - world.run->opens) * FCB_STEP), name);

  trace ("open %s in %s, as FCB %X", name, data (directory), fcb);
  expect_status (DOS (0x3B00, .dx = directory), 0);
  expect (DOS_AL (0x0F00, .dx = fcb), is_refused ? 0xFF : 0);
  expect_status (DOS (0x3B00, .dx = text ("D:\\")), 0);
  if (is_refused)
    return;
  set_word (DATA, fcb + FCB_RECORD_SIZE, 1);
  *open = (Open){ node, world.disk, .fcb = fcb, .mode = mode, .fcb_size = node->bytes->len };
  show_mode (open, reading);
}

void
forget_open (Open *open)
{
  g_clear_pointer (&open->old_bytes, g_bytes_unref);
  *open = (Open){ NULL };
}

void
close_open (Open *open)
{
  trace ("close %X", open->handle | open->fcb);
  if (open->fcb)
    expect (DOS_AL (0x1000, .dx = open->fcb), 0);
  else
    expect_status (DOS (0x3E00, .bx = open->handle), 0);
  forget_open (open);
}

void
close_all (void)
{
  EACH_OPEN (open, world.run)
    if (open->node && open->disk == world.disk)
      close_open (open);
}

void
step_close (void)
{
  Open *open = draw_open ();

  if (open)
    close_open (open);
}
