/* Reads, writes and seeks in every kind of open file. */
#include <stdio.h>

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/drivers/character.h"
#include "core/drivers/redirector.h"
#include "core/files/sharing.h"
#include "core/files/transfer.h"

/* A seek to before the start gives a position from here up, where DOS writes nothing. */
#define NEGATIVE_POSITIONS UINT32_C (0x80000000)

static void
work_on (Dos *dos, const OpenFile *file, uint8_t direction)
{
  const bool is_device = file->kind == FILE_DEVICE;

  sharing_use (dos, file);
  dos->locus = is_device ? LOCUS_DEVICE : LOCUS_DISK;
  dos->call.fault = (Fault){
    .failure = DOS_ERROR_ACCESS_DENIED,
    .flags
    = (uint8_t) (direction | FAULT_IN_DATA | FAULT_MAY_IGNORE | (is_device ? FAULT_IN_DEVICE : 0)),
    .drive = file->drive,
    .device = is_device ? device_header (dos, file->device) : drive_driver (dos, file->drive),
    .on_violation = file_is_compatible (file),
    .silent = file->mode & MODE_NO_CRITICAL_ERRORS,
  };
}

/* Moves the position on. If INT 24h said to ignore a fault, the transfer counts as whole. */
static DosError
conclude (Dos *dos, OpenFile *file, DosError error, uint32_t count, uint32_t *done)
{
  if (error == DOS_ERROR_LOCK_VIOLATION)
    dos->call.fault.flags &= (uint8_t) ~FAULT_MAY_IGNORE;
  else if (error && dos->call.ignores_faults && fault_is_critical (dos, error))
    {
      if (file->kind == FILE_DISK && dos->call.fault.flags & FAULT_WRITE
          && dos->drives[file->drive].unit)
        fs_note_loss (file->handle, error);
      *done = count;
      error = DOS_OK;
    }
  if (!error)
    file->position += *done;
  return error;
}

/* Where to put bytes for the guest, and how to deliver them: straight, if the window allows. */
static uint8_t *
read_buffer (Dos *dos, uint32_t address, uint32_t count)
{
  uint8_t *direct = guest_writable (&dos->guest, address, count);

  return direct ? direct : dos_scratch (dos);
}

static void
deliver (Dos *dos, const uint8_t *buffer, uint32_t address, uint32_t count)
{
  if (buffer == dos->scratch)
    guest_write (&dos->guest, address, buffer, count);
  else if (count)
    guest_written (&dos->guest, address, count);
}

static DosError
read_disk (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  uint8_t *buffer = read_buffer (dos, address, count);
  const DosError error = fs_read (file->handle, file->position, buffer, count, done);

  deliver (dos, buffer, address, *done);
  file->reader = file->handle;
  return error;
}

/* A program takes a short read of a file for its end, so a pipe must fill the count. A cooked port
 * stops at the end of a line. */
DosError
file_read_stream (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  const bool by_line = file_is_cooked (file);

  *done = dos->call.resumed ? MIN (dos->input.progress, count) : 0;
  while (*done < count)
    {
      const uint32_t wanted = by_line ? 1 : count - *done;
      uint8_t *buffer = read_buffer (dos, address + *done, wanted);
      const int32_t got = input_read (dos, file, buffer, wanted);

      dos->input.progress = *done;
      if (got == DOSPLUG_STREAM_AGAIN)
        return suspend_for (dos, SUSPEND_WAIT);
      if (got == DOSPLUG_STREAM_END)
        return *done || file->stream > DOSPLUG_CONSOLE ? DOS_OK
                                                       : input_past_end (dos, PAST_END_READ);
      if (got < 0)
        return DOS_ERROR_READ_FAULT;
      deliver (dos, buffer, address + *done, (uint32_t) got);
      *done += (uint32_t) got;
      if (by_line && *buffer == END_OF_FILE)
        file->flags &= (uint16_t) ~FILE_NOT_AT_END;
      if (by_line && (*buffer == END_OF_FILE || *buffer == '\r'))
        break;
    }
  return DOS_OK;
}

DosError
file_read (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  DosError error = DOS_OK;

  *done = 0;
  if (!file_can_read (file))
    return DOS_ERROR_ACCESS_DENIED;
  if (count == 0)
    return DOS_OK;
  if (file->kind == FILE_REDIRECTED)
    return redirect_transfer (dos, file, REDIRECT_READ, address, count, done);
  work_on (dos, file, 0);
  if (file->kind == FILE_DISK)
    error = read_disk (dos, file, address, count, done);
  else if (file->kind == FILE_DEVICE)
    error = device_read (dos, file, address, count, done);
  else if (file->stream == DOSPLUG_STDIN)
    error = file_read_stream (dos, file, address, count, done);
  else if (file->stream == DOSPLUG_STDERR)
    error = device_read (dos, input_console (dos), address, count, done);
  return conclude (dos, file, error, count, done);
}

/* CP/M can cut a file back to its first record, and no further. */
static uint32_t
size_cut_at (const Dos *dos, uint32_t position)
{
  return position == 0 && has_quirk (dos, QUIRK_EMPTY_WRITE_LEAVES_RECORD) ? FCB_RECORD_SIZE
                                                                           : position;
}

