/* Reports why a path cannot be a drive, in one line for the user. */
#include "hostfs/refusal.h"

#include <errno.h>

static bool
fail (GError **error, GFileError code, const char *path, const char *why)
{
  g_autofree char *shown = g_filename_display_name (path);

  g_set_error (error, G_FILE_ERROR, (int) code, "%s: %s", shown, why);
  return false;
}

bool
refuse_from_errno (GError **error, const char *path)
{
  int number = errno;

  return fail (error, g_file_error_from_errno (number), path, g_strerror (number));
}

bool
refuse (GError **error, const char *path, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *why = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return fail (error, G_FILE_ERROR_INVAL, path, why);
}
