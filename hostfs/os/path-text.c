/* Finds where a path ends in a list, and makes paths absolute. */
#include "hostfs/os/path-text.h"

#include <stdlib.h>
#include <string.h>

static char *
from_base (const char *path, const char *base)
{
  return base && !g_path_is_absolute (path) ? g_build_filename (base, path, NULL) : g_strdup (path);
}

static gboolean
exists (const char *text, size_t length, const char *base)
{
  g_autofree char *start = g_strndup (text, length);
  g_autofree char *path = from_base (start, base);

  return g_file_test (path, G_FILE_TEST_EXISTS);
}

size_t
os_path_length (const char *text, const char *separators, const char *base)
{
  const size_t first = strcspn (text, separators);

  for (size_t end = strlen (text); end > first; end--)
    if ((text[end] == '/' || strchr (separators, text[end])) && exists (text, end, base))
      return end + strcspn (text + end, separators);
  return first;
}

GStrv
os_path_split_options (const char *text, const char *base)
{
  static const char overlay[] = "overlay=";
  g_autoptr (GStrvBuilder) options = g_strv_builder_new ();

  while (text && *text)
    {
      const size_t blanks = strspn (text, " \t"), key = blanks + strlen (overlay);
      const size_t length = g_ascii_strncasecmp (text + blanks, overlay, strlen (overlay)) == 0
                                ? key + os_path_length (text + key, ",", base)
                                : strcspn (text, ",");
      g_autofree char *option = g_strndup (text, length);

      g_strv_builder_add (options, option);
      text += length + (text[length] == ',');
    }
  return g_strv_builder_end (options);
}

char *
os_path_absolute (const char *path, const char *base)
{
  g_autofree char *whole = from_base (path, base);
  g_autofree char *padded = g_strconcat ("/", whole, "/", NULL);
  const char *last = g_strrstr (padded, "/../");
  const size_t length = last ? (size_t) (last - padded) + strlen ("..") : 0;
  g_autofree char *climbing = g_strndup (whole, length);
  g_autofree char *real = last ? realpath (climbing, NULL) : NULL;

  if (!real)
    return g_canonicalize_filename (whole, NULL);
  return g_canonicalize_filename (whole + length + strspn (whole + length, "/"), real);
}
