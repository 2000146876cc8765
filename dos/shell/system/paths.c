/* Takes paths apart and puts them together. */
#include "system/paths.h"

#include "system/dos.h"
#include "system/dosplug.h"
#include "system/output.h"
#include "system/text.h"

enum
{
  ROOT_LENGTH = 3,
  TRUE_NAME = 0, /* values of CX for 7160h */
  SHORT_NAME = 1,
  KEEP_DRIVE = 0x80
};

char *
path_name (const char *path)
{
  const char *name = path;

  for (; *path; path++)
    if (*path == '\\' || *path == '/' || *path == ':')
      name = path + 1;
  return (char *) name;
}

char *
path_extension (const char *path)
{
  char *name = path_name (path), *dot = strrchr (name, '.');

  return dot ? dot : name + length_of (name);
}

static bool
has_drive (const char *path)
{
  return path[0] && path[1] == ':';
}

char
path_drive (const char *path)
{
  if (has_drive (path))
    return to_upper (*path);
  return dos_drive ();
}

bool
path_is_wild (const char *path)
{
  return strchr (path, '*') || strchr (path, '?');
}

bool
path_is_drive (const char *path)
{
  return has_drive (path) && !path[2];
}

bool
path_is_directory (const char *path)
{
  const char *name = path_name (path);
  uint16_t attributes;

  if (!name[strspn (name, ".")])
    return true;
  return !path_is_wild (path) && dos_attributes (path, &attributes)
         && attributes & ATTRIBUTE_DIRECTORY;
}

bool
path_is_nul (const char *path)
{
  const char *name = path_name (path);

  return starts_with (name, "NUL") && (!name[3] || name[3] == '.');
}

/* ---- Building ---- */

static void
append (char *path, const char *text, uint16_t length)
{
  if (!text_append (path, PATH_SIZE, text, length))
    fail ("a path is longer than %u characters", PATH_SIZE - 1U);
}

void
path_append (char *path, const char *text)
{
  append (path, text, length_of (text));
}

void
path_copy (char *to, const char *path)
{
  *to = '\0';
  path_append (to, path);
}

void
path_enter (char *path, const char *name)
{
  if (*path_name (path))
    path_append (path, "\\");
  path_append (path, name);
}

void
path_set_name (char *path, const char *name)
{
  *path_name (path) = '\0';
  path_append (path, name);
}

/* Each of the two runs up to its `end`. */
static void
append_matching (char *path, const char *pattern, const char *pattern_end, const char *name,
                 const char *name_end)
{
  for (; pattern < pattern_end && *pattern != '*'; pattern++)
    {
      if (*pattern != '?')
        append (path, pattern, 1);
      else if (name < name_end)
        append (path, name, 1);
      name += name < name_end;
    }
  if (pattern < pattern_end)
    append (path, name, (uint16_t) (name_end - name));
}

void
path_set_matching (char *path, const char *pattern, const char *name)
{
  const char *pattern_dot = path_extension (pattern), *dot = path_extension (name);
  const char *end = name + length_of (name);
  char *last;

  path_set_name (path, "");
  append_matching (path, pattern, pattern_dot, name,
                   *pattern_dot || !dos_has_long_names () ? dot : end);
  if (!*pattern_dot)
    return;
  path_append (path, ".");
  append_matching (path, pattern_dot + 1, pattern + length_of (pattern), dot + (*dot == '.'), end);
  last = path + length_of (path) - 1;
  if (*last == '.')
    *last = '\0';
}

/* Of names that differ only in case, one alone is found in capitals. */
static bool
needs_alias (const char *source, const char *short_name)
{
  char capitals[PATH_SIZE];

  if (!strchr (short_name, '~'))
    return false;
  path_copy (capitals, source);
  make_upper (path_name (capitals));
  return is_text (short_name, path_name (source)) || !path_is_same_file (source, capitals);
}

bool
path_set_derived (char *path, const char *pattern, const char *source, const char *short_name)
{
  const bool is_by_alias = path_is_wild (pattern) && needs_alias (source, short_name);
  char aliased[PATH_SIZE], name[PATH_SIZE];

  if (!is_by_alias || is_text (short_name, path_name (source)))
    short_name = path_name (source); /* with its letter case */
  path_set_matching (path, pattern, short_name);
  if (!is_by_alias)
    return true;
  path_copy (aliased, source);
  path_set_name (aliased, short_name);
  path_copy (name, path_name (path));
  if (!dosplug_name_copy (aliased, path, name))
    return dos_error != ERROR_FILE_EXISTS;
  path_set_name (path, name);
  return true;
}

/* ---- Whole paths ---- */

static void
leave_directory (char *path)
{
  char *name = path_name (path);

  name[name - path > ROOT_LENGTH ? -1 : 0] = '\0';
}

bool
path_full (char *to, const char *path)
{
  if (!dos_current_directory (path_drive (path), to))
    return false;
  path += has_drive (path) ? 2 : 0;
  if (is_one_of (*path, "\\/"))
    to[ROOT_LENGTH] = '\0';
  while (*path)
    {
      const uint16_t length = (uint16_t) strcspn (path, "\\/");

      if (length == 2 && starts_with (path, ".."))
        leave_directory (to);
      else if (length > 1 || (length == 1 && *path != '.'))
        {
          path_enter (to, "");
          append (to, path, length);
        }
      path += length + (path[length] != '\0');
    }
  if (!dos_has_long_names ())
    make_upper (to);
  return true;
}

static bool
ask_dos (uint16_t call, uint16_t kind, char *to, const char *path)
{
  cpu.si = OFFSET (path);
  cpu.di = OFFSET (to);
  return dos_call (call, 0, kind, 0);
}

bool
path_short (char *to, const char *path)
{
  if (dos_has_long_names ())
    return ask_dos (0x7160, (uint16_t) KEEP_DRIVE << 8 | SHORT_NAME, to, path);
  return path_full (to, path);
}

bool
path_true (char *to, const char *path)
{
  if (dos_major () < 3)
    return path_full (to, path);
  return ask_dos (dos_has_long_names () ? 0x7160 : 0x6000, TRUE_NAME, to, path);
}

static bool
identify (char *to, const char *path)
{
  if (dos_has_long_names ())
    return ask_dos (0x7160, SHORT_NAME, to, path);
  return path_true (to, path);
}

bool
path_is_same_file (const char *a, const char *b)
{
  char first[PATH_SIZE], second[PATH_SIZE];

  return identify (first, a) && identify (second, b) && is_text (first, second);
}
