/* What SHARE.EXE adds: region locks, and the rules for changing a file that is open. */
#include "core/sharing.h"

#include <string.h>

#include "core/dos.h"
#include "core/handles.h"

static bool
is_own_open (const Dos *dos, const OpenFile *file, const Path *path)
{
  return file && file->kind == FILE_DISK && file_is_compatible (file)
         && file->owner == current_psp (dos) && file->drive == path->drive
         && strcmp (file->path, path_on_drive (path)) == 0;
}

static void
violation_is_critical (Dos *dos, DosError failure)
{
  dos->call.fault.on_violation = true;
  dos->call.fault.failure = failure;
}

void
sharing_make_way (Dos *dos, const Path *path, DosError failure)
{
  if (!dos->share)
    return;
  for (unsigned i = 0; i < dos->file_limit; i++)
    if (is_own_open (dos, dos->files[i], path))
      file_destroy (dos, dos->files[i]);
  for (unsigned i = 0; i < FCB_LIMIT; i++)
    if (is_own_open (dos, dos->fcbs.slots[i].file, path))
      fcb_release (dos, &dos->fcbs.slots[i]);
  violation_is_critical (dos, failure);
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
  for (unsigned i = 0; i < dos->file_limit; i++)
    if (is_own_open (dos, dos->files[i], path))
      return DOS_OK;
  violation_is_critical (dos, DOS_ERROR_ACCESS_DENIED);

  const DosError error = fs_open (path->fs, path_on_drive (path), &how, &handle, &entry, &created);

  if (!error)
    fs_close (handle);
  return error == DOS_ERROR_SHARING_VIOLATION ? error : DOS_OK;
}

static DosError
change_lock (Dos *dos, Registers *r, DosError (*change) (FsHandle *, uint32_t, uint32_t))
{
  const OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  if (!dos->share)
    return DOS_ERROR_INVALID_FUNCTION;
  if (file->kind != FILE_DISK)
    return DOS_OK;
  return change (file->handle, join_words (r->cx, r->dx), join_words (r->si, r->di));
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
