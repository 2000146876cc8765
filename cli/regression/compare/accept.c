/* An entry is a set of patterns for the text that the report shows. */
#include "cli/regression/compare/accept.h"

#include "cli/regression/sections.h"
#include "hosts/common/locate.h"

#include <fnmatch.h>

enum
{
  VALUE_SIZE = 256
};

struct AcceptList
{
  GPtrArray *files; /* of Sections */
};

void
accept_list_free (AcceptList *list)
{
  g_ptr_array_unref (list->files);
  g_free (list);
}

static gboolean
check_entry (const Section *entry, const char *path, GError **error)
{
  g_autofree const char **conditions = section_values (entry, "when");

  for (const char *const *key = (const char *const[]){ "field", "reason", NULL }; *key; key++)
    if (!section_value (entry, *key))
      return key_file_fail (error, path, entry->line, "[%s] needs a %s", entry->name, *key);
  for (const char **condition = conditions; *condition; condition++)
    if (!strchr (*condition, '='))
      return key_file_fail (error, path, entry->line,
                            "[%s]: expected when = ARGUMENT=PATTERN, not %s", entry->name,
                            *condition);
  return TRUE;
}

static Sections *
read_file (const char *name, GError **error)
{
  const SectionFormat format = { "dosplug-accept",
                                 (const char *const[]){ "call", "when", "field", "left", "right",
                                                        "reason", "check", NULL },
                                 (const char *const[]){ "when", "check", NULL }, FALSE };
  g_autofree char *built = g_strconcat ("cli/regression/", name, ".accept", NULL);
  g_autofree char *shipped = strchr (name, '/') || g_file_test (name, G_FILE_TEST_IS_REGULAR)
                                 ? NULL
                                 : locate (PLACE_DATA, built);
  const char *path = shipped ? shipped : name;
  g_autoptr (Sections) file = sections_read (path, &format, error);

  for (guint i = 0; file && i < file->items->len; i++)
    if (!check_entry (file->items->pdata[i], path, error))
      return NULL;
  return g_steal_pointer (&file);
}

AcceptList *
accept_list_read (const char *const *names, GError **error)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func ((GDestroyNotify) sections_free);

  for (; names && *names; names++)
    {
      Sections *file = read_file (*names, error);

      if (!file)
        return NULL;
      g_ptr_array_add (files, file);
    }
  return g_memdup2 (&(AcceptList){ g_steal_pointer (&files) }, sizeof (AcceptList));
}

/* ---- Matching ---- */

static char *
unquoted (const char *text)
{
  char *plain = g_strstrip (g_strdup (text));
  const size_t length = strlen (plain);

  if (length >= 2 && plain[0] == '"' && plain[length - 1] == '"')
    {
      memmove (plain, plain + 1, length - 2);
      plain[length - 2] = '\0';
    }
  return plain;
}

/* `patterns` has | between its choices. NULL fits anything. */
static gboolean
fits (const char *patterns, const char *text)
{
  g_auto (GStrv) choices = g_strsplit (patterns ? patterns : "*", "|", -1);
  g_autofree char *plain = unquoted (text);

  for (char **choice = choices; *choice; choice++)
    {
      g_autofree char *pattern = unquoted (*choice);

      if (fnmatch (pattern, plain, FNM_NOESCAPE | FNM_CASEFOLD) == 0)
        return TRUE;
    }
  return FALSE;
}

static gboolean
holds (const char *condition, const DosplugTraceRecord *call)
{
  const char *equals = strchr (condition, '=');
  g_autofree char *name = g_strstrip (g_ascii_strdown (condition, equals - condition));
  const DosplugTraceValue *value = call ? dosplug_trace_value (call->in, name) : NULL;
  char text[VALUE_SIZE] = "none";

  if (value)
    tracing->format_value (value, 0, text, sizeof text);
  return fits (equals + 1, text);
}

static gboolean
accepts (const Section *entry, const Difference *difference)
{
  const char *left = section_value (entry, "left"), *right = section_value (entry, "right");
  const char *const *values = difference->values;
  g_autofree const char **conditions = NULL;

  if (!fits (section_value (entry, "call"), difference->call ? difference->call->name : "")
      || !fits (section_value (entry, "field"), difference->field))
    return FALSE;
  conditions = section_values (entry, "when");
  for (const char **condition = conditions; *condition; condition++)
    if (!holds (*condition, difference->call))
      return FALSE;
  return (fits (left, values[LEFT]) && fits (right, values[RIGHT]))
         || (fits (left, values[RIGHT]) && fits (right, values[LEFT]));
}

const char *
accept_list_find (const AcceptList *list, const Difference *difference)
{
  for (guint i = 0; list && i < list->files->len; i++)
    {
      const GPtrArray *entries = ((const Sections *) list->files->pdata[i])->items;

      for (guint j = 0; j < entries->len; j++)
        if (accepts (entries->pdata[j], difference))
          return ((const Section *) entries->pdata[j])->name;
    }
  return NULL;
}
