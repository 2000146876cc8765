/* Looks names up in the OS's file system as DOS would: letter case does not count. */
#include "hosts/run/os-search.h"

#include <glib.h>
#include <stdlib.h>
#include <string.h>

static char *
folded (const char *name)
{
  return g_utf8_validate (name, -1, NULL) ? g_utf8_casefold (name, -1) : g_ascii_strdown (name, -1);
}

char *
os_search_directory (const char *directory, const char *name, GFileTest test)
{
  g_autofree char *exact = g_build_filename (directory, name, NULL);
  g_autofree char *wanted = folded (name);
  g_autoptr (GDir) entries = NULL;
  char *best = NULL;

  if (g_file_test (exact, test))
    return g_steal_pointer (&exact);
  entries = g_dir_open (directory, 0, NULL);
  for (const char *entry; entries && (entry = g_dir_read_name (entries));)
    {
      g_autofree char *key = folded (entry);
      g_autofree char *path
          = strcmp (key, wanted) == 0 ? g_build_filename (directory, entry, NULL) : NULL;

      if (path && g_file_test (path, test) && (!best || strcmp (path, best) < 0))
        {
          g_free (best);
          best = g_steal_pointer (&path);
        }
    }
  return best;
}

static char *
find_path (const char *path, GFileTest test)
{
  g_autofree char *parent = g_path_get_dirname (path);
  g_autofree char *name = g_path_get_basename (path);
  g_autofree char *directory = NULL;

  if (g_file_test (path, test))
    return g_strdup (path);
  if (strcmp (parent, path) != 0)
    directory = find_path (parent, G_FILE_TEST_IS_DIR);
  return directory ? os_search_directory (directory, name, test) : NULL;
}

char *
os_search_program (const char *name)
{
  /* HELLO.COM comes before a file called hello, which is likelier to be the OS's own program. */
  static const char *const bare[] = { ".COM", ".EXE", ".BAT", "" };
  static const char *const dotted[] = { "", ".COM", ".EXE", ".BAT" };
  g_autofree char *base = g_path_get_basename (name);
  const char *const *endings = strchr (base, '.') ? dotted : bare;

  for (size_t i = 0; i < G_N_ELEMENTS (bare); i++)
    {
      g_autofree char *candidate = g_strconcat (name, endings[i], NULL);
      g_autofree char *path = find_path (candidate, G_FILE_TEST_IS_REGULAR);

      if (path)
        return realpath (path, NULL);
    }
  return NULL;
}
