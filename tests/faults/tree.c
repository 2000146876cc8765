/* A model of what a drive holds: the bytes of each file, by its path. */
#include "tests/faults/tree.h"

#include <stdlib.h>
#include <string.h>

static GBytes *
directory_mark (void)
{
  static GBytes *mark;

  return mark = mark ? mark : g_bytes_new_static ("a directory", sizeof "a directory");
}

Tree *
tree_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_bytes_unref);
}

Tree *
tree_after_setup (void)
{
  static Tree *tree;

  if (!tree)
    {
      tree = tree_new ();
      for (const Step *step = scenario_setup.steps; step->kind; step++)
        tree_apply (tree, step, step->count);
    }
  return tree_copy (tree);
}

static void
share_file (gpointer path, gpointer contents, gpointer tree)
{
  tree_put (tree, path, g_bytes_ref (contents));
}

Tree *
tree_copy (const Tree *tree)
{
  Tree *copy = tree_new ();

  g_hash_table_foreach ((Tree *) tree, share_file, copy);
  return copy;
}

GBytes *
tree_get (const Tree *tree, const char *path)
{
  return g_hash_table_lookup ((Tree *) tree, path);
}

bool
tree_is_directory (GBytes *found)
{
  return found == directory_mark ();
}

void
tree_put (Tree *tree, const char *path, GBytes *contents)
{
  g_hash_table_insert (tree, g_strdup (path),
                       contents ? contents : g_bytes_ref (directory_mark ()));
}

static int
compare_paths (const void *a, const void *b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

const char **
tree_paths (const Tree *tree)
{
  guint count = 0;
  const char **paths = (const char **) g_hash_table_get_keys_as_array ((Tree *) tree, &count);

  qsort ((void *) paths, count, sizeof *paths, compare_paths);
  return paths;
}

bool
path_is_within (const char *path, const char *top)
{
  return g_str_has_prefix (path, top) && (!path[strlen (top)] || path[strlen (top)] == '\\');
}

uint8_t *
step_bytes (const Step *step)
{
  uint8_t *bytes = g_malloc (step->count);
  uint32_t state = g_str_hash (step->path) ^ step->position << 12 ^ step->count;

  for (uint32_t i = 0; i < step->count; i++)
    {
      state = state * 1664525 + 1013904223;
      bytes[i] = (uint8_t) (state >> 24 | 1); /* a hole must not pass for data */
    }
  return bytes;
}

/* Gives a file a new size, and puts `count` bytes of `step` in it. */
static void
change_file (Tree *tree, const Step *step, size_t size, uint32_t count)
{
  size_t former = 0;
  const void *old = g_bytes_get_data (tree_get (tree, step->path), &former);
  g_autofree uint8_t *written = count ? step_bytes (step) : NULL;
  uint8_t *bytes = g_malloc0 (size + 1);

  if (former)
    memcpy (bytes, old, MIN (size, former));
  if (count)
    memcpy (bytes + step->position, written, count);
  tree_put (tree, step->path, g_bytes_new_take (bytes, size));
}

static void
rename_all (Tree *tree, const char *from, const char *to)
{
  g_autoptr (Tree) before = tree_copy (tree);
  g_autofree const char **paths = tree_paths (before);

  for (const char **path = paths; *path; path++)
    if (path_is_within (*path, from))
      {
        g_autofree char *moved = g_strconcat (to, *path + strlen (from), NULL);

        tree_put (tree, moved, g_bytes_ref (tree_get (before, *path)));
        g_hash_table_remove (tree, *path);
      }
}

void
tree_apply (Tree *tree, const Step *step, uint32_t count)
{
  const StepKind kind = step->kind;

  if (kind == STEP_CREATE || kind == STEP_FCB_CREATE)
    tree_put (tree, step->path, g_bytes_new (NULL, 0));
  else if (kind == STEP_WRITE && count)
    change_file (tree, step,
                 MAX (g_bytes_get_size (tree_get (tree, step->path)), step->position + count),
                 count);
  else if (kind == STEP_RESIZE)
    change_file (tree, step, step->position, 0);
  else if (kind == STEP_DELETE || kind == STEP_FCB_DELETE || kind == STEP_REMOVE_DIRECTORY)
    g_hash_table_remove (tree, step->path);
  else if (kind == STEP_RENAME || kind == STEP_FCB_RENAME)
    rename_all (tree, step->path, step->new_path);
  else if (kind == STEP_MAKE_DIRECTORY)
    tree_put (tree, step->path, NULL);
}
