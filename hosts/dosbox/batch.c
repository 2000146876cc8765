/* Commands for DOSBox's shell. */
#include "hosts/dosbox/batch.h"

#include "hosts/dosbox/files.h"
#include "hosts/dosbox/home.h"
#include "hosts/remote/nameless.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum
{
  PLAIN_PATH_MAX = 160,
  FLOPPY_SIZE_MAX = 2880 * 1024
};

static GString *text;

void
batch_add (const char *format, ...)
{
  va_list arguments;

  if (!text)
    text = g_string_new (NULL);
  va_start (arguments, format);
  g_string_append_c (text, '@');
  g_string_append_vprintf (text, format, arguments);
  g_string_append (text, "\r\n");
  va_end (arguments);
}

/* Whether the shell and MOUNT would take the path as it is. */
static gboolean
is_plain (const char *path)
{
  for (const char *c = path; *c; c++)
    if (!g_ascii_isprint (*c) || strchr ("\"%<>|\\", *c))
      return FALSE;
  return strlen (path) <= PLAIN_PATH_MAX;
}

/* The value after `prefix` among the options, or NULL. */
static const char *
find_option (char *const *options, const char *prefix)
{
  for (; *options; options++)
    if (g_str_has_prefix (*options, prefix))
      return *options + strlen (prefix);
  return NULL;
}

const char *
batch_mount (char letter, const char *path, const char *options)
{
  g_auto (GStrv) list = g_strsplit (options ? options : "", ",", -1);
  g_autofree char *reached = realpath (path, NULL);
  const char *label = find_option (list, "label=");
  gboolean read_only
      = g_strv_contains ((const char *const *) list, "ro") || find_option (list, "overlay=");
  struct stat status;

  if (letter == 'Z')
    return "that letter is DOSBox's own";
  if (!reached || stat (reached, &status) != 0)
    return "it cannot be reached";
  if (read_only && !S_ISDIR (status.st_mode))
    return "DOSBox cannot protect an image from writes";
  /* A protected drive gets a path of its own, for another drive may hold the same files. */
  if (read_only || !is_plain (reached))
    {
      g_free (reached);
      reached = nameless_path (open (path, O_PATH | O_CLOEXEC));
    }
  if (read_only)
    files_protect (reached);
  if (!S_ISDIR (status.st_mode))
    batch_add ("Z:\\IMGMOUNT %c \"%s\" -t %s >NUL", letter, reached,
               status.st_size <= FLOPPY_SIZE_MAX ? "floppy" : "hdd");
  else if (label && is_plain (label))
    batch_add ("Z:\\MOUNT %c \"%s\" -label \"%s\" >NUL", letter, reached, label);
  else
    batch_add ("Z:\\MOUNT %c \"%s\" >NUL", letter, reached);
  return NULL;
}

const char *
batch_text (void)
{
  static gboolean is_complete;
  const char *home = g_getenv (HOME_VARIABLE);

  if (!is_complete && process.options->command)
    {
      batch_add ("%s:\\" HOME_COMMAND, home);
      batch_add ("EXIT");
    }
  else if (!is_complete)
    batch_add ("SET PATH=%%PATH%%;%s:\\", home);
  is_complete = TRUE;
  return text->str;
}
