/* Does what SHARE.EXE adds: it locks regions, and applies the rules for changing a file that is
 * open. */
#include "core/files/sharing.h"

#include "core/dos.h"
#include "core/drivers/redirector.h"
#include "core/files/handles.h"

static bool
is_own_open (const Dos *dos, const OpenFile *file, const Path *path)
{
  return file && file->kind == FILE_DISK && file_is_compatible (file) && file_is_own (dos, file)
         && fs_is_file_at (file->handle, path->fs, path_on_drive (path));
}

void
sharing_make_way (Dos *dos, const Path *path, DosError failure)
{
  if (!dos->share)
    return;
  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (is_own_open (dos, file_by_number (dos, number), path))
      file_destroy (dos, dos->files[number]);
  for (unsigned i = 0; i < FCB_LIMIT; i++)
    if (is_own_open (dos, dos->fcbs.files[i].file, path))
      fcb_release (dos, &dos->fcbs.files[i]);
  dos->call.fault.on_violation = true;
  dos->call.fault.failure = failure;
}

void
sharing_use (const Dos *dos, const OpenFile *file)
{
  if (dos->share && file->handle)
    fs_use_as (file->handle, has_quirk (dos, QUIRK_LOCKS_OF_FILE) ? 0 : current_psp (dos));
}

void
sharing_spread_stamp (Dos *dos, const OpenFile *file)
{
  if (!dos->share || file->kind != FILE_DISK)
    return;
  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (dos->files[number] && dos->files[number]->kind == FILE_DISK
        && fs_is_same_file (dos->files[number]->handle, file->handle))
      file_by_number (dos, number)->stamp = file->stamp;
}

DosError
sharing_check_alone (Dos *dos, const Path *path)
{
  const FsOpen how = { .access = FS_ACCESS_READ, .sharing = FS_DENY_ALL };
  FsHandle *handle = NULL;
  FsEntry entry;
  bool created = false;

  if (!dos->share)
    return DOS_OK;
  sharing_make_way (dos, path, DOS_ERROR_ACCESS_DENIED);

  const DosError error = fs_open (path->fs, path_on_drive (path), &how, &handle, &entry, &created);

  if (!error)
    fs_close (handle);
  return error == DOS_ERROR_SHARING_VIOLATION ? error : DOS_OK;
}

static DosError
change_lock (Dos *dos, Registers *r, DosError (*change) (FsHandle *, uint32_t, uint32_t))
{
  OpenFile *file = handle_lookup (dos, r->bx);
  const uint32_t position = join_words (r->cx, r->dx), count = join_words (r->si, r->di);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  if (file->kind == FILE_REDIRECTED)
    return redirect_lock (dos, file, r);
  if (!dos->share)
    return DOS_ERROR_INVALID_FUNCTION;
  /* A region has at least one byte, ends within 4 GiB, and is not a device's. */
  if (count == 0 || count - 1 > UINT32_MAX - position || file->device)
    return DOS_ERROR_LOCK_VIOLATION;
  sharing_use (dos, file);
  return file->kind == FILE_DISK ? change (file->handle, position, count) : DOS_OK;
}

DosError
dos_lock_region (Dos *dos, Registers *r)
{
  return change_lock (dos, r, fs_lock);
}

DosError
dos_unlock_region (Dos *dos, Registers *r)
{
  return change_lock (dos, r, fs_unlock);
}
