/* Opens, creates and closes files by FCB: 0Fh, 10h and 16h. */
#include "core/fcb/fcb.h"

#include <string.h>

#include "core/dos.h"
#include "core/files/names.h"
#include "core/files/open.h"
#include "core/files/search.h"

void
fcb_load (const Dos *dos, Far pointer, FcbRef *ref)
{
  const uint8_t plain = has_quirk (dos, QUIRK_PLAIN_FCB_SEES_ALL) ? ATTRIBUTES_ANY_ENTRY : 0;

  ref->extended = guest_byte (&dos->guest, pointer) == FCB_EXTENDED;
  ref->attributes
      = ref->extended ? guest_byte (&dos->guest, FIELD_AT (pointer, FcbPrefix, attributes)) : plain;
  ref->at = far_add (pointer, ref->extended ? sizeof (FcbPrefix) : 0);
  guest_load (&dos->guest, ref->at, &ref->fcb, sizeof ref->fcb);
  ref->as_loaded = ref->fcb;
}

void
fcb_store (const Dos *dos, const FcbRef *ref)
{
  guest_store_changes (&dos->guest, ref->at, &ref->fcb, &ref->as_loaded, sizeof (Fcb));
}

static bool
name_text (const char name[FS_NAME_SIZE], char text[NAME_TEXT_SIZE])
{
  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    if (!name_allows (name[i]))
      return false;
  name_to_text (name, text);
  return *text;
}

DosError
fcb_path (Dos *dos, uint8_t drive, const char name[FS_NAME_SIZE], Path *path)
{
  char text[2 + NAME_TEXT_SIZE] = "A:";

  if (letter_numbered (dos, drive, &drive) || !name_text (name, text + 2)
      || (has_quirk (dos, QUIRK_FCB_STARS_LITERAL) && strchr (text, '*')))
    return DOS_ERROR_PATH_NOT_FOUND;
  text[0] = (char) ('A' + drive);
  return path_parse_text (dos, text, path) ? DOS_ERROR_PATH_NOT_FOUND : DOS_OK;
}

/* A pattern opens the first file that fits it, and a read-only file opens for reading. */
static DosError
open_existing (Dos *dos, Path *path, uint8_t attributes, OpenFile **file)
{
  OpenRequest opening = { .mode = MODE_FCB | FS_ACCESS_BOTH, .action = ACTION_OPEN };
  SearchState search;
  FsEntry entry;
  DosError error = search_first_path (dos, path, attributes, &search, &entry);

  if (error || entry.attributes & (FS_VOLUME | FS_DIRECTORY))
    return error ? error : DOS_ERROR_ACCESS_DENIED;
  error = open_path (dos, path, &opening, file);
  opening.mode = MODE_FCB | FS_ACCESS_READ;
  return error == DOS_ERROR_ACCESS_DENIED ? open_path (dos, path, &opening, file) : error;
}

/* For the kernels whose FCB calls take no notice of the read-only attribute. */
static DosError
open_unprotected (Dos *dos, Path *path, OpenRequest *opening, OpenFile **file)
{
  FsEntry entry;

  if (!path->fs || path->device || entry_find (dos, path, &entry)
      || (entry.attributes & (FS_READ_ONLY | FS_DIRECTORY)) != FS_READ_ONLY
      || fs_set_attributes (path->fs, path_on_drive (path),
                            entry.attributes & (uint8_t) ~FS_READ_ONLY))
    return DOS_ERROR_ACCESS_DENIED;

  const DosError error = open_path (dos, path, opening, file);

  if (error || opening->outcome == OUTCOME_OPENED)
    fs_set_attributes (path->fs, path_on_drive (path), entry.attributes);
  return error;
}

static DosError
create (Dos *dos, Path *path, uint8_t attributes, OpenFile **file)
{
  OpenRequest opening = { .mode = MODE_FCB | FS_ACCESS_BOTH,
                          .action = ACTION_CREATE | ACTION_REPLACE,
                          .attributes = attributes };
  const DosError error
      = path->wild ? DOS_ERROR_PATH_NOT_FOUND : open_path (dos, path, &opening, file);

  if (error == DOS_ERROR_ACCESS_DENIED && has_quirk (dos, QUIRK_FCB_REPLACES_READ_ONLY))
    return open_unprotected (dos, path, &opening, file);
  return error;
}

static FcbLink
link_for (Dos *dos, const Path *path)
{
  char directory[FS_PATH_SIZE];
  FcbLink link = { (uint8_t) (path->drive + 1), LINK_OPEN, fcb_new_serial (dos), 0 };
  FsCursor cursor = { 0, 0 };

  if (path->device || path->is_remote)
    {
      link.flags |= LINK_DEVICE;
      return link;
    }
  path_directory (path, directory);
  fs_search_start (path->fs, directory, &cursor);
  link.directory = cursor.directory;
  return link;
}

static DosError
open_by (Dos *dos, Registers *r, DosError (*opener) (Dos *, Path *, uint8_t, OpenFile **))
{
  OpenFile *file = NULL;
  FcbRef ref;
  Path path;

  fcb_load (dos, ds_dx (r), &ref);

  Fcb *fcb = &ref.fcb;
  DosError error = fcb_path (dos, fcb->drive, fcb->name, &path);

  if (error) /* recorded: fcbname.bad_drive.open */
    return opener == open_existing ? DOS_ERROR_FILE_NOT_FOUND : error;
  error = opener (dos, &path, ref.extended || opener != create ? ref.attributes : 0, &file);
  if (error)
    return error;
  if (!path.device)
    fcb->drive = (uint8_t) (path.letter + 1);
  fcb->block = 0;
  fcb->record_size = FCB_RECORD_SIZE;
  fcb->date = high_word (file->stamp);
  fcb->time = low_word (file->stamp);
  fcb->link = link_for (dos, &path);
  fcb->size = fcb_cache_add (dos, file, fcb)->size;
  fcb_store (dos, &ref);
  return DOS_OK;
}

