/* The model of a disk: a tree of names, attributes and bytes in memory. */
#ifndef TESTS_MODEL_TREE_H
#define TESTS_MODEL_TREE_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum
{
  RUNS_MAX = 2,
  ALIAS_SIZE = 13,
  READ_ONLY = 0x01,
  HIDDEN = 0x02,
  DIRECTORY = 0x10,
  ARCHIVE = 0x20
};

typedef struct Node Node;

struct Node
{
  Node *parent;     /* NULL for the root, and for what has been removed */
  const char *name; /* static */
  uint8_t attributes;
  GByteArray *bytes;

  /* What each run knows of it. An alias is not predicted, but once seen it must not change. */
  char alias[RUNS_MAX][ALIAS_SIZE];
  enum
  {
    NOT_AWAITED,
    AWAITED,
    FOUND
  } in_search[RUNS_MAX];
};

/* Every node that there has been, the root first. */
typedef GPtrArray Tree;

Tree *tree_new (void);
Tree *tree_copy (const Tree *tree);
Node *tree_add (Tree *tree, Node *parent, const char *name, uint8_t attributes);
/* NULL for `name` finds any child. */
Node *tree_child (const Tree *tree, const Node *parent, const char *name);
/* Changes a node's place; or with no `parent`, removes it. */
void node_move (Node *node, Node *parent, const char *name);

bool node_is_within (const Node *node, const Node *ancestor);
unsigned node_depth (const Node *node);
void node_resize (Node *node, uint32_t size);
void node_write (Node *node, uint32_t position, const void *bytes, uint32_t count);

static inline bool
is_directory (const Node *node)
{
  return node->attributes & DIRECTORY;
}

#endif
