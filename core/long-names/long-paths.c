/* Parses paths with long names, and converts their components between long and short. */
#include "core/long-names/long-paths.h"

#include <string.h>

#include "core/dos.h"
#include "core/files/delete-rename.h"
#include "core/files/names.h"
#include "core/files/search.h"

/* "..." is two levels up, and so on. Dots and blanks at the end of a name do not count. */
static DosError
add_component (Path *path, char *name)
{
  size_t length = strlen (name);

  if (path->wild)
    return DOS_ERROR_PATH_NOT_FOUND;
  if (strspn (name, ".") == length)
    {
      for (; length > 1; length--)
        if (!path_go_up (path, path->root))
          return DOS_ERROR_PATH_NOT_FOUND;
      return DOS_OK;
    }
  path->wild = strpbrk (name, "*?");
  while (!path->wild && length && strchr (". ", name[length - 1]))
    name[--length] = '\0';
  for (size_t i = 0; i < length; i++)
    if ((uint8_t) name[i] < ' ' || strchr ("\"<>|:", name[i]))
      return DOS_ERROR_PATH_NOT_FOUND;
  return length && length < FS_LONG_NAME_SIZE && path_append (path, name)
             ? DOS_OK
             : DOS_ERROR_PATH_NOT_FOUND;
}

DosError
long_path_parse_as_spelled (Dos *dos, Far name, Path *path)
{
  char buffer[PATH_SIZE];
  const char *text = buffer;

  if (!guest_string (&dos->guest, name, buffer, sizeof buffer))
    return DOS_ERROR_PATH_NOT_FOUND;

  const uint8_t drive = path_take_drive (dos, &text);

  if (path_parse_device (dos, drive, text, path))
    return DOS_OK;

  g_auto (GStrv) components = g_strsplit_set (text, "\\/", 0);
  DosError error = path_begin (dos, drive, text, path);

  if (!*buffer || (is_separator (text[0]) && is_separator (text[1])))
    return DOS_ERROR_PATH_NOT_FOUND;
  if (!error && path->is_remote) /* a redirector has only short names */
    return path_parse (dos, name, path);
  for (char **component = components; *component && !error; component++)
    error = add_component (path, *component);
  return error ? error : path_follow_join (dos, path);
}

typedef enum
{
  SHORT_DIRECTORIES,
  ALL_SHORT,
  ALL_LONG
} Spelling;

static DosError
respell (Dos *dos, Path *path, Spelling spelling)
{
  if (!path->fs)
    return DOS_OK;

  g_auto (GStrv) components = g_strsplit (path_on_drive (path), "\\", 0);

  path->text[ROOT_LENGTH] = '\0';
  for (char **component = components; *component; component++)
    {
      const bool is_last = !component[1];
      char short_name[NAME_TEXT_SIZE];
      FsEntry entry;

      if (!path_append (path, *component))
        return DOS_ERROR_PATH_NOT_FOUND;
      if (is_last && spelling == SHORT_DIRECTORIES)
        break;

      const DosError error = fs_stat (path->fs, path_on_drive (path), &entry);

      if (error_is_of_device (error))
        fault_in_directory (dos, path->drive);
      if (error)
        return error == DOS_ERROR_FILE_NOT_FOUND && !is_last ? DOS_ERROR_PATH_NOT_FOUND : error;
      name_to_text (entry.name, short_name);
      if (!path_set_name (path, spelling == ALL_LONG ? entry.long_name : short_name))
        return DOS_ERROR_PATH_NOT_FOUND;
    }
  return DOS_OK;
}

DosError
long_path_parse (Dos *dos, Far name, Path *path)
{
  const DosError error = long_path_parse_as_spelled (dos, name, path);

  return error ? error : respell (dos, path, SHORT_DIRECTORIES);
}

DosError
long_path_find (Dos *dos, Far name, Path *path, FsEntry *entry)
{
  DosError error = path_parse_exact (dos, long_path_parse_as_spelled, name, path);

  if (!error)
    error = path_reach (dos, path);
  if (!error)
    error = path->device ? DOS_ERROR_ACCESS_DENIED : entry_find (dos, path, entry);
  return error ? error : respell (dos, path, ALL_SHORT);
}

DosError
long_path_lengthen (Dos *dos, Path *path)
{
  return respell (dos, path, ALL_LONG);
}

/* A name without a dot is taken to end in one, so that "*.*" fits it. */
static bool
fits_nothing (const char *pattern)
{
  pattern += strspn (pattern, "*");
  if (*pattern == '.')
    pattern += 1 + strspn (pattern + 1, "*?");
  return !*pattern;
}

bool
long_name_fits (const Dos *dos, const char *pattern, const char *name)
{
  const bool has_dot = strchr (name + 1, '.') && strcmp (name, "..") != 0;
  const char *star = NULL, *retry = NULL;

  while (*name)
    {
      if (*pattern == '*')
        {
          star = ++pattern;
          retry = name;
        }
      else if (*pattern == '?'
               || (*pattern && name_upper (dos, *pattern) == name_upper (dos, *name)))
        {
          pattern++;
          name++;
        }
      else if (star)
        {
          pattern = star;
          name = ++retry;
        }
      else
        return false;
    }
  return has_dot ? !pattern[strspn (pattern, "*")] : fits_nothing (pattern);
}
