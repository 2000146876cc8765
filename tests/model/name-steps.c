/* Takes the steps that make, remove, rename, mark and find entries. */
#include "tests/model/world.h"

enum
{
  FOUND_SIZE = 0x1A,
  FOUND_NAME = 0x1E
};

void
step_make_directory (void)
{
  const bool is_long = draw_long_names ();
  const Place place = draw_place (true, is_long);
  const uint16_t path = path_of (place, is_long);

  trace ("mkdir %s", data (path));
  if (expect_status (DOS (is_long ? 0x7139 : 0x3900, .dx = path), place.node ? -5 : 0))
    tree_add (world.disk->tree, place.parent, place.name, DIRECTORY);
}

static void
end_searches_within (const Node *directory)
{
  for (Run *run = world.runs; run < world.runs + RUNS_MAX; run++)
    if (node_is_within (run->searched, directory))
      run->searched = NULL;
}

void
step_remove_directory (void)
{
  const bool is_long = draw_long_names ();
  Node *node = draw_node (true);

  if (!node->parent)
    return;

  const uint16_t path = path_of (place_of (node), is_long);

  trace ("rmdir %s", data (path));
  if (!expect_status (DOS (is_long ? 0x713A : 0x3A00, .dx = path),
                      tree_child (world.disk->tree, node, NULL) ? -5 : 0))
    return;
  end_searches_within (node);
  node_move (node, NULL, node->name);
}

static int
result_of_delete (const Node *node)
{
  if (!node)
    return -2;
  if (node->attributes & (READ_ONLY | DIRECTORY))
    return FAILURE;
  return refuses_change (node) ? VIOLATION : 0;
}

void
step_delete (void)
{
  const bool is_long = draw_long_names ();
  const Place place = draw_place (false, is_long);
  const uint16_t path = path_of (place, is_long);
  const int expected = result_of_delete (place.node);

  trace ("delete %s", data (path));
  if (expect_status (DOS (is_long ? 0x7141 : 0x4100, .dx = path), expected))
    node_move (place.node, NULL, place.name);
}

static int
result_of_rename (const Node *node, Place to, bool is_long)
{
  if (is_directory (node)
      && (node_is_within (to.parent, node) || (!is_long && to.parent != node->parent)))
    return -5;

  const bool is_refused = !is_directory (node) && refuses_change (node);

  return to.node ? -5 : is_refused ? VIOLATION : 0;
}

/* The other run has met these files under names that are gone. Nothing is promised of them. */
static void
leave_in_other_run (const Node *moved)
{
  Run *run = world.run;

  forget_aliases (moved, world.other);
  API->tick (pc->dos);
  run_select (world.other);
  EACH_OPEN (open, world.run)
    if (node_is_within (open->node, moved))
      close_open (open);
  run_select (run);
}

void
step_rename (void)
{
  const bool is_long = draw_long_names (), of_directory = !draw (4);
  Node *node = draw_node (of_directory);
  const Place to = draw_place (of_directory, is_long);

  if (!node || !node->parent || to.node == node
      || (of_directory && node_depth (to.parent) >= node_depth (node)))
    return;

  const uint16_t from_path = path_of (place_of (node), is_long), to_path = path_of (to, is_long);
  const int expected = result_of_rename (node, to, is_long);

  trace ("rename %s to %s", data (from_path), data (to_path));
  if (!expect_status (DOS (is_long ? 0x7156 : 0x5600, .dx = from_path, .di = to_path), expected))
    return;
  node_move (node, to.parent, to.name);
  if (!world.other)
    return;
  if (node_is_within (world.other->searched, node))
    world.other->searched = NULL;
  leave_in_other_run (node);
}

