/* Plays a scenario up to its first failure, and judges what the drive then holds. */
#include "tests/faults/outcome.h"

static Tree *
tree_at (const GPtrArray *trees, guint index)
{
  return trees->pdata[index];
}

static void
add_tree (GPtrArray *trees, const Step *step, uint32_t count)
{
  Tree *tree = tree_copy (tree_at (trees, trees->len - 1));

  tree_apply (tree, step, count);
  g_ptr_array_add (trees, tree);
}

Outcome
outcome_of (Player *player, const Step *steps)
{
  const Machine *machine = player->machine;
  Outcome outcome
      = { .trees = g_ptr_array_new_with_free_func ((GDestroyNotify) g_hash_table_unref) };
  guint stored = 0,
        accepted = 0; /* the last tree with no file open, and the last that DOS agreed to */

  g_ptr_array_add (outcome.trees, tree_after_setup ());
  for (const Step *step = steps; step->kind && !outcome.failed; step++)
    {
      uint32_t done = 0;

      if (!player_play (player, step, &done))
        outcome.failed = step;
      if (!outcome.failed || step->kind == STEP_WRITE)
        add_tree (outcome.trees, step, done);
      accepted = outcome.trees->len - 1;
      if (outcome.failed)
        add_tree (outcome.trees, step, step->count);
      else if (!player_has_open_files (player) && !machine->api->flush (machine->dos))
        stored = accepted;
    }
  player_close_all (player);
  if (machine->api->flush (machine->dos))
    outcome.loss = g_strdup (machine->api->message (machine->dos));
  g_ptr_array_remove_range (outcome.trees, 0, outcome.loss ? stored : accepted);
  return outcome;
}

void
outcome_clear (Outcome *outcome)
{
  g_free (outcome->loss);
  g_ptr_array_unref (outcome->trees);
}

void
outcome_add (const Outcome *outcome, const Step *steps)
{
  for (guint i = 0; i < outcome->trees->len; i++)
    for (const Step *step = steps; step->kind; step++)
      tree_apply (tree_at (outcome->trees, i), step, step->count);
}

/* ---- Judging ---- */

static bool
are_same (GBytes *a, GBytes *b)
{
  return a == b || (a && b && g_bytes_equal (a, b));
}

static bool
has_byte (GBytes *file, size_t position, uint8_t byte)
{
  return file && position < g_bytes_get_size (file)
         && ((const uint8_t *) g_bytes_get_data (file, NULL))[position] == byte;
}

/* Whether the file is no shorter than one of its versions, and each byte is that of one. */
static bool
is_mixture (const GPtrArray *trees, const char *path, GBytes *found)
{
  g_autoptr (GPtrArray) versions = g_ptr_array_new ();
  size_t size = 0, shortest = SIZE_MAX;
  const uint8_t *bytes = g_bytes_get_data (found, &size);

  for (guint i = 0; i < trees->len; i++)
    {
      GBytes *version = tree_get (tree_at (trees, i), path);

      g_ptr_array_add (versions, version);
      shortest = version ? MIN (shortest, g_bytes_get_size (version)) : shortest;
    }
  for (size_t position = 0; position < size; position++)
    for (guint i = 0; !has_byte (versions->pdata[i], position, bytes[position]);)
      if (++i == versions->len)
        return false;
  return size >= shortest;
}

static char *
judge_path (const Outcome *outcome, const char *path, GBytes *found)
{
  const bool was_writing
      = outcome->loss || (outcome->failed && outcome->failed->kind == STEP_WRITE);

  for (guint i = 0; i < outcome->trees->len; i++)
    if (are_same (tree_get (tree_at (outcome->trees, i), path), found))
      return NULL;
  if (!found)
    return g_strdup_printf ("%s is gone", path);
  if (was_writing && is_mixture (outcome->trees, path, found))
    return NULL;
  return g_strdup_printf ("%s has %zu bytes, which are neither the old nor the new", path,
                          g_bytes_get_size (found));
}

static gboolean
is_this_file (gpointer path G_GNUC_UNUSED, gpointer contents, gpointer file)
{
  return contents == file;
}

static gboolean
is_like_file (gpointer path G_GNUC_UNUSED, gpointer contents, gpointer file)
{
  return are_same (contents, file);
}

/* A file that was at most renamed must be there, under one name or the other. */
static bool
is_missing (const GPtrArray *trees, GBytes *file, const Tree *found)
{
  for (guint i = 0; i < trees->len; i++)
    if (!g_hash_table_find (tree_at (trees, i), is_this_file, file))
      return false;
  return !g_hash_table_find ((Tree *) found, is_like_file, file);
}

char *
outcome_judge (const Outcome *outcome, const Tree *found)
{
  const Tree *first = tree_at (outcome->trees, 0);
  g_autofree const char **expected = tree_paths (first);
  g_autofree const char **last = tree_paths (tree_at (outcome->trees, outcome->trees->len - 1));
  g_autofree const char **present = tree_paths (found);
  const char **const lists[] = { expected, last, present };
  char *complaint = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (lists); i++)
    for (const char **path = lists[i]; *path && !complaint; path++)
      complaint = judge_path (outcome, *path, tree_get (found, *path));
  for (const char **path = expected; *path && !complaint; path++)
    if (is_missing (outcome->trees, tree_get (first, *path), found))
      complaint = g_strdup_printf ("%s has neither its old name nor its new one", *path);
  return complaint;
}
