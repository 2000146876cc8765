/* Draws a scenario from a seed. Each step is one that succeeds if no I/O fails. */
#include <string.h>

#include "tests/faults/tree.h"

enum
{
  STEPS_MAX = 14,
  CLOSES_MAX = 3,
  USUAL_SIZE = 6000,
  LARGE_SIZE = 50000
};

static const char *const directories[]
    = { "", "DIR\\", "DIR\\SUB\\", "FULL\\", "EMPTY\\", "NEW\\" };
static const char *const names[]
    = { "DOC.TXT",
        "FRAG.DAT",
        "ONE.DAT",
        "TWO.DAT",
        "SUB",
        "NEW",
        "DIR",
        "EMPTY",
        "A LONG NAME.TEXT",
        "ANOTHER NAME, WHICH IS LONG ENOUGH FOR FIVE SLOTS OF ITS OWN.TEXT" };

typedef struct
{
  GRand *random;
  Tree *tree;
  GPtrArray *open; /* paths */
} Drawing;

static uint32_t
below (const Drawing *drawing, size_t end)
{
  return (uint32_t) g_rand_int_range (drawing->random, 0, (gint32) end);
}

static const char *
draw_path (const Drawing *drawing)
{
  const char *directory = directories[below (drawing, G_N_ELEMENTS (directories))];
  g_autofree char *path
      = g_strconcat (directory, names[below (drawing, G_N_ELEMENTS (names))], NULL);

  return g_intern_string (path);
}

static bool
is_in_use (const Drawing *drawing, const char *path)
{
  for (guint i = 0; i < drawing->open->len; i++)
    if (path_is_within (drawing->open->pdata[i], path))
      return true;
  return false;
}

static bool
can_make (const Tree *tree, const char *path)
{
  const char *slash = strrchr (path, '\\');
  g_autofree char *parent = slash ? g_strndup (path, (size_t) (slash - path)) : NULL;

  return !tree_get (tree, path) && (!parent || tree_is_directory (tree_get (tree, parent)));
}

static bool
is_empty (const Tree *tree, const char *directory)
{
  g_autofree const char **paths = tree_paths (tree);

  for (const char **path = paths; *path; path++)
    if (path_is_within (*path, directory) && strcmp (*path, directory) != 0)
      return false;
  return true;
}

static bool
is_possible (const Drawing *drawing, const Step *step)
{
  const Tree *tree = drawing->tree;
  GBytes *found = tree_get (tree, step->path);
  const bool is_free = !is_in_use (drawing, step->path);
  const bool is_file = found && !tree_is_directory (found);
  const bool may_open = is_free && drawing->open->len < CLOSES_MAX;

  switch (step->kind)
    {
    case STEP_CREATE:
      return may_open && (is_file || can_make (tree, step->path));
    case STEP_OPEN:
      return may_open && is_file;
    case STEP_DELETE:
      return is_free && is_file;
    case STEP_RENAME:
      return is_free && found && can_make (tree, step->new_path)
             && !path_is_within (step->new_path, step->path);
    case STEP_MAKE_DIRECTORY:
      return can_make (tree, step->path);
    case STEP_REMOVE_DIRECTORY:
      return tree_is_directory (found) && is_empty (tree, step->path);
    default:
      return is_file && !is_free;
    }
}

/* Mostly at or near the file's end. */
static void
draw_range (const Drawing *drawing, Step *step)
{
  const uint32_t size = (uint32_t) g_bytes_get_size (tree_get (drawing->tree, step->path));
  const bool appends = step->kind == STEP_WRITE && below (drawing, 2);

  step->position = appends ? size : below (drawing, size + USUAL_SIZE / 2);
  step->count
      = 1 + below (drawing, below (drawing, 8) || size > LARGE_SIZE ? USUAL_SIZE : LARGE_SIZE);
  step->piece = 1 + step->count / (1 + below (drawing, 12));
}

static Step
draw_step (const Drawing *drawing)
{
  static const StepKind kinds[] = { STEP_CREATE,         STEP_OPEN,
                                    STEP_WRITE,          STEP_WRITE,
                                    STEP_WRITE,          STEP_RESIZE,
                                    STEP_COMMIT,         STEP_CLOSE,
                                    STEP_TICK,           STEP_SAVE_AND_LOAD,
                                    STEP_DELETE,         STEP_RENAME,
                                    STEP_MAKE_DIRECTORY, STEP_REMOVE_DIRECTORY,
                                    STEP_CHANGE_DISK };

  for (;;)
    {
      Step step = { .kind = kinds[below (drawing, G_N_ELEMENTS (kinds))] };

      for (size_t tries = 0; tries < 2 * G_N_ELEMENTS (names) * G_N_ELEMENTS (directories); tries++)
        {
          step.path = draw_path (drawing);
          step.new_path = draw_path (drawing);
          if (!is_possible (drawing, &step))
            continue;
          if (step.kind == STEP_WRITE || step.kind == STEP_RESIZE)
            draw_range (drawing, &step);
          return step;
        }
    }
}

Step *
scenario_draw (uint32_t seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GPtrArray) open = g_ptr_array_new ();
  g_autoptr (Tree) tree = tree_after_setup ();
  const Drawing drawing = { random, tree, open };
  Step *steps = g_new0 (Step, STEPS_MAX + CLOSES_MAX + 1);

  for (size_t i = 0; i < STEPS_MAX; i++)
    {
      steps[i] = draw_step (&drawing);
      tree_apply (tree, &steps[i], steps[i].count);
      if (steps[i].kind == STEP_CREATE || steps[i].kind == STEP_OPEN)
        g_ptr_array_add (open, (char *) steps[i].path);
      else if (steps[i].kind == STEP_CLOSE)
        g_ptr_array_remove (open, (char *) steps[i].path);
    }
  for (guint i = 0; i < open->len; i++)
    steps[STEPS_MAX + i] = (Step){ .kind = STEP_CLOSE, .path = open->pdata[i] };
  return steps;
}
