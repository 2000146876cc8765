/* Reads and writes a baseline: a key file with a section for each kernel, and in it a line for each
 * check. */
#include "cli/regression/conform/baseline.h"

#include "cli/regression/sections.h"

struct Baseline
{
  GTree *kernels; /* of trees whose keys are the checks */
  GTree *checks;  /* the one in hand */
};

static int
by_folded_name (const void *a, const void *b, void *unused G_GNUC_UNUSED)
{
  return g_ascii_strcasecmp (a, b);
}

static GTree *
checks_of (Baseline *baseline, const char *kernel)
{
  if (!g_tree_lookup (baseline->kernels, kernel))
    g_tree_insert (baseline->kernels, g_strdup (kernel),
                   g_tree_new_full (by_folded_name, NULL, g_free, NULL));
  return g_tree_lookup (baseline->kernels, kernel);
}

static gboolean
load (Baseline *baseline, const char *path, GError **error)
{
  const char *const keys[] = { "check", NULL };
  const SectionFormat format
      = { .name = "dosplug-baseline", .keys = keys, .lists = keys, .words = keys };
  g_autoptr (Sections) file = sections_read (path, &format, error);

  for (guint i = 0; file && i < file->items->len; i++)
    {
      const Section *section = file->items->pdata[i];
      g_autofree const char **checks = section_values (section, "check");

      baseline->checks = checks_of (baseline, section->name);
      for (const char **check = checks; *check; check++)
        baseline_set (baseline, *check, TRUE);
    }
  return file != NULL;
}

Baseline *
baseline_read (const char *path, const char *kernel, gboolean may_be_new, GError **error)
{
  g_autoptr (Baseline) baseline = g_new0 (Baseline, 1);
  const gboolean exists = g_file_test (path, G_FILE_TEST_EXISTS);

  baseline->kernels = g_tree_new_full (by_folded_name, NULL, g_free, (GDestroyNotify) g_tree_unref);
  if (!exists && !may_be_new)
    trouble (error, "%s does not exist; --update makes it", path);
  if (exists ? !load (baseline, path, error) : !may_be_new)
    return NULL;
  baseline->checks = checks_of (baseline, kernel);
  return g_steal_pointer (&baseline);
}

void
baseline_free (Baseline *baseline)
{
  g_tree_unref (baseline->kernels);
  g_free (baseline);
}

gboolean
baseline_has (const Baseline *baseline, const char *check)
{
  return g_tree_lookup_node (baseline->checks, check) != NULL;
}

void
baseline_set (Baseline *baseline, const char *check, gboolean fails)
{
  if (fails)
    g_tree_replace (baseline->checks, g_strdup (check), NULL);
  else
    g_tree_remove (baseline->checks, check);
}

static gboolean
add_check (void *check, void *unused G_GNUC_UNUSED, void *text)
{
  g_string_append_printf (text, "check = %s\n", (const char *) check);
  return FALSE;
}

static gboolean
add_kernel (void *kernel, void *checks, void *text)
{
  g_string_append_printf (text, "\n[%s]\n", (const char *) kernel);
  g_tree_foreach (checks, add_check, text);
  return FALSE;
}

gboolean
baseline_write (const Baseline *baseline, const char *path, GError **error)
{
  g_autoptr (GString) text
      = g_string_new ("# The checks of dosplug conform that are known to fail. --update rewrites "
                      "this file.\n[dosplug-baseline]\nversion = 1\n");

  g_tree_foreach (baseline->kernels, add_kernel, text);
  return g_file_set_contents (path, text->str, (gssize) text->len, error);
}
