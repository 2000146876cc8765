/* Finds the installed probes and their expected values. The directory `conformance` has NAME.COM
 * and NAME.in, the same under more/, and kernels/KERNEL/NAME.expected. */
#include "cli/regression/conform/probes.h"

#include "cli/regression/compare/patterns.h"
#include "hosts/run/locate.h"

#define PROBE_DIRECTORY "cli/regression/conformance"
#define PROGRAM_SUFFIX ".COM"
#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._"

/* ---- Checks ---- */

/* Stray output may stand before a check, and the first value of a check counts. */
static void
add_line (Checks *checks, const char *prefix, char *line)
{
  const char *name = strstr (line, prefix);
  size_t length = strlen (line);

  while (length && line[length - 1] == '\r')
    line[--length] = '\0';
  while (name && name[strspn (name, NAME_CHARACTERS)] != '=')
    name = strstr (name + 1, prefix);

  g_autofree char *key = name ? g_strndup (name, strcspn (name, "=")) : NULL;

  if (!key || g_hash_table_contains (checks->values, key))
    return;
  g_hash_table_insert (checks->values, key, g_strdup (name + strlen (key) + 1));
  g_ptr_array_add (checks->names, g_steal_pointer (&key));
}

Checks *
checks_parse (const char *probe, const char *output)
{
  g_autofree char *prefix = g_strconcat (probe, ".", NULL);
  g_auto (GStrv) lines = g_strsplit (output, "\n", -1);
  Checks *checks = g_new (Checks, 1);

  *checks = (Checks){ g_ptr_array_new_with_free_func (g_free),
                      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free) };
  for (char **line = lines; *line; line++)
    add_line (checks, prefix, *line);
  return checks;
}

void
checks_free (Checks *checks)
{
  g_hash_table_unref (checks->values);
  g_ptr_array_unref (checks->names);
  g_free (checks);
}

/* ---- Probes ---- */

static int
by_text (const void *a, const void *b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static GPtrArray *
entries_of (const char *directory)
{
  g_autoptr (GDir) entries = g_dir_open (directory, 0, NULL);
  GPtrArray *names = g_ptr_array_new_with_free_func (g_free);

  for (const char *entry; entries && (entry = g_dir_read_name (entries));)
    g_ptr_array_add (names, g_strdup (entry));
  g_ptr_array_sort (names, by_text);
  return names;
}

static char *
shipped_values (const char *name)
{
  g_autofree char *top = locate (INSTALL_DATA, PROBE_DIRECTORY);
  g_autofree char *lower = g_ascii_strdown (name, -1);
  g_autofree char *path = top ? g_build_filename (top, "kernels", lower, NULL) : NULL;

  return path && g_ascii_isalpha (*name) && !strchr (name, '/')
                 && g_file_test (path, G_FILE_TEST_IS_DIR)
             ? g_steal_pointer (&path)
             : NULL;
}

gboolean
kernel_is_recorded (const char *name)
{
  g_autofree char *path = shipped_values (name);

  return path != NULL;
}

static char *
values_of (const char *top, const char *kernel, GError **error)
{
  g_autofree char *directory = g_build_filename (top, "kernels", NULL);
  g_autoptr (GPtrArray) kernels = entries_of (directory);
  g_autofree char *known = NULL;

  if (kernel_is_recorded (kernel))
    return shipped_values (kernel);
  if (g_file_test (kernel, G_FILE_TEST_IS_DIR))
    return g_strdup (kernel);
  g_ptr_array_add (kernels, NULL);
  known = g_strjoinv (", ", (char **) kernels->pdata);
  trouble (error, "--kernel %s: expected a directory of recorded values, or one of %s", kernel,
           known);
  return NULL;
}

static void
probe_free (void *data)
{
  Probe *probe = data;

  g_free (probe->name);
  g_free (probe->program);
  g_free (probe->input);
  g_clear_pointer (&probe->expected, checks_free);
  g_free (probe);
}

/* NULL if it was not recorded. */
static Checks *
expected_of (const char *values, const char *name)
{
  g_autofree char *path = g_strdup_printf ("%s/%s.expected", values, name);
  g_autofree char *text = NULL;
  g_autoptr (Checks) checks
      = g_file_get_contents (path, &text, NULL, NULL) ? checks_parse (name, text) : NULL;

  return checks && checks->names->len ? g_steal_pointer (&checks) : NULL;
}

static void
add_probe (GPtrArray *probes, const char *directory, const char *file, const char *values,
           const char *only)
{
  g_autofree char *name = g_ascii_strdown (file, (gssize) strcspn (file, "."));
  g_autofree char *input = g_strdup_printf ("%s/%s.in", directory, name);
  g_autoptr (Checks) expected = values ? expected_of (values, name) : NULL;

  if (!patterns_fit (only, name) || (values && !expected))
    return;

  const Probe probe = { g_strdup (name), g_build_filename (directory, file, NULL),
                        g_strdup (g_file_test (input, G_FILE_TEST_EXISTS) ? input : "/dev/null"),
                        g_str_has_prefix (name, "sh_"), g_steal_pointer (&expected) };

  g_ptr_array_add (probes, g_memdup2 (&probe, sizeof probe));
}

static void
add_directory (GPtrArray *probes, const char *directory, const char *values, const char *only)
{
  g_autoptr (GPtrArray) files = entries_of (directory);

  for (guint i = 0; i < files->len; i++)
    if (g_str_has_suffix (files->pdata[i], PROGRAM_SUFFIX))
      add_probe (probes, directory, files->pdata[i], values, only);
}

GPtrArray *
probes_select (const Selection *selection, GError **error)
{
  g_autofree char *top = locate (INSTALL_DATA, PROBE_DIRECTORY);
  g_autofree char *more = top ? g_build_filename (top, "more", NULL) : NULL;
  g_autofree char *values
      = top && selection->kernel ? values_of (top, selection->kernel, error) : NULL;
  g_autoptr (GPtrArray) probes = g_ptr_array_new_with_free_func (probe_free);

  if (!top)
    trouble (error, "the probes are not installed");
  if (!top || (selection->kernel && !values))
    return NULL;
  add_directory (probes, top, values, selection->only);
  if (selection->takes_more)
    add_directory (probes, more, values, selection->only);
  if (probes->len)
    return g_steal_pointer (&probes);
  if (selection->only)
    trouble (error, "--only %s: no recorded probe has such a name", selection->only);
  else
    trouble (error, "%s has no values for any probe", selection->kernel);
  return NULL;
}
