/* Adds open files to the system file table, counts their references, and commits and closes
 * them. */
#include "core/files/file-table.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/redirector.h"

OpenFile *
file_new_device (const Dos *dos, const Device *device)
{
  OpenFile *file = file_new (dos, FILE_DEVICE, FS_ACCESS_BOTH);

  file->device = device;
  file->stream = device->stream;
  file->flags = (uint16_t) ((device->attributes & 0x1F) | FILE_IS_DEVICE | FILE_NOT_AT_END);
  file->stamp = clock_stamp (dos);
  memcpy (file->name, device->name, DEVICE_NAME_SIZE);
  return file;
}

OpenFile *
file_new_stream (const Dos *dos, DosplugStream stream)
{
  static const char names[][FS_NAME_SIZE + 1] = { "STDIN      ", "STDOUT     " };
  OpenFile *file = NULL;

  /* DOS never redirects handle 2, and pagers read their keys from it. So to the guest it stays CON,
   * and only what is written to it goes elsewhere. */
  if (stream == DOSPLUG_STDERR)
    {
      file = file_new_device (dos, device_of (DEVICE_CON));
      file->kind = FILE_STREAM;
      file->stream = stream;
      return file;
    }
  file = file_new (dos, FILE_STREAM, stream == DOSPLUG_STDIN ? FS_ACCESS_READ : FS_ACCESS_BOTH);
  file->stream = stream;
  file->drive = DRIVE_C;
  file->flags = FILE_CLEAN | DRIVE_C;
  file->attributes = FS_ARCHIVE;
  file->stamp = clock_stamp (dos);
  memcpy (file->name, names[stream], FS_NAME_SIZE);
  return file;
}

DosError
file_settle (Dos *dos, OpenFile *file)
{
  if (file->kind != FILE_DISK || file->flags & FILE_CLEAN)
    return DOS_OK;
  if (file->flags & FILE_DATED)
    return fs_update_entry (file->handle, file->stamp, true);
  file->stamp = clock_stamp (dos);
  return fs_update_entry (file->handle, clock_file_stamp (dos), true);
}

DosError
file_commit (Dos *dos, OpenFile *file)
{
  if (file->kind == FILE_REDIRECTED)
    return redirect_commit (dos, file);
  if (file->kind != FILE_DISK)
    {
      output_flush (dos);
      return DOS_OK;
    }

  const DosError error = file_settle (dos, file);

  return error || file->flags & FILE_CLEAN ? error : fs_commit (file->handle);
}

void
file_tell_driver (Dos *dos, const OpenFile *file, DeferredKind kind)
{
  if (file_has_guest_driver (file) && file->device->attributes & DEVICE_TAKES_OPEN)
    defer_call (dos, kind, file->device->header, 0);
}

uint8_t
file_ref (Dos *dos, OpenFile *file)
{
  if (file->references < UINT16_MAX)
    file->references++;
  file_tell_driver (dos, file, DEFERRED_OPEN_DEVICE);
  return file->sft_index;
}

/* The redirector counts the reference off itself. */
static DosError
unref_remote (Dos *dos, OpenFile *file)
{
  defer_call (dos, DEFERRED_CLOSE_REMOTE, file->at, 0);
  if (!file->is_temporary)
    g_free (file);
  return DOS_OK;
}

static DosError
unref_local (Dos *dos, OpenFile *file)
{
  const DosError error = file_settle (dos, file);

  file_tell_driver (dos, file, DEFERRED_CLOSE_DEVICE);
  if (file->handle && has_quirk (dos, QUIRK_ANY_CLOSE_UNLOCKS))
    fs_unlock_all (file->handle);
  if (--file->references)
    return error;
  file_return (dos, file);

  const DosError closing = file->handle ? fs_close (file->handle) : DOS_OK;

  if (file->number != NO_FILE_NUMBER)
    dos->files[file->number] = NULL;
  g_free (file);
  return error ? error : closing;
}

/* It cannot be done twice, so it never waits for a driver: see prepare_next_call in block.c. */
DosError
file_unref (Dos *dos, OpenFile *file)
{
  const bool could_call_guest = dos->call.can_call_guest;

  dos->call.can_call_guest = false;

  const DosError error = (file->kind == FILE_REDIRECTED ? unref_remote : unref_local) (dos, file);

  dos->call.can_call_guest = could_call_guest;
  return error;
}

void
file_destroy (Dos *dos, OpenFile *file)
{
  file->references = 1;
  if (file_unref (dos, file))
    dos->lost_data = true;
}

bool
file_is_own (const Dos *dos, const OpenFile *file)
{
  return file->owner == current_psp (dos) && file->vm_id == current_vm_id (dos);
}

static uint8_t
free_number (const Dos *dos, uint8_t preferred)
{
  uint8_t number = dos->files[preferred] ? 0 : preferred;

  while (number < FILE_NUMBER_LIMIT && dos->files[number])
    number++;
  return number;
}

bool
file_table_has_room (Dos *dos)
{
  uint8_t index = 0;

  return file_table_find_free (dos, &index) && free_number (dos, index) != NO_FILE_NUMBER;
}

uint8_t
file_table_add (Dos *dos, OpenFile *file)
{
  uint8_t index = 0;

  if (file->kind == FILE_REDIRECTED)
    {
      file->is_temporary = true;
      file_table_set (dos, file, file->sft_index);
      return file->sft_index;
    }
  file_table_find_free (dos, &index);

  OpenFile *abandoned = file_table_left_in (dos, index);

  if (abandoned)
    file_destroy (dos, abandoned);
  file->number = free_number (dos, index);
  dos->files[file->number] = file;
  file_table_set (dos, file, index);
  return index;
}

void
file_table_close_own (Dos *dos)
{
  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (dos->files[number] && file_is_own (dos, file_by_number (dos, number)))
      file_destroy (dos, dos->files[number]);
}

void
file_table_close_drive (Dos *dos, uint8_t drive)
{
  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (dos->files[number] && dos->files[number]->kind == FILE_DISK
        && dos->files[number]->drive == drive)
      file_destroy (dos, file_by_number (dos, number));
}

void
file_table_close_all (Dos *dos)
{
  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (dos->files[number])
      file_destroy (dos, dos->files[number]);
}
