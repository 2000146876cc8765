/* Converts a DOS path to an OS path, by asking the library for the DOS path of each entry on the
 * way. */
#include "hosts/run/dos-paths.h"

#include "hostfs/os/path-text.h"
#include "hosts/run/locate.h"
#include "hosts/run/os-search.h"

#include <string.h>

enum
{
  ROOT_LENGTH = 3 /* of "C:\" */
};

gboolean
dos_path_has_drive (const char *path)
{
  return g_ascii_isalpha (path[0]) && path[1] == ':';
}

/* Before the start, DOS has it as it was given. */
char *
dos_directory (const Session *session)
{
  const char *given = session->api->get (session->dos, "cwd");
  const char *rest = given + (dos_path_has_drive (given) ? 2 : 0);
  g_autofree char *path
      = g_strdup_printf ("%c:\\%s", rest > given ? *given : 'C', rest + strspn (rest, "\\/"));

  return g_ascii_strup (g_strdelimit (path, "/", '\\'), -1);
}

/* The directory that is that drive, or NULL. */
static char *
root_of (const Session *session, char letter)
{
  g_autofree char *root = letter == 'C' ? g_strdup (".") : locate (INSTALL_DATA, "dos");
  g_autoptr (DriveOption) drive = run_options_drive (session->options, letter);
  const char *check;

  if (drive)
    return g_file_test (drive->path, G_FILE_TEST_IS_DIR) ? os_path_absolute (drive->path, NULL)
                                                         : NULL;
  check = root ? session->api->dos_path (session->dos, root) : NULL;
  return letter == 'C' || (check && *check == letter) ? os_path_absolute (root, NULL) : NULL;
}

/* The path of the entry that DOS finds by that name; or else that of a new file. */
static char *
entry_named (const Session *session, const char *directory, const char *name)
{
  g_autoptr (GDir) entries = g_dir_open (directory, 0, NULL);
  g_autofree char *upper = g_utf8_strup (name, -1);
  g_autofree char *lower = g_utf8_strdown (name, -1);
  char *by_long_name;

  for (const char *entry; entries && (entry = g_dir_read_name (entries));)
    {
      g_autofree char *path = g_build_filename (directory, entry, NULL);
      const char *dos_path = session->api->dos_path (session->dos, path);

      if (dos_path && strcmp (strrchr (dos_path, '\\') + 1, upper) == 0)
        return g_steal_pointer (&path);
    }
  by_long_name = os_search_directory (directory, name, G_FILE_TEST_EXISTS);
  return by_long_name ? by_long_name : g_build_filename (directory, lower, NULL);
}

/* The names from the drive's root on, with no "." or "..". NULL if it climbs above the root. */
static GPtrArray *
components_of (const Session *session, char letter, const char *rest)
{
  g_autofree char *here = dos_directory (session);
  const gboolean is_relative = *here == letter && *rest != '\\' && *rest != '/';
  g_autofree char *whole = g_strconcat (is_relative ? here + ROOT_LENGTH : "", "\\", rest, NULL);
  g_auto (GStrv) parts = g_strsplit_set (whole, "\\/", -1);
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);

  for (char **part = parts; *part; part++)
    if (strcmp (*part, "..") == 0)
      {
        if (!names->len)
          return NULL;
        g_ptr_array_remove_index (names, names->len - 1);
      }
    else if (**part && strcmp (*part, ".") != 0)
      g_ptr_array_add (names, g_utf8_make_valid (*part, -1));
  return g_steal_pointer (&names);
}

char *
dos_path_to_os (const Session *session, const char *path)
{
  g_autofree char *here = dos_directory (session);
  const char letter = g_ascii_toupper (dos_path_has_drive (path) ? *path : *here);
  g_autoptr (GPtrArray) names
      = components_of (session, letter, path + (dos_path_has_drive (path) ? 2 : 0));
  char *found = names ? root_of (session, letter) : NULL;

  for (guint i = 0; found && i < names->len; i++)
    {
      g_autofree char *directory = found;

      found = entry_named (session, directory, names->pdata[i]);
    }
  return found;
}
