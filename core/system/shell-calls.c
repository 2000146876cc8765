/* Answers dosplug's own INT 2Fh calls for a shell: converting UTF-8, and carrying a long name from
 * one directory to another on a personality that has no long-name calls. */
#include "core/dos.h"
#include "core/files/paths.h"
#include "hostfs/names/name-rules.h"

enum
{
  SIGNATURE = 0x4450, /* "DP", in BX, so that no program makes these calls by chance */
  LINE_SIZE = 1024
};

DosError
dos_convert_utf8 (Dos *dos, Registers *r)
{
  char utf8[LINE_SIZE];
  g_autofree char *text = NULL;

  if (r->bx != SIGNATURE)
    return DOS_ERROR_INVALID_FUNCTION;
  if (!guest_string (&dos->guest, ds_dx (r), utf8, sizeof utf8)
      || !g_utf8_validate (utf8, -1, NULL))
    return DOS_ERROR_BAD_FORMAT;
  text = codepage_from_utf8 (dos->codepage, utf8);
  if (!text)
    return DOS_ERROR_INVALID_DATA;
  guest_set_string (&dos->guest, es_di (r), text);
  return DOS_OK;
}

static DosError
parse (Dos *dos, Far text, Path *path)
{
  DosError error = path_parse_exact (dos, path_parse, text, path);

  if (!error)
    error = path_reach (dos, path);
  return !error && (!path->fs || path->device) ? DOS_ERROR_INVALID_FUNCTION : error;
}

DosError
dos_name_copy (Dos *dos, Registers *r)
{
  char directory[FS_PATH_SIZE], text[FS_LONG_NAME_SIZE], name[FS_NAME_SIZE];
  Path source, target;
  DosError error
      = r->bx == SIGNATURE ? parse (dos, ds_si (r), &source) : DOS_ERROR_INVALID_FUNCTION;

  if (!error)
    error = parse (dos, ds_dx (r), &target);
  if (error)
    return error;
  if (!guest_string (&dos->guest, es_di (r), text, sizeof text))
    return DOS_ERROR_INVALID_DATA;
  path_directory (&target, directory);
  error = fs_name_copy (source.fs, path_on_drive (&source), target.fs, directory, text, name);
  if (error)
    return error;
  name_to_text (name, text);
  guest_set_string (&dos->guest, es_di (r), text);
  return DOS_OK;
}
