/* Reads a --config file. What an option's value looks like, and so where it has a path that is
 * relative to the file, is known from the way that --help shows it. */
#include "hosts/run/options/options-file.h"

#include "hostfs/os/path-text.h"
#include "plugin/key-file.h"

#include <string.h>

enum
{
  FORMAT_VERSION = 1
};

typedef struct
{
  const char *path;
  char *directory;
  const KeyEntry *entry;
  GError **error;
} Line;

#define FAIL(line, ...)                                                                            \
  key_file_fail ((line)->error, (line)->path, (line)->entry->line, __VA_ARGS__)

/* ---- Paths ---- */

static char *
resolve (const Line *line, const char *path)
{
  if (g_str_has_prefix (path, "~/"))
    return g_build_filename (g_get_home_dir (), path + 1, NULL);
  return os_path_absolute (path, line->directory);
}

/* For a value that may also be a name, or a DOS path. */
static char *
resolve_if_there (const Line *line, const char *value, GFileTest test)
{
  g_autofree char *path = resolve (line, value);

  return g_file_test (path, test) ? g_steal_pointer (&path) : g_strdup (value);
}

/* Its file may also be a DOS path. */
static char *
resolve_driver (const Line *line, const char *value)
{
  const char *arguments = value + os_path_length (value, ",", line->directory);
  g_autofree char *name = g_strndup (value, (gsize) (arguments - value));
  g_autofree char *path = resolve_if_there (line, name, G_FILE_TEST_IS_REGULAR);

  return g_strconcat (path, arguments, NULL);
}

/* PATH[+PATH...][,OPTION...], where an option may have a path too. Blanks around each do not count.
 */
static char *
resolve_drive (const Line *line, const char *value)
{
  static const char overlay[] = "overlay=";
  g_autofree char *list = NULL;
  g_auto (GStrv) paths = drive_paths_split (value, line->directory, &list);
  g_auto (GStrv) options = os_path_split_options (list, line->directory);
  GString *text = g_string_new (NULL);

  for (char **given = paths; *given; given++)
    {
      g_autofree char *path = *g_strstrip (*given) ? resolve (line, *given) : g_strdup ("");

      g_string_append_printf (text, "%s%s", given > paths ? "+" : "", path);
    }
  for (char **option = options; *option; option++)
    {
      const gboolean is_overlay
          = g_ascii_strncasecmp (g_strstrip (*option), overlay, strlen (overlay)) == 0;
      g_autofree char *path = is_overlay ? resolve (line, *option + strlen (overlay)) : NULL;

      g_string_append_printf (text, ",%s%s", path ? overlay : *option, path ? path : "");
    }
  return g_string_free (text, FALSE);
}

static char *
resolve_value (const Line *line, const char *form, const char *value)
{
  const char *equals = strchr (value, '='), *form_equals = strchr (form, '=');

  if (form_equals ? equals != NULL : g_str_has_prefix (value, "boot="))
    {
      g_autofree char *name = g_strstrip (g_strndup (value, (gsize) (equals - value)));
      g_autofree char *rest = resolve_value (line, form_equals ? form_equals + 1 : "FILE",
                                             equals + 1 + strspn (equals + 1, " \t"));

      return g_strconcat (name, "=", rest, NULL);
    }
  if (!*value || strcmp (value, "-") == 0 || form_equals)
    return g_strdup (value);
  if (g_str_has_prefix (form, "PATH[,"))
    return resolve_drive (line, value);
  if (g_str_has_prefix (form, "FILE[,"))
    return resolve_driver (line, value);
  if (strcmp (form, "FILE") == 0 || strcmp (form, "PATH") == 0 || strcmp (form, "DIR") == 0)
    return resolve (line, value);
  if (strstr (form, "|DIR"))
    return resolve_if_there (line, value, G_FILE_TEST_IS_DIR);
  if (strstr (form, "FILE") || strstr (form, "IMAGE"))
    return resolve_if_there (line, value, G_FILE_TEST_IS_REGULAR);
  return g_strdup (value);
}

/* ---- Entries ---- */

static gboolean
read_flag (const Line *line, const char *value, gboolean *flag)
{
  static const char *const words[] = { "no", "yes", "off", "on", "false", "true", "0", "1" };

  for (size_t i = 0; i < G_N_ELEMENTS (words); i++)
    if (g_ascii_strcasecmp (value, words[i]) == 0)
      {
        *flag = i % 2 != 0;
        return TRUE;
      }
  return FAIL (line, "%s is yes or no, not '%s'", line->entry->key, value);
}