static DosError
write_disk (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done)
{
  if (file->position >= NEGATIVE_POSITIONS && file->position > file_size (file))
    return DOS_OK;
  /* A program may have patched the mode of a file that it opened for reading. */
  const DosError refusal = file->may_write ? DOS_OK : fs_allow_writing (file->handle);

  if (refusal)
    return refusal == DOS_PENDING ? refusal : DOS_ERROR_ACCESS_DENIED;
  file->may_write = true;

  const DosError error = count ? fs_write (file->handle, file->position, data, count, done)
                               : fs_resize (file->handle, size_cut_at (dos, file->position));

  if (error)
    return error == DOS_ERROR_DISK_FULL && count == 0 ? DOS_OK : error;
  /* A write undoes 5701h (recorded: attribs.time.survives_later_write). */
  file->flags &= (uint16_t) ~(FILE_CLEAN | FILE_DATED);
  if (has_quirk (dos, QUIRK_CP_M_STAMPS))
    file->flags |= FILE_DATED;
  if (file->mode & MODE_COMMIT)
    return file_commit (dos, file);
  file->writer = file->handle;
  return DOS_OK;
}

static DosError
write_stream (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done)
{
  if (!file->device)
    file->flags &= (uint16_t) ~FILE_CLEAN;
  file->buffered_stream = (int) file->stream;
  return count ? output_write (dos, file->stream, data, count, done) : DOS_OK;
}

static DosError
write_bytes (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done,
             bool raw)
{
  DosError error = DOS_OK;

  *done = 0;
  if (!file_can_write (file))
    return DOS_ERROR_ACCESS_DENIED;
  work_on (dos, file, FAULT_WRITE);
  if (file->kind == FILE_DISK)
    error = write_disk (dos, file, data, count, done);
  else if (file->kind == FILE_STREAM)
    error = write_stream (dos, file, data, count, done);
  else if (count)
    error = (raw ? device_write_raw : device_write) (dos, file, data, count, done);
  return conclude (dos, file, error, count, done);
}

DosError
file_write_raw (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done)
{
  const uint8_t locus = dos->locus; /* the console calls leave it alone */

  if (file->kind == FILE_REDIRECTED)
    {
      for (*done = 0; *done < count; ++*done)
        defer_call (dos, DEFERRED_REMOTE_BYTE, file->at, data[*done]);
      return DOS_OK;
    }

  const DosError error = write_bytes (dos, file, data, count, done, true);

  if (file->kind == FILE_DISK && !error && *done < count) /* and have no way to say this */
    fs_note_loss (file->handle, DOS_ERROR_DISK_FULL);
  dos->locus = error ? dos->locus : locus;
  return error;
}

/* A driver or a redirector takes the bytes from where they are. */
static DosError
write_in_place (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  *done = 0;
  if (!file_can_write (file))
    return DOS_ERROR_ACCESS_DENIED;
  if (file->kind == FILE_REDIRECTED)
    return redirect_transfer (dos, file, REDIRECT_WRITE, address, count, done);
  work_on (dos, file, FAULT_WRITE);
  file->flags |= FILE_NOT_AT_END;
  return conclude (dos, file, character_write (dos, file, address, count, done), count, done);
}

DosError
file_write (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  const uint8_t *data = guest_readable (&dos->guest, address, count);

  if (file->kind == FILE_REDIRECTED
      || (file_has_guest_driver (file) && !file_is_cooked_console (file)))
    return write_in_place (dos, file, address, count, done);
  if (!data)
    {
      guest_read (&dos->guest, address, dos_scratch (dos), count);
      data = dos->scratch;
    }
  return write_bytes (dos, file, data, count, done, false);
}

static int64_t
seek_host (const Dos *dos, DosplugStream stream, int64_t offset, uint32_t origin)
{
  const int64_t position = dos->host.seek (dos->host.context, stream, offset, origin);

  OBSERVE (dos, reading, "position", position);
  return position;
}

/* A stream that cannot go there stays where it is. */
static void
seek_stream (Dos *dos, OpenFile *file, uint8_t origin, uint32_t offset)
{
  if (!dos->host.seek)
    return;
  if (file->stream != DOSPLUG_STDIN)
    output_flush (dos);

  int64_t position = seek_host (dos, file->stream,
                                origin == SEEK_SET ? (int64_t) offset : (int32_t) offset, origin);

  if (position < 0)
    position = seek_host (dos, file->stream, 0, SEEK_CUR);
  if (position >= 0)
    file->position = (uint32_t) position;
}

/* A redirector's file that others may be writing to. */
static bool
may_have_grown (const OpenFile *file)
{
  return file->kind == FILE_REDIRECTED
         && (file->mode & MODE_SHARING) >> MODE_SHARING_SHIFT >= FS_DENY_READ;
}

void
file_seek (Dos *dos, OpenFile *file, uint8_t origin, uint32_t offset)
{
  if (file->kind == FILE_STREAM && !file->device)
    seek_stream (dos, file, origin, offset);
  else if (origin == SEEK_END && may_have_grown (file))
    redirect_seek_from_end (dos, file, offset);
  else if (origin == SEEK_SET)
    file->position = offset;
  else
    file->position = offset + (origin == SEEK_CUR ? file->position : file_size (file));
}
