/* Converts OS paths to DOS paths, and finds them in a program's arguments. DOS's switches begin
 * with a slash too, so a word is taken for a path only if its directory exists, and is not the
 * root. */
#include "hosts/run/os-paths.h"

#include "hostfs/os/path-text.h"
#include "hosts/run/dos-paths.h"
#include "hosts/run/drives/mounts.h"

#include <string.h>

#define SEPARATORS ",;+" /* between the names that a linker or COPY takes */
#define PLAIN_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-."

enum
{
  LONGEST_BASE = 8,
  SHORTEST_SWITCH = 2
};

static gboolean
keeps_long_names (const RunOptions *options, char letter)
{
  g_autoptr (DriveOption) drive = run_options_drive (options, letter);

  return drive && drive_option_has (drive, "long-names");
}

/* A tool names its output after its input, so where that may have a long name, the input keeps its
 * own. The alias is safer elsewhere: some tools cut names themselves. */
static gboolean
stays_long (const Session *session, char letter, const char *name)
{
  return keeps_long_names (session->options, letter) && strcspn (name, ".") > LONGEST_BASE
         && !name[strspn (name, PLAIN_CHARACTERS)];
}

char *
os_path_to_dos (const Session *session, const char *path)
{
  g_autofree char *absolute = os_path_absolute (path, NULL);
  g_autofree char *directory = g_path_get_dirname (absolute);
  g_autofree char *name = g_path_get_basename (absolute);
  const gboolean exists = g_file_test (absolute, G_FILE_TEST_EXISTS);
  const char *found = exists ? session->api->dos_path (session->dos, absolute) : NULL;

  if (exists
      && (!found || !stays_long (session, *found, name)
          || g_file_test (absolute, G_FILE_TEST_IS_DIR)))
    return g_strdup (found);
  if (!g_file_test (directory, G_FILE_TEST_IS_DIR))
    return NULL;
  found = session->api->dos_path (session->dos, directory);
  return found ? g_strconcat (found, g_str_has_suffix (found, "\\") ? "" : "\\", name, NULL) : NULL;
}

/* A name without a slash is a path only if it exists, and the guest's directory is another. */
static gboolean
is_path (const Session *session, const char *word)
{
  g_autofree char *directory = g_path_get_dirname (word);
  g_autofree char *here = NULL;
  g_autofree char *there = NULL;

  if (strchr (word, '/'))
    return directory[strspn (directory, "/")] && g_file_test (directory, G_FILE_TEST_IS_DIR);
  if (!g_file_test (word, G_FILE_TEST_EXISTS))
    return FALSE;
  here = os_path_to_dos (session, ".");
  there = dos_directory (session);
  return g_strcmp0 (here, there) != 0;
}

/* What follows the guest's directory, if the path is below it. A command tail is short. */
static const char *
from_guest_directory (const Session *session, const char *path)
{
  g_autofree char *here = dos_directory (session);
  const size_t length = strlen (here) - (g_str_has_suffix (here, "\\") ? 1 : 0);

  return strncmp (path, here, length) == 0 && path[length] == '\\' && path[length + 1]
             ? path + length + 1
             : path;
}

/* Appends the DOS path, if the word is an OS path. */
static gboolean
add_path (Session *session, const char *word, GString *out)
{
  g_autofree char *directory
      = g_file_test (word, G_FILE_TEST_IS_DIR) ? g_strdup (word) : g_path_get_dirname (word);
  g_autofree char *path = NULL;

  if (!is_path (session, word))
    return FALSE;
  path = os_path_to_dos (session, word);
  if (!path && mounts_add_spare (session, directory, FALSE))
    path = os_path_to_dos (session, word);
  if (!path)
    return FALSE;
  g_string_append (out, *word == '/' ? path : from_guest_directory (session, path));
  if (g_str_has_suffix (word, "/") && !g_str_has_suffix (path, "\\"))
    g_string_append_c (out, '\\');
  return TRUE;
}

/* Whether a path may begin there: after @, after = or :, or after a switch such as -I or /Fo. */
static gboolean
may_follow (const char *word, size_t at)
{
  const gboolean is_switch = strchr ("-/", *word) && at >= SHORTEST_SWITCH;

  return at == 0 || (at == 1 && *word == '@')
         || (strchr (word + at, '/')
             && (is_switch || word[at - 1] == '='
                 || (word[at - 1] == ':' && at > SHORTEST_SWITCH)));
}

/* Converts the word that `text` starts with, and returns its length. A separator in the name of
 * something that exists does not end a path. */
static size_t
add_word (Session *session, const char *text, GString *out)
{
  const size_t length = strcspn (text, SEPARATORS);
  size_t at = 0;

  /* No switch has a slash in the middle. */
  for (; at < length && (at < SHORTEST_SWITCH || text[at - 1] != '/'); at++)
    {
      const size_t end = at + os_path_length (text + at, SEPARATORS, NULL);
      g_autofree char *word = g_strndup (text, end);

      if (may_follow (word, at) && add_path (session, word + at, out))
        return end;
      g_string_append_c (out, text[at]);
    }
  g_string_append_len (out, text + at, (gssize) (length - at));
  return length;
}

char *
os_paths_convert (Session *session, const char *argument)
{
  GString *out = g_string_new (NULL);

  while (*argument)
    {
      argument += add_word (session, argument, out);
      if (*argument)
        g_string_append_c (out, *argument++);
    }
  return g_string_free (out, FALSE);
}
