/* Reads and writes character devices whose drivers are in guest memory. */
#include "core/drivers/character.h"

#include "core/dos.h"

static DosError
move (Dos *dos, const OpenFile *file, DriverCommand command, uint32_t address, uint32_t count,
      uint32_t *done)
{
  DriverCall call
      = { .header = file->device->header,
          .request = { .command = (uint8_t) command,
                       .transfer = { .buffer = far_of (address), .count = (uint16_t) count } } };
  const DosError error = driver_call (dos, &call);

  *done = error ? 0 : MIN (call.request.transfer.count, count);
  return error;
}

/* DOS asks for one byte at a time, and stops after a carriage return or at Ctrl-Z. */
static DosError
read_cooked (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  const uint32_t mark = journal_mark (dos);
  uint8_t byte = 0;

  *done = dos->call.resumed ? MIN (dos->input.progress, count) : 0;
  while (*done < count && byte != '\r' && byte != END_OF_FILE)
    {
      uint32_t got = 0;

      dos->input.progress = *done;

      const DosError error = move (dos, file, COMMAND_READ, address + *done, 1, &got);

      if (error || !got)
        return error;
      journal_forget (dos, mark);
      guest_read (&dos->guest, address + (*done)++, &byte, 1);
    }
  if (byte == END_OF_FILE)
    file->flags &= (uint16_t) ~FILE_NOT_AT_END;
  return DOS_OK;
}

DosError
character_read (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  return file_is_cooked (file) ? read_cooked (dos, file, address, count, done)
                               : move (dos, file, COMMAND_READ, address, count, done);
}

DosError
character_write (Dos *dos, const OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  if (file_is_cooked (file))
    count = guest_span (&dos->guest, far_of (address), END_OF_FILE, count);
  return count ? move (dos, file, COMMAND_WRITE, address, count, done) : DOS_OK;
}

int32_t
character_peek (Dos *dos, const Device *device)
{
  DriverCall call = { .header = device->header, .request.command = COMMAND_PEEK };
  const DosError error = driver_call (dos, &call);

  if (error == DOS_PENDING || (!error && call.request.status & STATUS_BUSY))
    return DOSPLUG_STREAM_AGAIN;
  return error ? DOSPLUG_STREAM_END : call.request.next_byte;
}

/* A driver waits inside a read, where INT 28h would not run. So it is first asked for a byte. */
DosError
character_take (Dos *dos, OpenFile *file, int32_t *next)
{
  const int32_t ready = character_peek (dos, file->device);
  uint8_t byte = 0;
  DriverCall call = { .header = file->device->header,
                      .request = { .command = COMMAND_READ, .transfer.count = 1 },
                      .data = { .data = &byte, .size = 1 } };

  if (ready < 0)
    {
      *next = ready;
      return DOS_OK;
    }

  const DosError error = driver_call (dos, &call);

  if (error)
    return error;
  journal_forget (dos, 0);
  *next = call.request.transfer.count ? byte : DOSPLUG_STREAM_END;
  return DOS_OK;
}

DosError
character_command (Dos *dos, Far header, DriverCommand command, bool *busy)
{
  DriverCall call = { .header = header, .request.command = (uint8_t) command };
  const DosError error = driver_call (dos, &call);

  if (busy)
    *busy = call.request.status & STATUS_BUSY;
  return error;
}
