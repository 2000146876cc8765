/* Checks a key file's version and keys, and sorts its entries into sections. */
#include "cli/regression/sections.h"

#include <string.h>

#define VERSION_READ "1"

static void
section_free (void *data)
{
  g_ptr_array_unref (((Section *) data)->entries);
  g_free (data);
}

void
sections_free (Sections *sections)
{
  g_clear_pointer (&sections->entries, g_ptr_array_unref);
  g_ptr_array_unref (sections->items);
  g_free (sections);
}

const char *
section_value (const Section *section, const char *key)
{
  for (guint i = section->entries->len; i-- > 0;)
    {
      const KeyEntry *entry = section->entries->pdata[i];

      if (strcmp (entry->key, key) == 0)
        return *entry->value ? entry->value : NULL;
    }
  return NULL;
}

const char **
section_values (const Section *section, const char *key)
{
  const char **values = g_new0 (const char *, section->entries->len + 1), **next = values;

  for (guint i = 0; i < section->entries->len; i++)
    {
      const KeyEntry *entry = section->entries->pdata[i];

      if (strcmp (entry->key, key) == 0 && *entry->value)
        *next++ = entry->value;
    }
  return values;
}

char *
unquoted (const char *text)
{
  char *plain = g_strstrip (g_strdup (text));
  const size_t length = strlen (plain);

  if (length >= 2 && strchr ("\"'", plain[0]) && strchr (plain + 1, plain[0]) == plain + length - 1)
    {
      memmove (plain, plain + 1, length - 2);
      plain[length - 2] = '\0';
    }
  return plain;
}

static gboolean
is_among (const char *const *keys, const char *key)
{
  return keys && g_strv_contains (keys, key);
}

/* An apostrophe inside a word, or one that nothing closes, is no quote. */
static size_t
length_before_comment (const char *value, gboolean is_word, gboolean is_command)
{
  const char *at = value;

  for (; *at; at++)
    {
      const char before = at > value ? at[-1] : ' ';
      const gboolean opens = *at == '"' || (*at == '\'' && !g_ascii_isalnum (before));

      if (opens && strchr (at + 1, *at))
        at = strchr (at + 1, *at);
      else if (strchr ("#;", *at) && (is_word || g_ascii_isspace (before))
               && (!is_command || g_ascii_isspace (at[1])))
        break;
    }
  return (size_t) (at - value);
}

static void
tidy_value (KeyEntry *entry, const SectionFormat *format)
{
  const gboolean is_word
      = strcmp (entry->key, "version") == 0 || is_among (format->words, entry->key);
  g_autofree char *value = g_steal_pointer (&entry->value);

  value[length_before_comment (value, is_word, is_among (format->commands, entry->key))] = '\0';
  entry->value
      = is_among (format->quoting, entry->key) ? g_strdup (g_strchomp (value)) : unquoted (value);
}

static gboolean
add_entry (Section *section, KeyEntry *entry, const SectionFormat *format, const char *path,
           GError **error)
{
  if (!g_strv_contains (format->keys, entry->key))
    {
      g_autofree char *known = g_strjoinv (", ", (char **) format->keys);

      return key_file_fail (error, path, entry->line, "unknown key %s; the keys are %s", entry->key,
                            known);
    }
  for (guint i = 0; i < section->entries->len && !g_strv_contains (format->lists, entry->key); i++)
    {
      const KeyEntry *earlier = section->entries->pdata[i];

      if (earlier->line > section->line && strcmp (earlier->key, entry->key) == 0)
        return key_file_fail (error, path, entry->line, "%s was given on line %u already",
                              entry->key, earlier->line);
    }
  g_ptr_array_add (section->entries, entry);
  return TRUE;
}

/* The version is looked at first, since a newer file may have any keys. */
static gboolean
check_version (const GPtrArray *entries, const SectionFormat *format, const char *path,
               GError **error)
{
  const KeyEntry *first = entries->len ? entries->pdata[0] : NULL;

  for (guint i = 1; i < entries->len && g_ascii_strcasecmp (first->section, format->name) == 0; i++)
    {
      const KeyEntry *entry = entries->pdata[i];

      if (!entry->key)
        break;
      if (strcmp (entry->key, "version") == 0)
        return strcmp (entry->value, VERSION_READ) == 0
               || key_file_fail (error, path, entry->line,
                                 "this dosplug reads version " VERSION_READ ", not %s",
                                 entry->value);
    }
  return key_file_fail (error, path, first ? first->line : 1,
                        "the file must begin with [%s] and version = " VERSION_READ, format->name);
}

static Section *
add_section (Sections *sections, const KeyEntry *entry, GPtrArray *defaults, const char *path,
             GError **error)
{
  for (guint i = 0; i < sections->items->len; i++)
    {
      const Section *earlier = sections->items->pdata[i];

      if (g_ascii_strcasecmp (earlier->name, entry->section) == 0)
        {
          key_file_fail (error, path, entry->line, "[%s] is on line %u already", entry->section,
                         earlier->line);
          return NULL;
        }
    }

  const Section section = { entry->section, entry->line, g_ptr_array_copy (defaults, NULL, NULL) };

  g_ptr_array_add (sections->items, g_memdup2 (&section, sizeof section));
  return sections->items->pdata[sections->items->len - 1];
}

static gboolean
sort_entries (Sections *sections, const char *path, const SectionFormat *format, GError **error)
{
  g_autoptr (GPtrArray) defaults = g_ptr_array_new ();
  Section head = { .entries = defaults }, *section = &head;

  for (guint i = 1; i < sections->entries->len && section; i++)
    {
      KeyEntry *entry = sections->entries->pdata[i];

      if (!entry->key)
        section = add_section (sections, entry, defaults, path, error);
      else if (section == &head && strcmp (entry->key, "version") == 0)
        continue;
      else if (section == &head && !format->has_defaults)
        return key_file_fail (error, path, entry->line, "%s belongs in a section of its own",
                              entry->key);
      else if (!add_entry (section, entry, format, path, error))
        return FALSE;
    }
  return section != NULL;
}

Sections *
sections_read (const char *path, const SectionFormat *format, GError **error)
{
  Sections *sections = g_new (Sections, 1);

  *sections
      = (Sections){ key_file_read (path, error), g_ptr_array_new_with_free_func (section_free) };
  for (guint i = 0; sections->entries && i < sections->entries->len; i++)
    if (((KeyEntry *) sections->entries->pdata[i])->key)
      tidy_value (sections->entries->pdata[i], format);
  if (sections->entries && check_version (sections->entries, format, path, error)
      && sort_entries (sections, path, format, error))
    return sections;
  sections_free (sections);
  return NULL;
}
