/* Draws names, ranges and bytes from the seed. Few names are used, so that steps meet. */
#include "tests/model/world.h"

enum
{
  SHORT_NAMES = 3, /* the first of each list; the others have aliases that collide */
  DEPTH_MAX = 2,
  FILES_MAX = 24
};

static const char *const file_names[]
    = { "A.TXT", "B.DAT", "C", "Long name two.txt", "Long name one.txt", "long_name_3.txt" };
static const char *const directory_names[]
    = { "SUB", "DIR.X", "C", "Long directory b", "Long directory a", "long_directory" };

uint32_t
draw (uint32_t count)
{
  return (uint32_t) g_rand_int_range (world.random, 0, (gint32) count);
}

static GPtrArray *
nodes_of_kind (bool directory)
{
  const Tree *tree = world.disk->tree;
  GPtrArray *nodes = g_ptr_array_new ();

  for (guint i = 0; i < tree->len; i++)
    {
      Node *node = tree->pdata[i];

      if (is_directory (node) == directory && (node->parent || i == 0))
        g_ptr_array_add (nodes, node);
    }
  return nodes;
}

Node *
draw_node (bool directory)
{
  g_autoptr (GPtrArray) nodes = nodes_of_kind (directory);

  return nodes->len ? nodes->pdata[draw (nodes->len)] : NULL;
}

Place
draw_place (bool directory, bool with_long_names)
{
  g_autoptr (GPtrArray) nodes = nodes_of_kind (directory);
  Node *parent = draw (2) ? world.disk->tree->pdata[0] : draw_node (true);

  if (nodes->len >= FILES_MAX)
    return place_of (nodes->pdata[1 + draw (nodes->len - 1)]);
  while (directory && node_depth (parent) >= DEPTH_MAX)
    parent = parent->parent;

  const char *const *names = directory ? directory_names : file_names;
  const char *name = names[draw (G_N_ELEMENTS (file_names))];

  if (!with_long_names && !tree_child (world.disk->tree, parent, name))
    name = names[draw (SHORT_NAMES)];
  return (Place){ parent, tree_child (world.disk->tree, parent, name), name };
}

bool
draw_long_names (void)
{
  return has_long_names () && draw (4);
}

Range
draw_range (const Node *node)
{
  const uint32_t size = MIN (node->bytes->len, LARGEST_POSITION);
  const uint32_t count = 1 + draw (draw (5) ? 300 : LARGEST_TRANSFER);
  const uint32_t limits[] = { 1, 400, size + 1, LARGEST_POSITION };

  return (Range){ draw (3) ? draw (limits[draw (G_N_ELEMENTS (limits))]) : size, count };
}

void
draw_bytes (void *bytes, uint32_t count)
{
  const uint32_t first = draw (251);

  for (uint32_t i = 0; i < count; i++)
    ((uint8_t *) bytes)[i] = (uint8_t) (1 + (first + i) % 251);
}
