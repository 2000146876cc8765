/* Opens and creates files: 3Ch, 3Dh, 5Ah, 5Bh and 6Ch, and the same work for FCBs. */
#include "core/files/open.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/redirector.h"
#include "core/files/handles.h"
#include "core/files/names.h"
#include "core/files/search.h"

enum
{
  TEMPORARY_NAME_SIZE = 9,
  TEMPORARY_NAME_TRIES = 0x10000
};

/* Some kernels take a mode that others refuse, as another name for one that all have. */
static uint16_t
usual_mode (const Dos *dos, uint16_t mode)
{
  if ((mode & MODE_ACCESS) == ACCESS_READ_QUIETLY && has_quirk (dos, QUIRK_QUIET_READ_MODE))
    mode &= (uint16_t) ~MODE_ACCESS;
  if ((mode & MODE_SHARING) >> MODE_SHARING_SHIFT > FS_DENY_NONE
      && has_quirk (dos, QUIRK_UNCHECKED_SHARING_MODE))
    mode = (uint16_t) ((mode & ~MODE_SHARING) | FS_DENY_NONE << MODE_SHARING_SHIFT);
  return mode;
}

static DosError
check_mode (uint16_t mode)
{
  const bool valid = (mode & MODE_ACCESS) <= FS_ACCESS_BOTH
                     && (mode & MODE_SHARING) >> MODE_SHARING_SHIFT <= FS_DENY_NONE;

  return valid ? DOS_OK : DOS_ERROR_INVALID_ACCESS;
}

static DosError
create_label (Dos *dos, const Path *path, OpenRequest *opening, OpenFile **file)
{
  SearchState search;
  FsEntry entry;
  char name[FS_NAME_SIZE];
  Path any = *path;

  name_to_fcb (path_name (path), name);
  path_set_name (&any, "????????.???");
  if (search_first (dos, &any, FS_VOLUME, &search, &entry) == DOS_OK
      && entry.attributes & FS_VOLUME)
    return DOS_ERROR_CANNOT_MAKE;

  const DosError error = fs_set_label (path->fs, name, clock_file_stamp (dos));

  if (error)
    return error;
  *file = file_new (dos, FILE_LABEL, opening->mode);
  (*file)->drive = path->drive;
  (*file)->flags = FILE_CLEAN | path->drive;
  opening->outcome = OUTCOME_CREATED;
  return DOS_OK;
}

/* A file is not replaced by one that would be less hidden than it. */
static DosError
check_replaceable (const Path *path, uint16_t attributes)
{
  FsEntry entry;

  if (fs_stat (path->fs, path_on_drive (path), &entry) == DOS_OK
      && !attributes_admit ((uint8_t) attributes, entry.attributes))
    return DOS_ERROR_ACCESS_DENIED;
  return DOS_OK;
}

static FsOpen
request_of (const Dos *dos, const OpenRequest *opening)
{
  const uint8_t archive = has_quirk (dos, QUIRK_NO_ARCHIVE_ON_CREATE) ? 0 : FS_ARCHIVE;
  FsOpen how = { .access = opening->mode & MODE_ACCESS,
                 .sharing = (opening->mode & MODE_SHARING) >> MODE_SHARING_SHIFT,
                 .existing = FS_EXISTING_FAIL,
                 .create = opening->action & ACTION_CREATE,
                 .attributes = (uint8_t) (opening->attributes | archive),
                 .stamp = clock_file_stamp (dos),
                 .readers_agree = has_quirk (dos, QUIRK_READERS_AGREE),
                 .may_only_read = opening->mode & MODE_FCB && opening->action == ACTION_OPEN };

  if (opening->action & ACTION_OPEN)
    how.existing = FS_EXISTING_OPEN;
  else if (opening->action & ACTION_REPLACE)
    how.existing = FS_EXISTING_REPLACE;
  return how;
}