DosError
dos_fcb_open (Dos *dos, Registers *r)
{
  return open_by (dos, r, open_existing);
}

DosError
dos_fcb_create (Dos *dos, Registers *r)
{
  return open_by (dos, r, create);
}

/* Where its file is now; failing that, its name in the directory where it was opened. */
static DosError
path_of_link (Dos *dos, const Fcb *fcb, Path *path)
{
  char name[NAME_TEXT_SIZE], directory[FS_PATH_SIZE];

  if (fcb->link.flags & LINK_DEVICE)
    return fcb_path (dos, fcb->link.drive, fcb->name, path);

  DosError error = path_at_root (dos, (uint8_t) (fcb->link.drive - 1), path);

  if (!error && fcb_evicted_path (dos, fcb, directory))
    return path_append (path, directory) ? DOS_OK : DOS_ERROR_PATH_NOT_FOUND;
  if (!error)
    error = fs_directory_path (path->fs, fcb->link.directory, directory);
  if (!error
      && !(name_text (fcb->name, name) && path_append (path, directory)
           && path_append (path, name)))
    error = DOS_ERROR_PATH_NOT_FOUND;
  if (error)
    return error;
  for (char *at = path->text; *at; at++)
    *at = name_upper (dos, *at);
  return DOS_OK;
}

DosError
fcb_file (Dos *dos, FcbRef *ref, FcbFile **cached)
{
  const FcbLink *link = &ref->fcb.link;
  OpenFile *file = NULL;
  Path path;

  *cached = fcb_cache_find (dos, &ref->fcb);
  if (*cached)
    return DOS_OK;
  if (!link->drive || !(link->flags & (LINK_OPEN | LINK_CLOSED)))
    return DOS_ERROR_FCB_UNAVAILABLE;
  if (link->flags & LINK_CLOSED && has_quirk (dos, QUIRK_CLOSED_FCB_FAILS))
    return DOS_ERROR_INVALID_HANDLE;
  if (dos->share && link->flags & LINK_CLOSED)
    { /* SHARE does not allow it */
      fault_in_directory (dos, (uint8_t) (link->drive - 1));
      dos->call.fault.on_violation = true;
      return DOS_ERROR_FCB_UNAVAILABLE;
    }

  DosError error = path_of_link (dos, &ref->fcb, &path);

  if (!error)
    error = open_existing (dos, &path, ATTRIBUTES_ANY_FILE, &file);
  if (!error)
    *cached = fcb_cache_add (dos, file, &ref->fcb);
  return error;
}

DosError
fcb_file_to_write (Dos *dos, FcbRef *ref, FcbFile **cached)
{
  OpenRequest opening = { .mode = MODE_FCB | FS_ACCESS_BOTH, .action = ACTION_OPEN };
  OpenFile *file = NULL;
  Path path;
  DosError error = fcb_file (dos, ref, cached);

  if (error || (*cached)->file->kind != FILE_DISK || file_can_write ((*cached)->file)
      || !has_quirk (dos, QUIRK_FCB_WRITES_READ_ONLY))
    return error;
  fcb_evict (dos, *cached);
  error = path_of_link (dos, &ref->fcb, &path);
  if (!error)
    error = open_unprotected (dos, &path, &opening, &file);
  if (!error)
    *cached = fcb_cache_add (dos, file, &ref->fcb);
  return error;
}

/* A file that was written takes its size and date from the FCB, where programs may have changed
 * them: that is how DOS 1 truncates, and how its COPY keeps a date. */
static DosError
take_from_fcb (const Dos *dos, const FcbFile *cached, const Fcb *fcb)
{
  OpenFile *file = cached->file;
  const FsStamp stamp = join_words (fcb->date, fcb->time);

  if (file->kind != FILE_DISK || !file_can_write (file) || !(fcb->link.flags & LINK_WRITTEN))
    return DOS_OK;
  file->flags &= (uint16_t) ~FILE_CLEAN;
  if (stamp != file->stamp || clock_file_stamp (dos) != FS_STAMP_NOW)
    {
      file->stamp = stamp;
      file->flags |= FILE_DATED;
    }
  return fcb->size == cached->size ? DOS_OK : fs_resize (file->handle, fcb->size);
}

/* Closing what is not open succeeds. */
DosError
dos_fcb_close (Dos *dos, Registers *r)
{
  FcbRef ref;

  fcb_load (dos, ds_dx (r), &ref);

  FcbLink *link = &ref.fcb.link;
  FcbFile *cached = fcb_cache_find (dos, &ref.fcb);

  const DosError error
      = !cached && link->flags & LINK_WRITTEN ? fcb_file (dos, &ref, &cached) : DOS_OK;

  if (error)
    return error_is_of_device (error) ? error : DOS_ERROR_FILE_NOT_FOUND;
  if (link->flags & LINK_OPEN || cached)
    {
      const DosError resizing = cached ? take_from_fcb (dos, cached, &ref.fcb) : DOS_OK;

      if (resizing == DOS_PENDING)
        return resizing;

      const DosError closing = cached ? file_unref (dos, g_steal_pointer (&cached->file)) : DOS_OK;

      fcb_forget_evicted (dos, &ref.fcb);
      link->flags = (uint8_t) ((link->flags & LINK_DEVICE) | LINK_CLOSED);
      fcb_store (dos, &ref);
      dos->call.fault.failure = DOS_OK; /* the file is closed: there is nothing to retry */
      return resizing ? resizing : closing;
    }
  return DOS_OK;
}