void
step_set_attributes (void)
{
  static const uint8_t choices[] = { 0, 0, ARCHIVE, ARCHIVE, HIDDEN, READ_ONLY | ARCHIVE };
  const uint8_t attributes = choices[draw (G_N_ELEMENTS (choices))];
  Node *node = draw_node (false);

  if (!node)
    return;

  const uint16_t path = path_of (place_of (node), false);
  const int expected = world.run->has_share && refuses_change (node) ? VIOLATION : 0;

  trace ("attributes %02X for %s", attributes, data (path));
  if (!expect_status (DOS (0x4301, .cx = attributes, .dx = path), expected))
    return;
  node->attributes = attributes;
  expect (DOS (0x4300, .dx = path), attributes);
}

void
step_set_time (void)
{
  const uint16_t date = (uint16_t) (0x1621 + draw (20));
  Node *node = draw_node (false);

  if (!node || !has_long_names () || is_open_in (world.run, node) || is_open_in (world.other, node))
    return;

  const uint16_t path = path_of (place_of (node), true);

  trace ("date %s", data (path));
  expect_status (DOS (0x7143, .bx = 3, .cx = 0x645C, .di = date, .dx = path), 0);
  expect_status (DOS (0x7143, .bx = 4, .dx = path), 0);
  expect (R.di, date);
}

/* A path that leads through a file, a missing directory, or the root's parent. */
void
step_bad_path (void)
{
  static const uint16_t calls[] = { 0x3900, 0x3A00, 0x3C00, 0x3D02, 0x4100, 0x4300 };
  static const char *const starts[] = { "D:\\MISSING", "D:\\.." };
  Node *file = draw (2) ? draw_node (false) : NULL;
  g_autofree char *path = g_strconcat (
      file ? data (path_of (place_of (file), false)) : starts[draw (2)], "\\A.TXT", NULL);
  const uint16_t call = calls[draw (G_N_ELEMENTS (calls))];

  trace ("%04X on %s", call, path);
  expect (DOS (call, .dx = text (path)), -3);
}

/* ---- A search goes on, a call at a time, among the other steps ---- */

static void
note_found (const char *name, uint32_t size)
{
  const Tree *tree = world.disk->tree;

  for (guint i = 0; i < tree->len; i++)
    {
      Node *node = tree->pdata[i];

      if (node->parent != world.run->searched || strcmp (alias_of (node), name) != 0)
        continue;
      if (node->in_search[world.run->number] == FOUND)
        fail ("%s is found twice", name);
      node->in_search[world.run->number] = FOUND;
      expect ((int) size, (int) node->bytes->len);
      return;
    }
  fail ("%s is found, but is not there", name);
}

static void
end_search (void)
{
  const Tree *tree = world.disk->tree;

  for (guint i = 0; i < tree->len; i++)
    {
      const Node *node = tree->pdata[i];

      if (node->parent == world.run->searched && node->in_search[world.run->number] == AWAITED)
        fail ("%s is never found", node->name);
    }
  world.run->searched = NULL;
}

static int
start_search (void)
{
  const Tree *tree = world.disk->tree;
  Node *directory = world.run->searched = draw_node (true);
  const uint16_t path = path_of ((Place){ directory, NULL, "*.*" }, false);

  for (guint i = 0; i < tree->len; i++)
    {
      Node *node = tree->pdata[i];

      node->in_search[world.run->number] = node->parent == directory ? AWAITED : NOT_AWAITED;
    }
  trace ("search %s", data (path));
  return DOS (0x4E00, .cx = HIDDEN | DIRECTORY, .dx = path);
}

void
step_search (void)
{
  const char *name = data (SEARCH_DTA + FOUND_NAME);

  DOS (0x1A00, .dx = SEARCH_DTA);

  const int status = world.run->searched ? DOS (0x4F00) : start_search ();

  trace ("search finds %s", status < 0 ? "no more" : name);
  if (status < 0)
    {
      expect (status, -0x12);
      end_search ();
    }
  else if (*name != '.')
    note_found (name, long_at (DATA, SEARCH_DTA + FOUND_SIZE));
}
