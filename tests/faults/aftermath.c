/* Examines a drive after a scenario, with a new DOS. */
#include "tests/faults/aftermath.h"

#include <string.h>

#include "tests/faults/image.h"

enum
{
  FILLER_SIZE = 12000, /* more than the clusters that most scenarios free */
  IMAGES_REMEMBERED = 500
};

static bool
is_new_image (const char *path)
{
  static GHashTable *seen;

  if (!seen)
    seen
        = g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  if (g_hash_table_size (seen) == IMAGES_REMEMBERED)
    g_hash_table_remove_all (seen);
  return g_hash_table_add (seen, image_pack (path));
}

static bool
add_filler (Player *player, Tree *tree, unsigned number)
{
  g_autofree char *name = g_strdup_printf ("FILLER.%u", number);
  const Step steps[]
      = { { .kind = STEP_CREATE, .path = name },
          { .kind = STEP_WRITE, .path = name, .count = FILLER_SIZE, .piece = FILLER_SIZE },
          { .kind = STEP_CLOSE, .path = name },
          { .kind = STEP_END } };

  for (const Step *step = steps; step->kind; step++)
    tree_apply (tree, step, step->count);
  return player_play_all (player, steps);
}

static bool
is_touched (const Outcome *outcome, const Tree *at_start, const char *path)
{
  for (guint i = 0; i < outcome->trees->len; i++)
    if (tree_get (outcome->trees->pdata[i], path) != tree_get (at_start, path))
      return true;
  return false;
}

/* Deletes the files that the scenario touched, and before and after each writes a new one. That one
 * gets any cluster that is free although a file leads to it. */
static char *
use_further (Player *player, const Outcome *outcome, const Tree *found)
{
  g_autoptr (Tree) at_start = tree_after_setup ();
  g_autoptr (Tree) after = tree_new ();
  g_autofree const char **paths = tree_paths (found);
  g_auto (Outcome) expected
      = { .trees = g_ptr_array_new_with_free_func ((GDestroyNotify) g_hash_table_unref) };
  Tree *tree = tree_copy (found);
  unsigned fillers = 0;
  uint32_t done = 0;
  bool works = add_filler (player, tree, fillers++);

  g_ptr_array_add (expected.trees, tree);
  for (const char **path = paths; *path && works; path++)
    if (!tree_is_directory (tree_get (found, *path)) && is_touched (outcome, at_start, *path))
      {
        const Step step = { .kind = STEP_DELETE, .path = *path };

        player_play (player, &step,
                     &done); /* under a directory's second name, it is gone already */
        tree_apply (tree, &step, 0);
        works = add_filler (player, tree, fillers++);
      }

  g_autofree char *complaint
      = works ? player_read_drive (player, after) : g_strdup ("a write fails");
  if (!complaint)
    complaint = outcome_judge (&expected, after);
  return complaint ? g_strconcat ("after further use, ", complaint, NULL) : NULL;
}

static Interruption
interruption_of (const Outcome *outcome, bool has_failed)
{
  if (outcome->failed && outcome->failed->kind == STEP_RENAME)
    return INTERRUPTED_RENAME;
  return has_failed ? INTERRUPTED : NOT_INTERRUPTED;
}

char *
aftermath_check (const DriveKind *kind, const char *directory, const Outcome *outcome,
                 bool has_failed)
{
  g_autofree char *base = drive_base (directory);
  const bool is_new = kind->fat_bits && !kind->has_overlay && is_new_image (base);
  char *complaint = is_new ? image_check (base, interruption_of (outcome, has_failed)) : NULL;
  g_autoptr (Tree) found = tree_new ();
  Player *player = player_new (kind, directory);

  if (!complaint && outcome->loss && !strstr (outcome->loss, "D:\\"))
    complaint = g_strconcat ("the line names no file: ", outcome->loss, NULL);
  if (!complaint)
    complaint = player_read_drive (player, found);
  if (!complaint)
    complaint = outcome_judge (outcome, found);
  if (!complaint && is_new)
    complaint = use_further (player, outcome, found);
  player_free (player);
  return complaint;
}
