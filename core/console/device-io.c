/* Reads and writes character devices, in cooked or raw mode. */
#include <string.h>

#include "core/dos.h"
#include "core/drivers/character.h"
#include "core/files/transfer.h"

/* A whole line is edited at once, and then handed out with a line feed added. One that starts with
 * Ctrl-Z is the end of the file. It is echoed even if the file was opened only for reading. */
static DosError
read_console_line (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  InputState *input = &dos->input;
  OpenFile *echo = file_can_write (file) ? file : input_console (dos);
  uint8_t *text = &input->line[2];

  if (input->line_next == input->line_end)
    {
      const DosError error = line_edit (dos, (ConsoleFiles){ file, echo }, input->line);

      if (error)
        return error;
      if (text[0] == END_OF_FILE)
        {
          console_put (dos, echo, '\n');
          guest_write (&dos->guest, address, text, 1);
          file->flags &= (uint16_t) ~FILE_NOT_AT_END;
          return DOS_OK;
        }
      input->line_next = 0;
      input->line_end = (uint8_t) (input->line[1] + 2);
      text[input->line_end - 1] = '\n';
    }
  *done = MIN (count, (uint32_t) (input->line_end - input->line_next));
  guest_write (&dos->guest, address, &text[input->line_next], *done);
  input->line_next = (uint8_t) (input->line_next + *done);
  if (input->line_next == input->line_end)
    console_put (dos, echo, '\n');
  return DOS_OK;
}

static DosError
read_clock (Dos *dos, uint32_t address, uint32_t count, uint32_t *done)
{
  const ClockReading reading = clock_read (dos);

  *done = MIN (count, (uint32_t) sizeof reading);
  guest_write (&dos->guest, address, &reading, *done);
  return DOS_OK;
}

DosError
device_read (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  const Driver driver = file->device->driver;

  if (driver == DRIVER_NULL && has_quirk (dos, QUIRK_NUL_IS_WRITE_ONLY))
    return DOS_ERROR_ACCESS_DENIED;
  if (driver == DRIVER_NULL && has_quirk (dos, QUIRK_NUL_NEVER_ENDS))
    return DOS_OK;
  if (driver == DRIVER_NULL)
    file->flags &= (uint16_t) ~FILE_NOT_AT_END;
  if (!(file->flags & FILE_NOT_AT_END))
    return driver == DRIVER_CONSOLE ? input_past_end (dos, PAST_END_READ) : DOS_OK;
  if (driver == DRIVER_CLOCK)
    return read_clock (dos, address, count, done);
  if (file_is_cooked_console (file))
    return read_console_line (dos, file, address, count, done);
  if (driver == DRIVER_GUEST)
    return character_read (dos, file, address, count, done);
  return file_read_stream (dos, file, address, count, done);
}

DosError
device_write_raw (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done)
{
  ClockReading reading;

  *done = count;
  file->flags |= FILE_NOT_AT_END;
  switch (file->device->driver)
    {
    case DRIVER_CONSOLE:
      file->buffered_stream
          = output_is_buffered (dos, DOSPLUG_CONSOLE) ? DOSPLUG_CONSOLE : NO_STREAM;
      return output_to_console (dos, data, count);
    case DRIVER_GUEST:
      if (file->device->attributes & DEVICE_USES_INT_29)
        return output_to_console (dos, data, count);
      for (uint32_t i = 0; i < count; i++)
        defer_call (dos, DEFERRED_DEVICE_BYTE, file->device->header, data[i]);
      return DOS_OK;
    case DRIVER_PORT:
      if (file->device->host)
        return host_device_write (file->device->host, data, count, done);
      return output_write (dos, file->stream, data, count, done);
    case DRIVER_CLOCK:
      if (count >= sizeof reading)
        clock_set (dos, memcpy (&reading, data, sizeof reading));
      return DOS_OK;
    default:
      return DOS_OK;
    }
}

/* Only here can a call wait for a busy device: the console calls may have written bytes already. */
static DosError
write_or_wait (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done)
{
  const DosError error = device_write_raw (dos, file, data, count, done);

  return error == DOS_ERROR_NOT_READY && file->device->host ? suspend_for (dos, SUSPEND_WAIT)
                                                            : error;
}

DosError
device_write (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done)
{
  file->flags |= FILE_NOT_AT_END;
  if (!file_is_cooked (file)
      || !(device_has_stream (file->device) || file_is_cooked_console (file)))
    return write_or_wait (dos, file, data, count, done);

  const uint8_t *end = memchr (data, END_OF_FILE, count);
  const uint32_t length = end ? (uint32_t) (end - data) : count;
  const DosError error = console_check_keyboard (dos);

  if (error || length == 0)
    return error;
  if (file->device->driver == DRIVER_PORT)
    return write_or_wait (dos, file, data, length, done);

  const uint32_t position = file->position;

  for (*done = 0; *done < length; ++*done)
    console_put (dos, file, data[*done]);
  file->position = position; /* the caller moves it, by the bytes before tabs were expanded */
  return DOS_OK;
}