static DosError
open_on_disk (Dos *dos, const Path *path, OpenRequest *opening, OpenFile **opened)
{
  const FsOpen how = request_of (dos, opening);
  FsHandle *handle = NULL;
  FsEntry entry;
  bool created = false;
  DosError error = how.existing == FS_EXISTING_REPLACE
                       ? check_replaceable (path, opening->attributes)
                       : DOS_OK;

  if (!error)
    error = fs_open (path->fs, path_on_drive (path), &how, &handle, &entry, &created);
  if (error == DOS_ERROR_ACCESS_DENIED
      || (error == DOS_ERROR_FILE_EXISTS && path_is_directory (path)))
    return path_refuse (dos, path, DOS_ERROR_ACCESS_DENIED);
  if (error == DOS_ERROR_SHARING_VIOLATION)
    {
      dos->call.fault.on_violation
          = how.sharing == FS_COMPATIBLE || how.existing != FS_EXISTING_OPEN;
      dos->call.fault.failure = error;
    }
  if (error)
    return error;

  OpenFile *file = file_new (dos, FILE_DISK, opening->mode);

  file->handle = handle;
  file->may_write = how.access != FS_ACCESS_READ;
  file->drive = path->drive;
  file->flags = FILE_CLEAN | path->drive;
  file->attributes = entry.attributes;
  file->stamp = entry.stamp;
  file->cluster = entry.cluster;
  memcpy (file->name, entry.name, sizeof file->name);
  *opened = file;
  opening->outcome = created                            ? OUTCOME_CREATED
                     : how.existing == FS_EXISTING_OPEN ? OUTCOME_OPENED
                                                        : OUTCOME_REPLACED;
  return DOS_OK;
}

/* Attributes count only for a file that is to be made. The usual ones do no harm to an open, so
 * they are not worth a look at the drive. */
static bool
ignores_attributes (Dos *dos, Path *path, const OpenRequest *opening)
{
  FsEntry entry;

  if (has_quirk (dos, QUIRK_CP_M_ATTRIBUTES))
    return true;
  if (!(opening->action & ACTION_CREATE))
    return opening->action & ACTION_OPEN;
  return opening->action & ACTION_OPEN && opening->attributes & ~ATTRIBUTES_CHANGEABLE
         && entry_find (dos, path, &entry) == DOS_OK;
}

DosError
open_path (Dos *dos, Path *path, OpenRequest *opening, OpenFile **file)
{
  DosError error = check_mode (opening->mode);

  if (ignores_attributes (dos, path, opening))
    opening->attributes = 0;
  if (!error && opening->attributes & 0xFF & ~(ATTRIBUTES_CHANGEABLE | FS_VOLUME))
    error = DOS_ERROR_ACCESS_DENIED;
  dos->call.fault.silent = opening->mode & MODE_NO_CRITICAL_ERRORS;
  if (!error)
    error = path_reach (dos, path);
  if (error)
    return error;
  if (path->is_remote && !path->device)
    return redirect_open (dos, path, opening, file);
  if (opening->attributes & FS_VOLUME)
    return path->fs ? create_label (dos, path, opening, file) : DOS_ERROR_ACCESS_DENIED;
  if (!path->device)
    return open_on_disk (dos, path, opening, file);
  *file = file_new_device (dos, path->device);
  (*file)->mode = opening->mode;
  file_tell_driver (dos, *file, DEFERRED_OPEN_DEVICE);
  opening->outcome = opening->action & ACTION_OPEN      ? OUTCOME_OPENED
                     : opening->action & ACTION_REPLACE ? OUTCOME_REPLACED
                                                        : OUTCOME_CREATED;
  return DOS_OK;
}

/* Room is found first, so that a create that fails for want of a handle has not emptied the file.
 */
