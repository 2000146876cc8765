/* Answers the long-name calls, 71xxh. Most are the old calls with another parser for the path. */
#include <string.h>

#include "core/dos.h"
#include "core/files/delete-rename.h"
#include "core/files/directories.h"
#include "core/files/handles.h"
#include "core/files/names.h"
#include "core/files/open.h"
#include "core/files/search.h"
#include "core/long-names/long-paths.h"

typedef struct PACKED
{
  uint32_t attributes;
  uint64_t created, accessed, written;
  uint32_t serial, size_high, size, links, id_high, id;
} FileInfo;

/* The old calls leave the case of a new name to the drive. These keep it, capitals too. */
static void
keep_case (const Dos *dos, bool on)
{
  if (dos->fs)
    fs_keep_case (dos->fs, on);
}

DosError
dos_make_long_directory (Dos *dos, Registers *r)
{
  Path path;
  DosError error = path_parse_exact (dos, long_path_parse, ds_dx (r), &path);

  keep_case (dos, true);
  if (!error)
    error = directory_make (dos, &path);
  keep_case (dos, false);
  return error;
}

static DosError
on_directory (Dos *dos, const Registers *r, DosError (*act) (Dos *, Path *))
{
  FsEntry entry;
  Path path;
  const DosError error = long_path_find (dos, ds_dx (r), &path, &entry);

  if (error)
    return error == DOS_ERROR_FILE_NOT_FOUND ? DOS_ERROR_PATH_NOT_FOUND : error;
  return act (dos, &path);
}

DosError
dos_remove_long_directory (Dos *dos, Registers *r)
{
  return on_directory (dos, r, directory_remove);
}

DosError
dos_change_long_directory (Dos *dos, Registers *r)
{
  const DosError error = on_directory (dos, r, directory_change);

  return error == DOS_ERROR_ACCESS_DENIED ? DOS_ERROR_PATH_NOT_FOUND : error; /* a device */
}

DosError
dos_get_long_directory (Dos *dos, Registers *r)
{
  uint8_t drive = 0;
  Path path;
  DosError error = drive_numbered (dos, r->dl, &drive);

  if (!error)
    error = path_begin (dos, drive, "", &path);
  if (!error)
    error = long_path_lengthen (dos, &path);
  if (!error)
    guest_set_string (&dos->guest, ds_si (r), path_on_drive (&path));
  return error;
}

DosError
dos_delete_long_file (Dos *dos, Registers *r)
{
  FsEntry entry;
  Path path;
  const DosError error = r->si ? long_path_parse (dos, ds_dx (r), &path)
                               : long_path_find (dos, ds_dx (r), &path, &entry);

  if (error)
    return error;
  return r->si ? long_search_delete (dos, &path, r->cx) : entry_delete (dos, &path, &entry);
}

/* Unlike 56h, it can move a directory, and change only the letter case of a name. */
DosError
dos_rename_long_file (Dos *dos, Registers *r)
{
  FsEntry entry;
  Path from, to;
  DosError error = long_path_find (dos, ds_dx (r), &from, &entry);

  if (!error)
    error = path_parse_exact (dos, long_path_parse, es_di (r), &to);
  if (error)
    return error;
  if (from.drive != to.drive)
    return DOS_ERROR_NOT_SAME_DEVICE;
  if (letter_is_at (dos, from.text))
    return DOS_ERROR_CURRENT_DIRECTORY;
  keep_case (dos, true);
  error = entry_rename (dos, &from, &to);
  keep_case (dos, false);
  return error;
}

/* A file has one time here. It stands for the other two, which can be set to no effect. */
DosError
dos_long_attributes (Dos *dos, Registers *r)
{
  enum
  {
    GET,
    SET,
    GET_SIZE,
    SET_WRITTEN,
    GET_WRITTEN,
    SET_ACCESSED,
    GET_ACCESSED,
    SET_CREATED,
    GET_CREATED
  };
  FsEntry entry;
  Path path = { .device = NULL };
  const DosError error = long_path_find (dos, ds_dx (r), &path, &entry);

  if (error == DOS_ERROR_ACCESS_DENIED && path.device && r->bl % 2 == GET)
    return DOS_ERROR_FILE_NOT_FOUND; /* as 4300h says */
  if (error)
    return error;
  switch (r->bl)
    {
    case GET:
      r->cx = entry.attributes;
      return DOS_OK;
    case SET:
      return entry_set_attributes (dos, &path, r->cx);
    case GET_SIZE:
      r->dx = high_word (entry.size);
      r->ax = low_word (entry.size);
      return DOS_OK;
    case SET_WRITTEN:
      if (!path.fs)
        return DOS_ERROR_ACCESS_DENIED;
      return fs_set_stamp (path.fs, path_on_drive (&path), join_words (r->di, r->cx));
    case GET_CREATED:
      r->si = 0;
      /* fall through */
    case GET_WRITTEN:
      r->cx = low_word (entry.stamp);
      /* fall through */
    case GET_ACCESSED:
      r->di = high_word (entry.stamp);
      return DOS_OK;
    default:
      return r->bl == SET_ACCESSED || r->bl == SET_CREATED ? DOS_OK : DOS_ERROR_INVALID_FUNCTION;
    }
}

