/* dosplug personalities: lists them, shows one, or shows how two differ. */
#include "cli/commands.h"
#include "dosplug-catalog.h"
#include "hosts/run/locate.h"
#include "hosts/run/options/status.h"

#include <stdio.h>
#include <string.h>

typedef struct
{
  char *section, *key, *value, *meaning;
} Property;

static void
property_clear (gpointer data)
{
  Property *property = data;

  g_free (property->section);
  g_free (property->key);
  g_free (property->value);
  g_free (property->meaning);
}

static void
keep (void *properties, const DosplugProperty *given)
{
  const Property property = { g_strdup (given->section), g_strdup (given->key),
                              g_strdup (given->value), g_strdup (given->meaning) };

  g_array_append_val (properties, property);
}

/* The instance is never started, so its memory is never touched. */
static void
read_nothing (void *context G_GNUC_UNUSED, uint32_t address G_GNUC_UNUSED, void *data,
              uint32_t count)
{
  memset (data, 0, count);
}

static void
write_nothing (void *context G_GNUC_UNUSED, uint32_t address G_GNUC_UNUSED,
               const void *data G_GNUC_UNUSED, uint32_t count G_GNUC_UNUSED)
{
}

/* NULL, after a message, if there is no such personality. With no name, the default one. */
static GArray *
describe (const DosplugApi *api, const char *name)
{
  const DosplugHost host = { .size = sizeof host,
                             .read_memory = read_nothing,
                             .write_memory = write_nothing,
                             .first_segment = 0x60,
                             .end_segment = 0xA000 };
  const DosplugCatalogApi *catalog = api->extension (DOSPLUG_CATALOG);
  GArray *properties = NULL;
  Dosplug *dos = NULL;

  if (api->create (&host, &dos) || (name && api->set (dos, "dos", name)))
    {
      status_refuse ("%s", dos ? api->message (dos) : "the library made no instance");
    }
  else
    {
      properties = g_array_new (FALSE, FALSE, sizeof (Property));
      g_array_set_clear_func (properties, property_clear);
      catalog->describe (dos, keep, properties);
    }
  api->destroy (dos);
  return properties;
}

static const Property *
property_at (const GArray *properties, guint index)
{
  return &g_array_index (properties, Property, index);
}

/* A personality's first property is its name, with its title as the meaning. */
static int
list (const DosplugApi *api)
{
  const DosplugCatalogApi *catalog = api->extension (DOSPLUG_CATALOG);
  g_autoptr (GArray) usual = describe (api, NULL);

  for (uint32_t index = 0; usual && catalog->name (index); index++)
    {
      g_autoptr (GArray) properties = describe (api, catalog->name (index));

      if (!properties)
        return STATUS_FAILED;

      const Property *name = property_at (properties, 0);

      printf ("%-12s %s%s\n", name->value, name->meaning,
              strcmp (name->value, property_at (usual, 0)->value) ? "" : " (default)");
    }
  return usual ? 0 : STATUS_FAILED;
}

static int
show (const DosplugApi *api, const char *name)
{
  g_autoptr (GArray) properties = describe (api, name);

  for (guint i = 0; properties && i < properties->len; i++)
    {
      const Property *property = property_at (properties, i);
      g_autofree char *line = g_strdup_printf ("%s = %s", property->key, property->value);

      if (i == 0 || strcmp (property->section, property_at (properties, i - 1)->section) != 0)
        printf ("%s[%s]\n", i ? "\n" : "", property->section);
      printf ("%-33s # %s\n", line, property->meaning);
    }
  return properties ? 0 : STATUS_FAILED;
}

static int
compare (const DosplugApi *api, const char *left_name, const char *right_name)
{
  g_autoptr (GArray) left = describe (api, left_name);
  g_autoptr (GArray) right = left ? describe (api, right_name) : NULL;
  guint differences = 0;

  if (!right)
    return STATUS_FAILED;
  for (guint i = 0; i < left->len; i++)
    {
      const Property *a = property_at (left, i), *b = property_at (right, i);

      if (i == 0)
        printf ("%-27s %-12s %s\n", "", a->value, b->value);
      else if (strcmp (a->value, b->value) != 0 && ++differences)
        printf ("%-27s %-12s %-12s %s\n", a->key, a->value, b->value, a->meaning);
    }
  if (differences == 0)
    puts ("They do not differ.");
  return 0;
}

int
command_personalities (char **argv)
{
  g_autoptr (GOptionContext) context = g_option_context_new ("[NAME [NAME]]");
  g_autoptr (GError) error = NULL;
  int count = (int) g_strv_length (argv);

  g_option_context_set_summary (
      context, "List the DOS personalities. With one name, show all that it is made of; with "
               "two,\nshow how they differ. A NAME may be a personality file.");

  const DosplugApi *api
      = g_option_context_parse (context, &count, &argv, &error) ? locate_library (&error) : NULL;

  if (!api)
    return status_report (error);
  if (count > 3)
    return status_refuse ("personalities takes at most two names");
  if (count == 1)
    return list (api);
  return count == 2 ? show (api, argv[1]) : compare (api, argv[1], argv[2]);
}