static DosError
open_handle (Dos *dos, Registers *r, PathParser parse, Far name, OpenRequest *opening)
{
  const bool is_private = opening->mode & MODE_PRIVATE;
  OpenFile *file = NULL;
  uint16_t handle = 0;
  Path path;

  if (!file_table_has_room (dos) || !handle_find_free (dos, &handle))
    return DOS_ERROR_TOO_MANY_OPEN_FILES;

  DosError error = parse (dos, name, &path);

  if (!error && path.wild)
    error = opening->action == ACTION_OPEN
                ? search_one (dos, &path)
                : error_because (dos, CAUSE_WILDCARD, DOS_ERROR_FILE_NOT_FOUND);
  opening->mode = usual_mode (dos, opening->mode & (uint16_t) ~(MODE_PRIVATE | MODE_FCB));
  if (!error)
    error = open_path (dos, &path, opening, &file);
  if (error)
    return error;
  g_assert (file);
  if (is_private)
    file->flags |= FILE_PRIVATE;
  handle_set (dos, handle, file_table_add (dos, file));
  r->ax = handle;
  return DOS_OK;
}

static DosError
create (Dos *dos, Registers *r, uint16_t action)
{
  OpenRequest opening = { .mode = FS_ACCESS_BOTH, .action = action, .attributes = r->cx };

  return open_handle (dos, r, path_parse, ds_dx (r), &opening);
}

DosError
dos_create_file (Dos *dos, Registers *r)
{
  return create (dos, r, ACTION_CREATE | ACTION_REPLACE);
}

DosError
dos_create_new_file (Dos *dos, Registers *r)
{
  return create (dos, r, ACTION_CREATE);
}

DosError
dos_open_file (Dos *dos, Registers *r)
{
  OpenRequest opening = { .mode = r->al, .action = ACTION_OPEN };

  if (r->al > FS_ACCESS_BOTH && has_quirk (dos, QUIRK_OPEN_WITHOUT_SHARING))
    return DOS_ERROR_INVALID_ACCESS;
  return open_handle (dos, r, path_parse, ds_dx (r), &opening);
}

/* The name is the time of day in hexadecimal. Where DOS waits for the clock to give it another, we
 * count on, since the clock may be fixed. */
DosError
dos_create_temporary_file (Dos *dos, Registers *r)
{
  const ClockReading now = clock_read (dos);
  uint32_t first = (uint32_t) now.hour << 24 | (uint32_t) now.minute << 16
                   | (uint32_t) now.second << 8 | now.hundredths;
  uint32_t length = guest_span (&dos->guest, ds_dx (r), '\0', PATH_SIZE);
  DosError error = DOS_ERROR_FILE_EXISTS;

  if (r->cx & ~ATTRIBUTES_CHANGEABLE)
    return DOS_ERROR_ACCESS_DENIED;
  journal_keep (dos, &first, sizeof first);
  journal_keep (dos, &length, sizeof length);

  Far end = far_add (ds_dx (r), length);

  if (length == 0
      || !is_separator ((char) guest_byte (&dos->guest, far_add (ds_dx (r), length - 1))))
    {
      guest_set_byte (&dos->guest, end, '\\');
      end = far_add (end, 1);
    }
  for (uint32_t i = 0; i < TEMPORARY_NAME_TRIES && error == DOS_ERROR_FILE_EXISTS; i++)
    {
      char name[TEMPORARY_NAME_SIZE];

      g_snprintf (name, sizeof name, "%08X", first + i);
      guest_set_string (&dos->guest, end, name);
      error = dos_create_new_file (dos, r);
    }
  if (error && fault_is_critical (dos, error))
    guest_set_byte (&dos->guest, end, '\0'); /* as it was, for a retry */
  return error;
}

DosError
open_extended (Dos *dos, Registers *r, PathParser parse)
{
  OpenRequest opening
      = { .mode = r->bx, .action = r->dl, .attributes = r->cx, .is_extended = true };

  if (r->dl == 0 || (r->dl & 0x0F) > ACTION_REPLACE || (r->dl & 0xF0) > ACTION_CREATE || r->dh > 1)
    return DOS_ERROR_INVALID_FUNCTION;

  const DosError error = open_handle (dos, r, parse, ds_si (r), &opening);

  if (!error)
    r->cx = (uint16_t) opening.outcome;
  return error;
}

DosError
dos_open_or_create (Dos *dos, Registers *r)
{
  return open_extended (dos, r, path_parse);
}
