/* Keeps the model of a disk. */
#include "tests/model/tree.h"

#include <string.h>

static void
node_free (void *node)
{
  g_byte_array_unref (((Node *) node)->bytes);
  g_free (node);
}

Node *
tree_add (Tree *tree, Node *parent, const char *name, uint8_t attributes)
{
  Node *node = g_new (Node, 1);

  *node = (Node){ parent, name, attributes, g_byte_array_new () };
  g_ptr_array_add (tree, node);
  return node;
}

Tree *
tree_new (void)
{
  Tree *tree = g_ptr_array_new_with_free_func (node_free);

  tree_add (tree, NULL, "", DIRECTORY);
  return tree;
}

static void
copy_children (const Tree *from, const Node *parent, Tree *to, Node *new_parent)
{
  for (guint i = 0; i < from->len; i++)
    {
      const Node *node = from->pdata[i];

      if (node->parent != parent)
        continue;

      Node *copy = tree_add (to, new_parent, node->name, node->attributes);

      node_write (copy, 0, node->bytes->data, node->bytes->len);
      copy_children (from, node, to, copy);
    }
}

Tree *
tree_copy (const Tree *tree)
{
  Tree *copy = tree_new ();

  copy_children (tree, tree->pdata[0], copy, copy->pdata[0]);
  return copy;
}

Node *
tree_child (const Tree *tree, const Node *parent, const char *name)
{
  for (guint i = 0; i < tree->len; i++)
    {
      Node *node = tree->pdata[i];

      if (node->parent == parent && (!name || g_ascii_strcasecmp (node->name, name) == 0))
        return node;
    }
  return NULL;
}

void
node_move (Node *node, Node *parent, const char *name)
{
  *node = (Node){ parent, name, node->attributes, node->bytes };
}

bool
node_is_within (const Node *node, const Node *ancestor)
{
  while (node && node != ancestor)
    node = node->parent;
  return node;
}

unsigned
node_depth (const Node *node)
{
  return node->parent ? 1 + node_depth (node->parent) : 0;
}

void
node_resize (Node *node, uint32_t size)
{
  const uint32_t former = node->bytes->len;

  g_byte_array_set_size (node->bytes, size);
  if (size > former)
    memset (node->bytes->data + former, 0, size - former);
}

void
node_write (Node *node, uint32_t position, const void *bytes, uint32_t count)
{
  if (!count)
    return;
  node_resize (node, MAX (node->bytes->len, position + count));
  memcpy (node->bytes->data + position, bytes, count);
}
