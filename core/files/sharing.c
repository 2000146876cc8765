/* Does what SHARE.EXE adds: it locks regions, and applies the rules for changing a file that is
 * open. */
#include "core/files/sharing.h"

#include "core/dos.h"
#include "core/drivers/redirector.h"
#include "core/files/handles.h"

static bool
is_open_on (const OpenFile *file, const FsHandle *handle)
{
  return file && file->kind == FILE_DISK && fs_is_same_file (file->handle, handle);
}

static bool
is_own_open (const Dos *dos, const OpenFile *file)
{
  return file_is_compatible (file) && file_is_own (dos, file);
}

static void
close_if_all_are_own (Dos *dos, const FsHandle *handle)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new ();
  g_autoptr (GPtrArray) fcbs = g_ptr_array_new ();
  bool all_are_own = !fs_is_open_in_other_run (handle);

  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (is_open_on (dos->files[number], handle))
      {
        all_are_own &= is_own_open (dos, file_by_number (dos, number));
        g_ptr_array_add (files, dos->files[number]);
      }
  for (FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (is_open_on (cached->file, handle))
      {
        all_are_own &= is_own_open (dos, cached->file);
        g_ptr_array_add (fcbs, cached);
      }
  for (guint i = 0; all_are_own && i < files->len; i++)
    handle_close_everywhere (dos, files->pdata[i]);
  for (guint i = 0; all_are_own && i < fcbs->len; i++)
    fcb_release (dos, fcbs->pdata[i]);
}

void
sharing_close_own_opens (Dos *dos, const Path *path, DosError failure)
{
  FsHandle *handle = NULL;

  if (!dos->share)
    return;
  if (fs_find_open (path->fs, path_on_drive (path), &handle) && handle)
    close_if_all_are_own (dos, handle);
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
    if (is_open_on (dos->files[number], file->handle))
      file_by_number (dos, number)->stamp = file->stamp;
}

DosError
sharing_check_alone (Dos *dos, const Path *path)
{
  FsHandle *handle = NULL;

  if (!dos->share)
    return DOS_OK;
  sharing_close_own_opens (dos, path, DOS_ERROR_ACCESS_DENIED);
  return fs_find_open (path->fs, path_on_drive (path), &handle);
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
  /* A region has at least one byte, ends within 4 GiB, and is not a device's. */
  if (count == 0 || count - 1 > UINT32_MAX - position || file->device)
    return dos->share ? DOS_ERROR_LOCK_VIOLATION : DOS_ERROR_INVALID_FUNCTION;
  sharing_use (dos, file);

  const DosError error = file->kind == FILE_DISK ? change (file->handle, position, count) : DOS_OK;

  /* Without SHARE the call does not exist, and programs go on as if they had the lock. So they are
   * given it, and are told only when another run has it. */
  return dos->share || (error && change == fs_lock) ? error : DOS_ERROR_INVALID_FUNCTION;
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
