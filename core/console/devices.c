/* DOS's character devices. */
#include "core/console/devices.h"

#include <string.h>

#include "core/dos.h"

/* clang-format off */
static const Device devices[DEVICE_COUNT] = {
  [DEVICE_NUL]   = { "NUL     ", 0x8004, DRIVER_NULL,    0 },
  [DEVICE_CON]   = { "CON     ", 0x8013, DRIVER_CONSOLE, DOSPLUG_CONSOLE },
  [DEVICE_AUX]   = { "AUX     ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX },
  [DEVICE_PRN]   = { "PRN     ", 0xA040, DRIVER_PORT,    DOSPLUG_PRINTER },
  [DEVICE_CLOCK] = { "CLOCK$  ", 0x8008, DRIVER_CLOCK,   0 },
  [DEVICE_COM1]  = { "COM1    ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX },
  [DEVICE_LPT1]  = { "LPT1    ", 0xA040, DRIVER_PORT,    DOSPLUG_PRINTER },
  [DEVICE_LPT2]  = { "LPT2    ", 0xA040, DRIVER_PORT,    DOSPLUG_PRINTER },
  [DEVICE_LPT3]  = { "LPT3    ", 0xA040, DRIVER_PORT,    DOSPLUG_PRINTER },
  [DEVICE_COM2]  = { "COM2    ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX },
  [DEVICE_COM3]  = { "COM3    ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX },
  [DEVICE_COM4]  = { "COM4    ", 0x8000, DRIVER_PORT,    DOSPLUG_AUX },
  [DEVICE_EMS]   = { "EMMXXXX0", 0x8000, DRIVER_NULL,    0 },
};
/* clang-format on */

const Device *
device_of (DeviceId id)
{
  return &devices[id];
}

/* Programs look for expanded memory by opening its driver, which the machine may have. */
static bool
machine_has_ems (const Dos *dos)
{
  const uint16_t segment = guest_far (&dos->guest, vector_slot (0x67)).segment;
  char name[DEVICE_NAME_SIZE];

  guest_load (&dos->guest, far_at (segment, offsetof (DeviceHeader, name)), name, sizeof name);
  return memcmp (name, devices[DEVICE_EMS].name, sizeof name) == 0;
}

const Device *
device_named (const Dos *dos, const char *name)
{
  for (DeviceId id = 0; id < DEVICE_COUNT; id++)
    if (memcmp (name, devices[id].name, DEVICE_NAME_SIZE) == 0
        && (id != DEVICE_EMS || machine_has_ems (dos)))
      return &devices[id];
  return NULL;
}

bool
devices_only_in_dev (const Dos *dos)
{
  return dos->devices_only_in_dev && has_quirk (dos, QUIRK_DEVICE_AVAILABILITY);
}

Far
device_header (const Dos *dos, const Device *device)
{
  return far_add (KERNEL_FIELD (dos, devices), (size_t) (device - devices) * sizeof (DeviceHeader));
}

/* A whole line is edited at once, and then handed out with a line feed added. One that starts with
 * Ctrl-Z is the end of the file. */
static DosError
read_console_line (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  Input *input = &dos->input;
  uint8_t *text = &input->line[2];

  if (input->line_next == input->line_end)
    {
      const DosError error = line_edit (dos, (Console){ file, file }, input->line);

      if (error)
        return error;
      if (text[0] == END_OF_FILE)
        {
          console_put (dos, file, '\n');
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
    console_put (dos, file, '\n');
  return DOS_OK;
}

static DosError
read_clock (Dos *dos, uint32_t address, uint32_t count, uint32_t *done)
{
  const ClockRecord record = clock_record (dos);

  *done = MIN (count, (uint32_t) sizeof record);
  guest_write (&dos->guest, address, &record, *done);
  return DOS_OK;
}

DosError
device_read (Dos *dos, OpenFile *file, uint32_t address, uint32_t count, uint32_t *done)
{
  const Driver driver = file->device->driver;

  if (driver == DRIVER_NULL)
    file->flags &= (uint16_t) ~FILE_NOT_AT_END;
  if (!(file->flags & FILE_NOT_AT_END))
    return driver == DRIVER_CONSOLE ? input_starved (dos, HUNGER_READ) : DOS_OK;
  if (driver == DRIVER_CLOCK)
    return read_clock (dos, address, count, done);
  if (driver == DRIVER_CONSOLE && file_is_cooked (file))
    return read_console_line (dos, file, address, count, done);
  return file_read_stream (dos, file, address, count, done);
}

DosError
device_write_raw (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done)
{
  ClockRecord record;

  *done = count;
  file->flags |= FILE_NOT_AT_END;
  switch (file->device->driver)
    {
    case DRIVER_CONSOLE:
      file->buffered_stream
          = output_is_buffered (dos, DOSPLUG_CONSOLE) ? DOSPLUG_CONSOLE : NO_STREAM;
      return output_to_console (dos, data, count);
    case DRIVER_PORT:
      return output_write (dos, file->stream, data, count, done);
    case DRIVER_CLOCK:
      if (count >= sizeof record)
        clock_set_record (dos, memcpy (&record, data, sizeof record));
      return DOS_OK;
    default:
      return DOS_OK;
    }
}

DosError
device_write (Dos *dos, OpenFile *file, const uint8_t *data, uint32_t count, uint32_t *done)
{
  file->flags |= FILE_NOT_AT_END;
  if (!file_is_cooked (file) || !device_has_stream (file->device))
    return device_write_raw (dos, file, data, count, done);

  const uint8_t *end = memchr (data, END_OF_FILE, count);
  const uint32_t length = end ? (uint32_t) (end - data) : count;
  const DosError error = console_check_keyboard (dos);

  if (error || length == 0)
    return error;
  if (file->device->driver == DRIVER_PORT)
    return device_write_raw (dos, file, data, length, done);

  const uint32_t position = file->position;

  for (*done = 0; *done < length; ++*done)
    console_put (dos, file, data[*done]);
  file->position = position; /* the caller moves it, by the bytes before tabs were expanded */
  return DOS_OK;
}