static void
append (char ***list, char *value)
{
  const guint count = *list ? g_strv_length (*list) : 0;

  *list = g_renew (char *, *list, count + 2);
  (*list)[count] = value;
  (*list)[count + 1] = NULL;
}

/* Less a comment, which is a '#' after a blank, and less quotes around it all. */
static char *
plain_value (const char *value)
{
  const char *closing = strchr ("\"'", *value) && *value ? strchr (value + 1, *value) : NULL;
  size_t length = 0;

  if (closing && strchr ("#", closing[1 + strspn (closing + 1, " \t")]))
    return g_strndup (value + 1, (gsize) (closing - value - 1));
  while (value[length] && !(g_ascii_isspace (value[length]) && value[length + 1] == '#'))
    length++;
  return g_strchomp (g_strndup (value, length));
}

static gboolean
store (const Line *line, const RunOption *option, const char *value, RunOptions *options)
{
  void *field = G_STRUCT_MEMBER_P (options, option->offset);

  if (option->kind == G_OPTION_ARG_NONE)
    return read_flag (line, value, field);
  if (!*value)
    return FAIL (line, "%s needs a value: %s", option->name, option->value);
  if (option->kind == G_OPTION_ARG_FILENAME_ARRAY)
    append (field, resolve_value (line, option->value, value));
  else if (*(char **) field)
    return FAIL (line, "%s is given twice", option->name);
  else
    *(char **) field = resolve_value (line, option->value, value);
  return TRUE;
}

static gboolean
read_entry (const Line *line, RunOptions *options)
{
  const KeyEntry *entry = line->entry;
  g_autofree char *value = entry->key ? plain_value (entry->value) : NULL;
  g_autoptr (GError) refusal = NULL;

  if (!entry->key)
    return g_ascii_strcasecmp (entry->section, "run") == 0
           || FAIL (line, "unknown section [%s]; the only one is [run]", entry->section);
  if (strcmp (entry->key, "format") == 0)
    return g_ascii_string_to_unsigned (value, 10, FORMAT_VERSION, FORMAT_VERSION, NULL, NULL)
           || FAIL (line, "format '%s' is not one that this dosplug reads; the choice is %d", value,
                    FORMAT_VERSION);
  if (strcmp (entry->key, "config") == 0)
    return FAIL (line, "one file cannot name another");
  for (const RunOption *option = run_option_table (); option->name; option++)
    if (strcmp (option->name, entry->key) == 0)
      return store (line, option, value, options)
             && (run_options_check (options, &refusal) || FAIL (line, "%s", refusal->message));
  return FAIL (line, "unknown key '%s'; the keys are the options of dosplug run --help",
               entry->key);
}

/* ---- Merging ---- */

/* Whether the list has a value for the same name: the same drive, variable or program. */
static gboolean
has_name_of (char *const *list, const char *value)
{
  const size_t length = strcspn (value, ":=");

  for (; list && *list; list++)
    if (strcspn (*list, ":=") == length && g_ascii_strncasecmp (*list, value, length) == 0)
      return TRUE;
  return FALSE;
}

static void
merge_list (char ***given, char *const *stored)
{
  char **merged = NULL;

  for (; stored && *stored; stored++)
    if (!has_name_of (*given, *stored))
      append (&merged, g_strdup (*stored));
  for (char **value = *given; value && *value; value++)
    append (&merged, *value);
  g_free (*given);
  *given = merged;
}

static void
merge (RunOptions *options, const RunOptions *stored)
{
  for (const RunOption *option = run_option_table (); option->name; option++)
    {
      void *field = G_STRUCT_MEMBER_P (options, option->offset);
      const void *other = G_STRUCT_MEMBER_P (stored, option->offset);

      if (option->kind == G_OPTION_ARG_NONE)
        *(gboolean *) field |= *(const gboolean *) other;
      else if (option->kind == G_OPTION_ARG_FILENAME_ARRAY)
        merge_list (field, *(char **const *) other);
      else if (!*(char **) field)
        *(char **) field = g_strdup (*(char *const *) other);
    }
}

gboolean
options_file_apply (const char *path, RunOptions *options, GError **error)
{
  g_autoptr (GPtrArray) entries = key_file_read (path, error);
  g_autoptr (RunOptions) stored = run_options_new ();
  g_autofree char *absolute = os_path_absolute (path, NULL);
  g_autofree char *directory = g_path_get_dirname (absolute);

  for (guint i = 0; entries && i < entries->len; i++)
    if (!read_entry (&(Line){ path, directory, entries->pdata[i], error }, stored))
      return FALSE;
  merge (options, stored);
  return entries != NULL;
}