static void
capitalise_directories (const Dos *dos, Path *path)
{
  const char *name = path_name (path);

  for (char *at = path->text; at < name; at++)
    *at = name_upper (dos, *at);
}

DosError
dos_get_true_long_name (Dos *dos, Registers *r)
{
  enum
  {
    AS_SPELLED,
    SHORT,
    LONG
  };
  FsEntry entry;
  Path path = { .device = NULL };

  if (r->cl > LONG)
    return DOS_ERROR_INVALID_FUNCTION;

  DosError error = r->cl == AS_SPELLED ? long_path_parse_as_spelled (dos, ds_si (r), &path)
                                       : long_path_find (dos, ds_si (r), &path, &entry);

  if (error == DOS_ERROR_ACCESS_DENIED && path.device)
    return dos_get_true_name (dos, r);
  if (!error && r->cl == AS_SPELLED)
    capitalise_directories (dos, &path);
  if (!error && r->cl == LONG)
    error = long_path_lengthen (dos, &path);
  if (!error)
    guest_set_string (&dos->guest, es_di (r), path.text);
  return error;
}

DosError
dos_open_or_create_long (Dos *dos, Registers *r)
{
  Registers call = *r;

  if ((call.bx & MODE_ACCESS) == ACCESS_READ_QUIETLY)
    call.bx &= (uint16_t) ~MODE_ACCESS;
  keep_case (dos, true);

  const DosError error = open_extended (dos, &call, long_path_parse);

  keep_case (dos, false);
  r->ax = call.ax;
  r->cx = call.cx;
  return error;
}

DosError
dos_get_volume_info (Dos *dos, Registers *r)
{
  enum
  {
    KEEPS_CASE = 0x0002,
    UNICODE = 0x0004,
    LONG_NAMES = 0x4000
  };
  static const char file_system[] = "FAT";
  Path path;

  if (long_path_parse_as_spelled (dos, ds_dx (r), &path))
    return DOS_ERROR_INVALID_DRIVE;
  if (r->cx >= sizeof file_system)
    guest_set_string (&dos->guest, es_di (r), file_system);
  r->ax = 0;
  r->bx = KEEPS_CASE | UNICODE | LONG_NAMES;
  r->cx = FS_LONG_NAME_SIZE - 1;
  r->dx = FS_PATH_SIZE - 1;
  return DOS_OK;
}

DosError
dos_get_file_info (Dos *dos, Registers *r)
{
  const OpenFile *file = handle_lookup (dos, r->bx);
  FsVolume volume = { 0 };

  if (!file || file->device)
    return DOS_ERROR_INVALID_HANDLE;
  if (file->kind == FILE_DISK)
    fs_volume (dos->drives[file->drive].fs, &volume);

  const uint64_t index = file->handle ? fs_file_index (file->handle) : file->sft_index;
  FileInfo info = { .attributes = file->attributes,
                    .serial = volume.serial,
                    .size = file_size (file),
                    .links = 1,
                    .id_high = (uint32_t) (index >> 32),
                    .id = (uint32_t) index };

  info.created = info.accessed = info.written = clock_stamp_to_file_time (file->stamp);
  guest_store (&dos->guest, ds_dx (r), &info, sizeof info);
  return DOS_OK;
}

DosError
dos_convert_file_time (Dos *dos, Registers *r)
{
  enum
  {
    TO_DOS,
    FROM_DOS,
    HUNDREDTH = 100000
  };
  uint64_t time = 0;
  FsStamp stamp = 0;

  if (r->bl > FROM_DOS)
    return DOS_ERROR_INVALID_FUNCTION;
  if (r->bl == FROM_DOS)
    {
      time = clock_stamp_to_file_time (join_words (r->dx, r->cx));
      if (!time)
        return DOS_ERROR_INVALID_DATA;
      time += (uint64_t) r->bh * HUNDREDTH;
      guest_store (&dos->guest, es_di (r), &time, sizeof time);
      return DOS_OK;
    }
  guest_load (&dos->guest, ds_si (r), &time, sizeof time);
  if (!clock_file_time_to_stamp (time, &stamp, &r->bh))
    return DOS_ERROR_INVALID_DATA;
  r->dx = high_word (stamp);
  r->cx = low_word (stamp);
  return DOS_OK;
}

/* As a drive would shorten the name, but with no number to tell it from others. */
DosError
dos_make_short_name (Dos *dos, Registers *r)
{
  char buffer[FS_LONG_NAME_SIZE], name[FS_NAME_SIZE], text[NAME_TEXT_SIZE];

  guest_string (&dos->guest, ds_si (r), buffer, sizeof buffer);
  name_shorten (dos->codepage, buffer, name);
  name_to_text (name, text);
  if (r->dh)
    guest_set_string (&dos->guest, es_di (r), text);
  else
    guest_store (&dos->guest, es_di (r), name, sizeof name);
  return DOS_OK;
}
