/* Makes, removes, changes and reports directories: 39h, 3Ah, 3Bh and 47h. */
#include "core/files/directories.h"

#include <string.h>

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/drivers/redirector.h"
#include "core/files/search.h"
#include "core/tables/cds.h"

DosError
directory_make (Dos *dos, Path *path)
{
  DosError error = path_reach (dos, path);

  if (error)
    return error;
  if (path->device || !*path_on_drive (path))
    return path_refuse (dos, path, DOS_ERROR_ACCESS_DENIED);
  if (path->is_remote)
    return redirect_path (dos, REDIRECT_MAKE_DIRECTORY, path, NULL, 0);
  error = fs_make_directory (path->fs, path_on_drive (path), clock_file_stamp (dos));
  return error == DOS_ERROR_FILE_EXISTS ? path_refuse (dos, path, DOS_ERROR_ACCESS_DENIED) : error;
}

DosError
directory_remove (Dos *dos, Path *path)
{
  if (letter_is_at (dos, path->text))
    return path_refuse (dos, path, DOS_ERROR_CURRENT_DIRECTORY);

  DosError error = path_reach (dos, path);

  if (error)
    return error;
  if (path->device || !*path_on_drive (path))
    return path_refuse (dos, path, DOS_ERROR_ACCESS_DENIED);
  if (path->is_remote)
    return redirect_path (dos, REDIRECT_REMOVE_DIRECTORY, path, NULL, 0);
  error = fs_remove_directory (path->fs, path_on_drive (path));
  if (error == DOS_ERROR_FILE_NOT_FOUND)
    return path_refuse (dos, path, DOS_ERROR_PATH_NOT_FOUND);
  return error == DOS_ERROR_ACCESS_DENIED ? path_refuse (dos, path, error) : error;
}

/* A directory in a joined drive is known by the way that leads into it. */
static DosError
make_current (Dos *dos, const Path *path)
{
  Path known = *path;
  Letter joined;

  if (path->is_joined)
    {
      cds_load (dos, (uint8_t) (path->text[0] - 'A'), &joined);
      g_strlcpy (known.text, joined.path, sizeof known.text);
      if (*path_on_drive (path))
        path_append (&known, path_on_drive (path));
    }
  if (strlen (known.text) >= DIRECTORY_SIZE)
    return DOS_ERROR_PATH_NOT_FOUND;
  cds_set_directory (dos, path->letter, known.text);
  return DOS_OK;
}

DosError
directory_change (Dos *dos, Path *path)
{
  FsEntry entry = { .attributes = FS_DIRECTORY };

  if (path->letter == NO_LETTER)
    return DOS_ERROR_PATH_NOT_FOUND;

  const DosError error = path->is_remote
                             ? redirect_path (dos, REDIRECT_CHANGE_DIRECTORY, path, NULL, 0)
                             : entry_find (dos, path, &entry);

  if (error)
    return error == DOS_ERROR_FILE_NOT_FOUND ? DOS_ERROR_PATH_NOT_FOUND : error;
  return entry.attributes & FS_DIRECTORY ? make_current (dos, path) : DOS_ERROR_PATH_NOT_FOUND;
}

void
directory_follow_rename (Dos *dos, const Path *from, const Path *to)
{
  const size_t length = strlen (from->text);

  for (uint8_t letter = 0; letter < DRIVE_COUNT; letter++)
    {
      Letter state;

      if (!letter_load (dos, letter, &state) || !g_str_has_prefix (state.path, from->text)
          || (state.path[length] && state.path[length] != '\\') || length <= state.root)
        continue;

      g_autofree char *moved = g_strconcat (to->text, state.path + length, NULL);

      if (strlen (moved) < DIRECTORY_SIZE)
        cds_set_directory (dos, letter, moved);
    }
}

DosError
dos_make_directory (Dos *dos, Registers *r)
{
  Path path;
  const DosError error = path_parse_exact (dos, path_parse, ds_dx (r), &path);

  if (error)
    return error;
  dos->locus = path.fs ? LOCUS_DISK : LOCUS_UNKNOWN;
  /* DOS does not make a directory that could never be the current one. */
  return strlen (path.text) >= DIRECTORY_SIZE ? DOS_ERROR_ACCESS_DENIED
                                              : directory_make (dos, &path);
}

static DosError
parse_directory (Dos *dos, Far name, Path *path)
{
  const DosError error = path_parse (dos, name, path);

  if (!error && has_quirk (dos, QUIRK_LENIENT_DIRECTORIES))
    path_drop_separator (path);
  return error;
}

DosError
dos_remove_directory (Dos *dos, Registers *r)
{
  Path path;

  if (parse_directory (dos, ds_dx (r), &path))
    return DOS_ERROR_PATH_NOT_FOUND;
  /* DOS takes a wildcard to fit some drive's current directory. */
  return path.wild ? error_because (dos, CAUSE_WILDCARD, DOS_ERROR_CURRENT_DIRECTORY)
                   : directory_remove (dos, &path);
}

/* A device counts as a file. */
static bool
names_file (Dos *dos, Path *path)
{
  FsEntry entry;

  if (path_reach (dos, path))
    return false;
  return path->device
         || (!path->is_remote && entry_find (dos, path, &entry) == DOS_OK
             && !(entry.attributes & FS_DIRECTORY));
}

DosError
dos_change_directory (Dos *dos, Registers *r)
{
  Path path;
  const DosError error = path_parse_exact (dos, parse_directory, ds_dx (r), &path);

  if (error)
    return error;
  r->al = 0;
  /* The caller gets error 3 either way, but 59h tells them apart (recorded: p_chdir.file). */
  if (names_file (dos, &path))
    return path_refuse (dos, &path, DOS_ERROR_ACCESS_DENIED);
  return path.fs || path.is_remote ? directory_change (dos, &path) : DOS_ERROR_PATH_NOT_FOUND;
}

DosError
dos_get_directory (Dos *dos, Registers *r)
{
  uint8_t letter = 0;
  Letter state;
  const DosError error = letter_numbered (dos, r->dl, &letter);

  if (error)
    return error;
  letter_load (dos, letter, &state);

  const char *below_root = state.path + state.root;

  guest_set_string (&dos->guest, ds_si (r), below_root + (*below_root == '\\'));
  r->ax = 0x0100; /* an accident in DOS that programs came to rely on */
  return DOS_OK;
}
