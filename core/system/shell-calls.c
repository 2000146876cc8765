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
parse (Dos *dos, const Registers *r, Path *path)
{
  DosError error = r->bx == SIGNATURE ? path_parse_exact (dos, path_parse, ds_dx (r), path)
                                      : DOS_ERROR_INVALID_FUNCTION;

  if (!error)
    error = path_reach (dos, path);
  return !error && (!path->fs || path->device) ? DOS_ERROR_INVALID_FUNCTION : error;
}

DosError
dos_get_long_name (Dos *dos, Registers *r)
{
  Path path;
  FsEntry entry;
  DosError error = parse (dos, r, &path);

  if (!error)
    error = fs_stat (path.fs, path_on_drive (&path), &entry);
  if (error)
    return error;
  if (fs_has_only_alias (path.fs, path_on_drive (&path)))
    return DOS_ERROR_INVALID_DATA;
  guest_set_string (&dos->guest, es_di (r), entry.long_name);
  return DOS_OK;
}

DosError
dos_reserve_alias (Dos *dos, Registers *r)
{
  char directory[FS_PATH_SIZE], text[FS_LONG_NAME_SIZE], name[FS_NAME_SIZE], alias[NAME_TEXT_SIZE];
  Path path;
  DosError error = parse (dos, r, &path);

  if (error)
    return error;
  if (!guest_string (&dos->guest, ds_si (r), text, sizeof text))
    return DOS_ERROR_PATH_NOT_FOUND;
  path_directory (&path, directory);
  error = fs_reserve_alias (path.fs, directory, text, name);
  if (error)
    return error;
  name_to_text (name, alias);
  guest_set_string (&dos->guest, es_di (r), alias);
  return DOS_OK;
}
