/* Parses and prints the value of --drive: X=PATH[,OPTION...]. */
#include "hosts/run/options/drive-option.h"

#include "hostfs/os/path-text.h"
#include "hosts/run/options/status.h"

#include <string.h>

DriveOption *
drive_option_new (char letter, const char *path, const char *options)
{
  DriveOption *drive = g_new (DriveOption, 1);

  *drive = (DriveOption){ letter, g_strdup (path), os_path_split_options (options, NULL) };
  return drive;
}

/* Shells do not expand a tilde in the middle of an option. */
static char *
with_home (const char *text)
{
  return g_str_has_prefix (text, "~/") ? g_strconcat (g_get_home_dir (), text + 1, NULL)
                                       : g_strdup (text);
}

GStrv
drive_paths_split (const char *text, const char *base, char **options)
{
  g_autoptr (GStrvBuilder) paths = g_strv_builder_new ();
  g_autofree char *rest = with_home (text);

  for (;;)
    {
      const size_t length = os_path_length (rest, "+,", base);
      g_autofree char *path = g_strndup (rest, length);
      g_autofree char *whole = g_steal_pointer (&rest);

      g_strv_builder_add (paths, path);
      if (whole[length] != '+')
        {
          if (options)
            *options = g_strdup (whole + length + (whole[length] == ','));
          return g_strv_builder_end (paths);
        }
      rest = with_home (whole + length + 1);
    }
}

DriveOption *
drive_option_parse (const char *text, GError **error)
{
  const char *path = g_ascii_isalpha (text[0]) ? text + 1 + (text[1] == ':') : "";
  g_autofree char *options = NULL;
  g_autofree char *joined = NULL;
  g_auto (GStrv) paths = NULL;

  if (*path++ != '=' || !*path || *path == ',')
    {
      status_set (error, STATUS_FAILED,
                  "--drive %s: expected a letter and a path, as in D=/some/dir", text);
      return NULL;
    }
  paths = drive_paths_split (path, NULL, &options);
  joined = g_strjoinv ("+", paths);
  return drive_option_new (g_ascii_toupper (text[0]), joined, options);
}

void
drive_option_free (DriveOption *drive)
{
  g_free (drive->path);
  g_strfreev (drive->options);
  g_free (drive);
}

gboolean
drive_option_has (const DriveOption *drive, const char *name)
{
  return g_strv_contains ((const char *const *) drive->options, name);
}

/* The last one counts, as in the library. */
static char **
find (const DriveOption *drive, const char *name)
{
  char **found = NULL;

  for (char **option = drive->options; *option; option++)
    if (g_str_has_prefix (*option, name) && (*option)[strlen (name)] == '=')
      found = option;
  return found;
}

const char *
drive_option_value (const DriveOption *drive, const char *name)
{
  char **option = find (drive, name);

  return option ? *option + strlen (name) + 1 : NULL;
}

void
drive_option_set (DriveOption *drive, const char *name, const char *value)
{
  char **option = find (drive, name);

  g_free (*option);
  *option = g_strconcat (name, "=", value, NULL);
}

char *
drive_option_list (const DriveOption *drive)
{
  return g_strjoinv (",", drive->options);
}

char *
drive_option_to_text (const DriveOption *drive)
{
  g_autofree char *list = drive_option_list (drive);

  return g_strdup_printf ("%c=%s%s%s", drive->letter, drive->path, *list ? "," : "", list);
}
