/* Reads the whole drive, and holds it against the model. */
#include "tests/model/world.h"

enum
{
  FOUND_SIZE = 0x20,
  FOUND_NAME = 0x2C,
  FOUND_ALIAS = 0x130
};

static void
compare_bytes (Node *node)
{
  const uint16_t path = path_of (place_of (node), false);

  trace ("compare %s", data (path));
  expect (DOS (0x3D00, .dx = path), FIRST_HANDLE);
  for (uint32_t position = 0; position <= node->bytes->len; position += LARGEST_TRANSFER)
    {
      const uint32_t count = MIN (node->bytes->len - position, LARGEST_TRANSFER);

      expect (DOS (0x3F00, .bx = FIRST_HANDLE, .cx = LARGEST_TRANSFER, .dx = BUFFER), (int) count);
      if (count)
        expect_bytes (data (BUFFER), node->bytes->data + position, count);
    }
  expect_status (DOS (0x3E00, .bx = FIRST_HANDLE), 0);
}

/* Gives the node of the entry that a long search has found. */
static Node *
compare_entry (const Node *directory)
{
  const char *name = data (BUFFER + FOUND_NAME), *alias = data (BUFFER + FOUND_ALIAS);
  const uint32_t attributes = long_at (DATA, BUFFER), size = long_at (DATA, BUFFER + FOUND_SIZE);
  Node *node = tree_child (world.disk->tree, directory, name);

  if (!node)
    fail ("%s should not be in \"%s\"", name, directory->name);
  if ((attributes ^ node->attributes) & ~(unsigned) ARCHIVE || size != node->bytes->len)
    fail ("%s has attributes %02X and %u bytes, not %02X and %u", name, attributes, size,
          node->attributes, node->bytes->len);
  if (g_ascii_strcasecmp (*alias ? alias : name, alias_of (node)) != 0)
    fail ("the alias of %s has changed from %s to %s", name, alias_of (node), alias);
  return node;
}

static void
compare_directory (Node *directory)
{
  g_autoptr (GPtrArray) found = g_ptr_array_new ();
  const Tree *tree = world.disk->tree;
  int status = DOS (0x714E, .cx = HIDDEN | DIRECTORY, .di = BUFFER,
                    .dx = path_of ((Place){ directory, NULL, "*" }, true));
  const int search = status;

  for (; status >= 0; status = DOS (0x714F, .bx = search, .di = BUFFER))
    if (*data (BUFFER + FOUND_NAME) != '.')
      g_ptr_array_add (found, compare_entry (directory));
  if (search >= 0)
    DOS (0x71A1, .bx = search);
  for (guint i = 0; i < tree->len; i++)
    {
      Node *node = tree->pdata[i];

      if (node->parent != directory)
        continue;
      if (!g_ptr_array_remove (found, node) || g_ptr_array_find (found, node, NULL))
        fail ("%s is not listed once in \"%s\"", node->name, directory->name);
      (is_directory (node) ? compare_directory : compare_bytes) (node);
    }
}

void
compare_disk (void)
{
  set_personality ("msdos-7.10");
  compare_directory (world.disk->tree->pdata[0]);
}
