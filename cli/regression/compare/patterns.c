/* Matches the patterns of accept lists, and checks them against the names that the library's call
 * table can produce. */
#include "cli/regression/compare/patterns.h"

#include "cli/regression/sides/results.h"

#include <fnmatch.h>

static gboolean
one_fits (const char *choice, const char *text)
{
  g_autofree char *pattern = unquoted (choice);

  return fnmatch (pattern, text, FNM_NOESCAPE | FNM_CASEFOLD) == 0;
}

static char **
choices_of (const char *patterns)
{
  g_autofree char *plain = unquoted (patterns);

  return g_strsplit (*plain && strchr (plain, '|') ? plain : patterns, "|", -1);
}

gboolean
patterns_fit (const char *patterns, const char *text)
{
  g_auto (GStrv) choices = choices_of (patterns ? patterns : "*");
  const size_t length = strlen (text);
  const gboolean is_quoted = length >= 2 && text[0] == '"' && text[length - 1] == '"';
  g_autofree char *plain = is_quoted ? g_strndup (text + 1, length - 2) : g_strdup (text);

  for (char **choice = choices; *choice; choice++)
    if (one_fits (*choice, plain))
      return TRUE;
  return FALSE;
}

gboolean
patterns_fit_call (const char *patterns, const char *name)
{
  g_autofree char *hyphened = g_strdelimit (g_strdup (name), "_", '-');
  g_autofree char *spaced = g_strdelimit (g_strdup (name), "_", ' ');

  return patterns_fit (patterns, name) || patterns_fit (patterns, hyphened)
         || patterns_fit (patterns, spaced);
}

/* ---- Checking ---- */

/* What the calls that fit `calls` have. */
typedef struct
{
  const char *calls;
  gboolean call_fits; /* the one being visited */
  guint call_count;
  GPtrArray *fields;
} Vocabulary;

static void
add_field (Vocabulary *vocabulary, char *field)
{
  if (g_ptr_array_find_with_equal_func (vocabulary->fields, field, g_str_equal, NULL))
    g_free (field);
  else
    g_ptr_array_add (vocabulary->fields, field);
}

static void
on_value (void *context, const char *call, const char *list, const char *value)
{
  Vocabulary *vocabulary = context;

  if (!list)
    {
      vocabulary->call_fits = patterns_fit_call (vocabulary->calls, call);
      vocabulary->call_count += vocabulary->call_fits ? 1 : 0;
    }
  else if (vocabulary->call_fits)
    add_field (vocabulary, g_strconcat (list, ".", value, NULL));
}

/* NULL if no call fits. Results are differences of the call "". */
static GPtrArray *
fields_of (const char *calls)
{
  static const char *const common[] = { "error", "call", "course", "failure" };
  static const char *const results[] = { EXIT_RESULT, OUTPUT_RESULT, ERRORS_RESULT, FILE_RESULT };
  g_autoptr (GPtrArray) fields = g_ptr_array_new_with_free_func (g_free);
  Vocabulary vocabulary = { .calls = calls, .fields = fields };
  const gboolean has_results = patterns_fit (calls, "");

  for (size_t i = 0; i < G_N_ELEMENTS (common); i++)
    add_field (&vocabulary, g_strdup (common[i]));
  for (size_t i = 0; has_results && i < G_N_ELEMENTS (results); i++)
    add_field (&vocabulary, g_strdup (results[i]));
  tracing->list_values (on_value, &vocabulary);
  return vocabulary.call_count || has_results ? g_steal_pointer (&fields) : NULL;
}

/* A file can have any name, so only the pattern's start is looked at. */
static gboolean
may_fit_a_file (const char *pattern)
{
  const size_t literal = strcspn (pattern, "*?[");

  return (pattern[literal] || literal > strlen (FILE_RESULT))
         && g_ascii_strncasecmp (pattern, FILE_RESULT, MIN (literal, strlen (FILE_RESULT))) == 0;
}

static gboolean
has_field (const GPtrArray *fields, const char *choice)
{
  g_autofree char *pattern = unquoted (choice);

  for (guint i = 0; i < fields->len; i++)
    if (strcmp (fields->pdata[i], FILE_RESULT) == 0 ? may_fit_a_file (pattern)
                                                    : one_fits (pattern, fields->pdata[i]))
      return TRUE;
  return FALSE;
}

static gboolean
check_calls (const KeyEntry *line, const char *path, GError **error)
{
  g_auto (GStrv) choices = choices_of (line->value);

  for (char **choice = choices; *choice; choice++)
    {
      g_autoptr (GPtrArray) fields = fields_of (g_strstrip (*choice));

      if (**choice && !fields)
        return key_file_fail (error, path, line->line,
                              "unknown call %s; calls have the names that the report shows",
                              *choice);
    }
  return TRUE;
}

static gboolean
refuse_field (const KeyEntry *line, const char *field, GPtrArray *fields, const char *path,
              GError **error)
{
  enum
  {
    LISTED_LIMIT = 24
  };
  g_autoptr (GString) known = g_string_new (NULL);

  for (guint i = 0; i < fields->len && fields->len <= LISTED_LIMIT; i++)
    g_string_append_printf (known, "%s%s", i ? ", " : "", (const char *) fields->pdata[i]);
  return key_file_fail (error, path, line->line, "unknown field %s; the choices are %s", field,
                        known->len ? known->str
                                   : "error, call, course, in.NAME, out.NAME, failure, exit "
                                     "status, output, error output, file PATH");
}

static gboolean
check_fields (const KeyEntry *line, GPtrArray *fields, const char *path, GError **error)
{
  g_auto (GStrv) choices = choices_of (line->value);

  for (char **choice = choices; *choice; choice++)
    if (*g_strstrip (*choice) && !has_field (fields, *choice))
      return refuse_field (line, *choice, fields, path, error);
  return TRUE;
}

static gboolean
check_condition (const KeyEntry *line, GPtrArray *fields, const char *path, GError **error)
{
  g_autofree char *name = g_strstrip (g_strndup (line->value, strcspn (line->value, "=")));
  g_autofree char *field = g_strconcat ("in.", name, NULL);

  if (!strchr (line->value, '='))
    return key_file_fail (error, path, line->line, "expected when = ARGUMENT=PATTERN, not %s",
                          line->value);
  return has_field (fields, field)
         || key_file_fail (error, path, line->line, "unknown argument %s of that call", name);
}

gboolean
patterns_check (const Section *entry, const char *path, GError **error)
{
  g_autoptr (GPtrArray) fields = fields_of (section_value (entry, "call"));

  for (guint i = 0; i < entry->entries->len; i++)
    {
      const KeyEntry *line = entry->entries->pdata[i];

      if (*line->value
          && ((strcmp (line->key, "call") == 0 && !check_calls (line, path, error))
              || (fields && strcmp (line->key, "field") == 0
                  && !check_fields (line, fields, path, error))
              || (fields && strcmp (line->key, "when") == 0
                  && !check_condition (line, fields, path, error))))
        return FALSE;
    }
  return TRUE;
}
