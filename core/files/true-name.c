/* Gives a path's canonical name: 60h. */
#include <string.h>

#include "core/dos.h"
#include "core/files/names.h"
#include "core/files/paths.h"

enum
{
  TRUE_NAME_SIZE = 128
};

static bool
ends_in_device (Dos *dos, const char *text)
{
  char name[FS_NAME_SIZE];

  name_scan (dos, name_in_path (text), name);
  return device_named (dos, name);
}

/* Only the start of a component is looked at, to see whether it is "." or "..". */
static DosError
add_unchecked (const Dos *dos, Path *path, char *component)
{
  if (g_str_has_prefix (component, ".."))
    return path_go_up (path, path->root) ? DOS_OK : DOS_ERROR_PATH_NOT_FOUND;
  if (!*component || *component == '.')
    return DOS_OK;
  for (char *at = component; *at; at++)
    *at = name_upper (dos, *at);
  return path_append (path, component) && strlen (path->text) < TRUE_NAME_SIZE
             ? DOS_OK
             : DOS_ERROR_PATH_NOT_FOUND;
}

/* As DR DOS does it. */
static DosError
parse_as_text (Dos *dos, Far name, Path *path)
{
  char given[TRUE_NAME_SIZE];
  const char *text = given;

  if (!guest_string (&dos->guest, name, given, sizeof given))
    return DOS_ERROR_PATH_NOT_FOUND;

  const uint8_t letter = path_take_drive (dos, &text);

  if (!*text || (is_separator (text[0]) && is_separator (text[1])))
    return path_parse (dos, name, path);
  if (ends_in_device (dos, text))
    {
      g_strlcpy (path->text, given, sizeof path->text);
      return DOS_OK;
    }

  g_auto (GStrv) components = g_strsplit_set (text, "\\/", 0);
  DosError error = path_begin (dos, letter, text, path);

  for (char **component = components; *component && !error; component++)
    error = add_unchecked (dos, path, *component);
  return error ? error : path_follow_join (dos, path);
}

DosError
dos_get_true_name (Dos *dos, Registers *r)
{
  const PathParser parse = has_quirk (dos, QUIRK_TEXTUAL_TRUE_NAME) ? parse_as_text : path_parse;
  Path path;
  const DosError error = parse (dos, ds_si (r), &path);

  if (!error)
    guest_set_string (&dos->guest, es_di (r), path.text);
  return error;
}
