/* Parses and prints the value of --drive: X=PATH[,OPTION...]. */
#include "hosts/run/options/drive-option.h"

#include "hosts/run/options/status.h"

#include <string.h>

DriveOption *
drive_option_new (char letter, const char *path, const char *options)
{
  DriveOption *drive = g_new (DriveOption, 1);

  *drive = (DriveOption){ letter, g_strdup (path), g_strsplit (options ? options : "", ",", -1) };
  return drive;
}

/* The path ends at the first comma, unless a longer stretch names something that exists. */
static const char *
end_of_path (const char *text)
{
  const char *first = strchrnul (text, ',');

  for (const char *end = text + strlen (text); end > first; end--)
    if (*end == ',' || !*end)
      {
        g_autofree char *path = g_strndup (text, (gsize) (end - text));

        if (g_file_test (path, G_FILE_TEST_EXISTS))
          return end;
      }
  return first;
}

DriveOption *
drive_option_parse (const char *text, GError **error)
{
  const char *path = g_ascii_isalpha (text[0]) ? text + 1 + (text[1] == ':') : "";
  const char *end;
  g_autofree char *whole = NULL;

  if (*path++ != '=' || !*path || *path == ',')
    {
      status_set (error, STATUS_FAILED,
                  "--drive %s: expected a letter and a path, as in D=/some/dir", text);
      return NULL;
    }
  end = end_of_path (path);
  /* Shells do not expand a tilde in the middle of an option. */
  if (g_str_has_prefix (path, "~/"))
    whole = g_strdup_printf ("%s%.*s", g_get_home_dir (), (int) (end - path - 1), path + 1);
  else
    whole = g_strndup (path, (gsize) (end - path));
  return drive_option_new (g_ascii_toupper (text[0]), whole, *end ? end + 1 : NULL);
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

const char *
drive_option_value (const DriveOption *drive, const char *name)
{
  for (char **option = drive->options; *option; option++)
    if (g_str_has_prefix (*option, name) && (*option)[strlen (name)] == '=')
      return *option + strlen (name) + 1;
  return NULL;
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
