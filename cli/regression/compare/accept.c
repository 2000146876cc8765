/* Reads accept lists, and matches differences against them. An entry is a set of patterns for the
 * text that the report shows. */
#include "cli/regression/compare/accept.h"

#include "cli/regression/compare/patterns.h"
#include "hosts/run/locate.h"

enum
{
  VALUE_SIZE = 256
};

typedef struct
{
  const Section *section;
  char *location; /* NULL in a list that came with dosplug */
  gboolean has_matched;
} Entry;

struct AcceptList
{
  GPtrArray *files; /* of Sections */
  GArray *entries;
};

void
accept_list_free (AcceptList *list)
{
  for (guint i = 0; i < list->entries->len; i++)
    g_free (g_array_index (list->entries, Entry, i).location);
  g_array_unref (list->entries);
  g_ptr_array_unref (list->files);
  g_free (list);
}

static gboolean
add_entry (AcceptList *list, const Section *section, const char *path, gboolean is_shipped,
           GError **error)
{
  Entry entry = { .section = section };

  for (const char *const *key = (const char *const[]){ "field", "reason", NULL }; *key; key++)
    if (!section_value (section, *key))
      return key_file_fail (error, path, section->line, "[%s] needs a %s", section->name, *key);
  if (!is_shipped && !patterns_check (section, path, error))
    return FALSE;
  if (!is_shipped)
    entry.location = g_strdup_printf ("%s:%u: [%s]", path, section->line, section->name);
  g_array_append_val (list->entries, entry);
  return TRUE;
}

static gboolean
add_file (AcceptList *list, const char *name, GError **error)
{
  const SectionFormat format = {
    .name = "dosplug-accept",
    .keys
    = (const char *const[]){ "call", "when", "field", "left", "right", "reason", "check", NULL },
    .lists = (const char *const[]){ "when", "check", NULL },
    .words = (const char *const[]){ "call", "check", NULL },
    .quoting = (const char *const[]){ "left", "right", NULL },
  };
  g_autofree char *built = g_strconcat ("cli/regression/", name, ".accept", NULL);
  g_autofree char *shipped = strchr (name, '/') || g_file_test (name, G_FILE_TEST_IS_REGULAR)
                                 ? NULL
                                 : locate (INSTALL_DATA, built);
  const char *path = shipped ? shipped : name;
  Sections *file = sections_read (path, &format, error);

  if (!file)
    return FALSE;
  g_ptr_array_add (list->files, file);
  for (guint i = 0; i < file->items->len; i++)
    if (!add_entry (list, file->items->pdata[i], path, shipped != NULL, error))
      return FALSE;
  return TRUE;
}

AcceptList *
accept_list_read (const char *const *names, GError **error)
{
  g_autoptr (AcceptList) list = g_new (AcceptList, 1);

  list->files = g_ptr_array_new_with_free_func ((GDestroyNotify) sections_free);
  list->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  for (; names && *names; names++)
    if (!add_file (list, *names, error))
      return NULL;
  return g_steal_pointer (&list);
}

/* ---- Matching ---- */

/* A long value may be written whole, or cut short as a call's line shows it. */
static gboolean
value_fits (const char *patterns, const Difference *difference, int side)
{
  const DosplugTraceValue *value = &difference->values[side];
  g_autofree char *whole = patterns ? difference_text (difference, side, 0, G_MAXSIZE) : NULL;
  char cut[VALUE_SIZE];

  if (!patterns || patterns_fit (patterns, whole))
    return TRUE;
  if (!value->bytes)
    return FALSE;
  tracing->format_value (value, difference_start (difference), cut, sizeof cut);
  return patterns_fit (patterns, cut);
}

static gboolean
holds (const char *condition, const DosplugTraceRecord *call)
{
  const char *equals = strchr (condition, '=');
  g_autofree char *name = g_strstrip (g_ascii_strdown (condition, equals - condition));
  const DosplugTraceValue *value = call ? dosplug_trace_value (call->in, name) : NULL;
  Difference argument = { 0 };

  if (value)
    argument.values[LEFT] = *value;
  return value_fits (equals + 1, &argument, LEFT);
}

static gboolean
accepts (const Section *entry, const Difference *difference)
{
  const char *left = section_value (entry, "left"), *right = section_value (entry, "right");
  g_autofree const char **conditions = NULL;

  if (!patterns_fit (section_value (entry, "field"), difference->field)
      || !patterns_fit_call (section_value (entry, "call"),
                             difference->call ? difference->call->name : ""))
    return FALSE;
  conditions = section_values (entry, "when");
  for (const char **condition = conditions; *condition; condition++)
    if (!holds (*condition, difference->call))
      return FALSE;
  return (value_fits (left, difference, LEFT) && value_fits (right, difference, RIGHT))
         || (value_fits (left, difference, RIGHT) && value_fits (right, difference, LEFT));
}

const char *
accept_list_find (AcceptList *list, const Difference *difference)
{
  for (guint i = 0; list && i < list->entries->len; i++)
    {
      Entry *entry = &g_array_index (list->entries, Entry, i);

      if (accepts (entry->section, difference))
        {
          entry->has_matched = TRUE;
          return entry->section->name;
        }
    }
  return NULL;
}

void
accept_list_visit (const AcceptList *list, EntryVisitor visit, void *context)
{
  for (guint i = 0; i < list->entries->len; i++)
    {
      const Entry *entry = &g_array_index (list->entries, Entry, i);

      if (entry->location)
        visit (context, entry->location, entry->has_matched);
    }
}

void
accept_warn_if_idle (void *file, const char *entry, gboolean has_matched)
{
  g_autofree char *text = printable (entry);

  if (!has_matched)
    fprintf (file, "dosplug: warning: %s never matched\n", text);
}
