/* Open files: their lives, and the system file table. */
#include "core/files/file-table.h"

#include <string.h>

#include "core/dos.h"
#include "core/system/tables.h"

OpenFile *
file_new (const Dos *dos, FileKind kind, uint16_t mode)
{
  OpenFile *file = g_new (OpenFile, 1);

  *file = (OpenFile){ .kind = kind,
                      .mode = mode,
                      .buffered_stream = NO_STREAM,
                      .references = 1,
                      .index = HANDLE_CLOSED,
                      .owner = current_psp (dos) };
  memset (file->name, ' ', sizeof file->name);
  return file;
}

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

uint32_t
file_size (const OpenFile *file)
{
  return file->handle ? fs_size (file->handle) : 0;
}

DosError
file_settle (Dos *dos, OpenFile *file)
{
  if (file->kind != FILE_DISK || file->flags & FILE_CLEAN)
    return DOS_OK;
  if (file->flags & FILE_DATED)
    return fs_settle (file->handle, file->stamp, true);
  file->stamp = clock_stamp (dos);
  return fs_settle (file->handle, clock_file_stamp (dos), true);
}

DosError
file_commit (Dos *dos, OpenFile *file)
{
  if (file->kind != FILE_DISK)
    {
      output_flush (dos);
      return DOS_OK;
    }

  const DosError error = file_settle (dos, file);

  return error || file->flags & FILE_CLEAN ? error : fs_commit (file->handle);
}

uint8_t
file_ref (Dos *dos, OpenFile *file)
{
  if (file->references < UINT16_MAX)
    file->references++;
  tables_update_file (dos, file->index);
  return file->index;
}

DosError
file_unref (Dos *dos, OpenFile *file)
{
  const uint8_t index = file->index;
  DosError error = file_settle (dos, file);

  if (--file->references == 0)
    {
      const DosError closing = file->handle ? fs_close (file->handle) : DOS_OK;

      error = error ? error : closing;
      dos->files[index] = NULL;
      g_free (file->path);
      g_free (file);
    }
  tables_update_file (dos, index);
  return error;
}

void
file_destroy (Dos *dos, OpenFile *file)
{
  file->references = 1;
  if (file_unref (dos, file))
    dos->lost_data = true;
}

static uint8_t
first_free (const Dos *dos)
{
  uint8_t index = 0;

  while (index < dos->file_limit && dos->files[index])
    index++;
  return index;
}

bool
file_table_has_room (const Dos *dos)
{
  return first_free (dos) < dos->file_limit;
}

uint8_t
file_table_add (Dos *dos, OpenFile *file)
{
  file->index = first_free (dos);
  dos->files[file->index] = file;
  tables_update_file (dos, file->index);
  return file->index;
}

void
file_table_close_owned (Dos *dos, uint16_t psp)
{
  for (unsigned i = 0; i < dos->file_limit; i++)
    if (dos->files[i] && dos->files[i]->owner == psp)
      file_destroy (dos, dos->files[i]);
}

void
file_table_close_drive (Dos *dos, uint8_t drive)
{
  for (unsigned i = 0; i < dos->file_limit; i++)
    if (dos->files[i] && dos->files[i]->kind == FILE_DISK && dos->files[i]->drive == drive)
      file_destroy (dos, dos->files[i]);
}

void
file_table_close_all (Dos *dos)
{
  for (unsigned i = 0; i < dos->file_limit; i++)
    if (dos->files[i])
      file_destroy (dos, dos->files[i]);
}
