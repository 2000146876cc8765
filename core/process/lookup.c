/* Finds the first program and its shell on the drives. */
#include "core/process/lookup.h"

#include <string.h>

#include "core/dos.h"
#include "core/files/names.h"

#define USUAL_SHELL "C:\\COMMAND.COM"

/* Empty if it is not set. */
static const char *
variable (const Launch *how, const char *prefix)
{
  for (guint i = 0; i < how->environment->len; i++)
    if (g_str_has_prefix (g_ptr_array_index (how->environment, i), prefix))
      return (const char *) g_ptr_array_index (how->environment, i) + strlen (prefix);
  return "";
}

static bool
is_file (Dos *dos, const char *name, Path *path)
{
  FsEntry entry;

  return path_parse_text (dos, name, path) == DOS_OK && !path->wild
         && path_reach (dos, path) == DOS_OK && !path->device
         && fs_stat (path->fs, path_on_drive (path), &entry) == DOS_OK
         && !(entry.attributes & FS_DIRECTORY);
}

static bool
find_in (Dos *dos, const char *directory, const char *program, Path *path)
{
  static const char *const extensions[] = { ".COM", ".EXE", ".BAT", "" };
  const size_t length = strlen (directory);
  const char *separator
      = length && !is_separator (directory[length - 1]) && directory[length - 1] != ':' ? "\\" : "";

  for (size_t i = 0; i < G_N_ELEMENTS (extensions); i++)
    {
      g_autofree char *name = g_strconcat (directory, separator, program, extensions[i], NULL);

      if (is_file (dos, name, path))
        return true;
    }
  return false;
}

bool
lookup_program (Dos *dos, const Launch *how, Path *path)
{
  if (find_in (dos, "", how->program, path))
    return true;
  if (strpbrk (how->program, "\\/:"))
    return false;

  g_auto (GStrv) directories = g_strsplit (variable (how, "PATH="), ";", 0);

  for (char **directory = directories; *directory; directory++)
    if (find_in (dos, *directory, how->program, path))
      return true;
  return false;
}

bool
is_batch_file (const Path *path)
{
  return g_str_has_suffix (path->text, ".BAT");
}

/* The host's own comes before one that happens to be in C:\, which may want another version of DOS
 * and will not pass the ERRORLEVEL on. */
bool
lookup_batch_shell (Dos *dos, const Launch *how, Path *path)
{
  return (how->has_own_comspec && is_file (dos, variable (how, "COMSPEC="), path))
         || (how->shell && is_file (dos, how->shell, path)) || is_file (dos, USUAL_SHELL, path);
}

const char *
lookup_comspec (Dos *dos, const Launch *how, const Path *program)
{
  Path path;

  if (program && strcmp (path_name (program), "COMMAND.COM") == 0)
    return program->text;
  return how->shell && !is_file (dos, USUAL_SHELL, &path) ? how->shell : USUAL_SHELL;
}
