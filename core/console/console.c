/* Answers the console calls, 01h to 0Ch. They work on handles 0 to 4, wherever those point. */
#include "core/console/console.h"

#include "core/dos.h"
#include "core/drivers/character.h"
#include "core/files/handles.h"
#include "core/files/transfer.h"

enum
{
  DIRECT_INPUT = 0xFF,
  KEYS_AT_ONCE = 4096
};

static ConsoleFiles
standard_console (Dos *dos)
{
  return (ConsoleFiles){ handle_lookup (dos, HANDLE_INPUT), handle_lookup (dos, HANDLE_OUTPUT) };
}

static DosError
put_raw (Dos *dos, OpenFile *out, uint8_t character)
{
  uint32_t done = 0;

  return out ? file_write_raw (dos, out, &character, 1, &done) : DOS_OK;
}

/* For the calls that cannot fail. A handle that is open only for reading takes nothing, as on DOS.
 */
static void
put_or_lose (Dos *dos, OpenFile *out, uint8_t character)
{
  const DosError error = put_raw (dos, out, character);

  if (error && out->kind == FILE_DISK && file_can_write (out) && !guest_call_is_pending (dos))
    fs_note_loss (out->handle, error);
}

void
console_put (Dos *dos, OpenFile *out, uint8_t character)
{
  if (character == '\t')
    {
      do
        console_put (dos, out, ' ');
      while (dos->column % TAB_WIDTH);
      return;
    }
  dos->column = column_after (dos->column, character);
  put_or_lose (dos, out, character);
  if (dos->input.printer_echo && out && out->kind == FILE_DEVICE)
    put_or_lose (dos, handle_lookup (dos, HANDLE_PRINTER), character);
}

void
console_echo (Dos *dos, OpenFile *out, uint8_t character)
{
  if (line_width (character) == 2)
    {
      console_put (dos, out, '^');
      character |= '@';
    }
  console_put (dos, out, character);
}

void
console_new_line (Dos *dos, OpenFile *out)
{
  console_put (dos, out, '\r');
  console_put (dos, out, '\n');
}

/* Acts on the control keys at the head of the input, and gives what comes after them. */
static DosError
check (Dos *dos, ConsoleFiles console, int32_t *next)
{
  InputState *input = &dos->input;

  for (;;)
    {
      /* Input that never ends a line must not keep DOS from returning to the host. */
      if (++dos->call.keys_read > KEYS_AT_ONCE)
        return suspend_for (dos, SUSPEND_WAIT);
      *next = input_peek (dos, console.in);
      if (input->paused && *next == DOSPLUG_STREAM_AGAIN)
        return suspend_for (dos, SUSPEND_WAIT);

      const bool resumes = input->paused && *next >= 0;
      const bool is_command = !input->after_zero && (*next == KEY_CTRL_P || *next == KEY_CTRL_S);

      input->paused = false;
      if (!resumes && !is_command && *next != KEY_CTRL_C)
        return DOS_OK;
      if (input_take (dos, console.in) != *next)
        return DOS_OK;
      if (*next == KEY_CTRL_C)
        {
          console_echo (dos, console.out, KEY_CTRL_C);
          console_new_line (dos, console.out);
          return suspend_for (dos, SUSPEND_CTRL_C);
        }
      input->paused = *next == KEY_CTRL_S && !resumes;
      input->printer_echo ^= *next == KEY_CTRL_P;
      dos_update_fast_paths (dos);
    }
}

DosError
console_check_keyboard (Dos *dos)
{
  int32_t next = 0;

  if (!dos->input.has_control_key && !(dos->host.flags & DOSPLUG_HOST_BIOS_CONSOLE))
    return DOS_OK;

  const DosError error = check (
      dos, (ConsoleFiles){ input_console (dos), handle_lookup (dos, HANDLE_OUTPUT) }, &next);

  dos->input.has_control_key = dos->input.paused;
  dos_update_fast_paths (dos);
  return error;
}

static DosError
wait_for_key (Dos *dos, OpenFile *in, int32_t *key)
{
  *key = input_take (dos, in);
  if (*key == DOSPLUG_STREAM_AGAIN)
    return suspend_for (dos, SUSPEND_WAIT);
  dos->input.after_zero = *key == 0;
  return *key == DOSPLUG_STREAM_END ? input_past_end (dos, PAST_END_KEY) : DOS_OK;
}

DosError
console_read_key (Dos *dos, ConsoleFiles console, int32_t *key)
{
  const DosError error = check (dos, console, key);

  if (error)
    return error;
  /* Taking a key that came only after the check would let a Ctrl-C through. */
  return *key == DOSPLUG_STREAM_AGAIN ? suspend_for (dos, SUSPEND_WAIT)
                                      : wait_for_key (dos, console.in, key);
}

static uint8_t
character_of (int32_t key)
{
  return key < 0 ? END_OF_FILE : (uint8_t) key;
}

DosError
dos_read_unechoed (Dos *dos, Registers *r)
{
  int32_t key = 0;
  const DosError error = console_read_key (dos, standard_console (dos), &key);

  r->al = character_of (key);
  return error;
}

DosError
dos_read_echoed (Dos *dos, Registers *r)
{
  const ConsoleFiles console = standard_console (dos);
  int32_t key = 0;
  const DosError error = console_read_key (dos, console, &key);

  r->al = character_of (key);
  if (!error && key >= 0)
    console_put (dos, console.out, r->al);
  return error;
}

static DosError
read_raw (Dos *dos, Registers *r, uint16_t handle)
{
  int32_t key = 0;
  const DosError error = wait_for_key (dos, handle_lookup (dos, handle), &key);

  r->al = character_of (key);
  return error;
}

DosError
dos_read_direct (Dos *dos, Registers *r)
{
  return read_raw (dos, r, HANDLE_INPUT);
}

DosError
dos_read_aux (Dos *dos, Registers *r)
{
  const DosError error = console_check_keyboard (dos);

  return error ? error : read_raw (dos, r, HANDLE_AUX);
}

DosError
dos_write_character (Dos *dos, Registers *r)
{
  const DosError error = console_check_keyboard (dos);

  if (error)
    return error;
  console_put (dos, handle_lookup (dos, HANDLE_OUTPUT), r->dl);
  r->al = r->dl == '\t' && !has_quirk (dos, QUIRK_TAB_IN_AL) ? ' ' : r->dl;
  return DOS_OK;
}

DosError
dos_write_string (Dos *dos, Registers *r)
{
  const DosError error = console_check_keyboard (dos);

  if (error)
    return error;

  OpenFile *out = handle_lookup (dos, HANDLE_OUTPUT);
  const uint32_t length = guest_span (&dos->guest, ds_dx (r), '$', SEGMENT_SIZE);

  for (uint32_t i = 0; i < length; i++)
    console_put (dos, out, guest_byte (&dos->guest, far_add (ds_dx (r), i)));
  r->al = '$';
  return DOS_OK;
}

static DosError
write_port (Dos *dos, Registers *r, uint16_t handle)
{
  const DosError error = console_check_keyboard (dos);

  r->al = r->dl;
  return error ? error : put_raw (dos, handle_lookup (dos, handle), r->dl);
}

DosError
dos_write_aux (Dos *dos, Registers *r)
{
  return write_port (dos, r, HANDLE_AUX);
}

DosError
dos_write_printer (Dos *dos, Registers *r)
{
  return write_port (dos, r, HANDLE_PRINTER);
}

static DosError
polled (Dos *dos, const OpenFile *in, int32_t next)
{
  const DosError error = input_polled (dos, in, next);

  dos->call.idles_afterwards = next < 0;
  return error;
}

DosError
dos_direct_console (Dos *dos, Registers *r)
{
  if (r->dl != DIRECT_INPUT)
    {
      put_or_lose (dos, handle_lookup (dos, HANDLE_OUTPUT), r->dl);
      r->al = r->dl;
      return DOS_OK;
    }

  OpenFile *in = handle_lookup (dos, HANDLE_INPUT);
  const int32_t key = input_take (dos, in);

  set_flag (r, FLAG_ZERO, key < 0);
  r->al = key < 0 ? 0 : (uint8_t) key;
  return polled (dos, in, key);
}

DosError
dos_input_status (Dos *dos, Registers *r)
{
  const ConsoleFiles console = standard_console (dos);
  int32_t next = 0;
  const DosError error = check (dos, console, &next);

  r->al = next < 0 ? 0x00 : 0xFF;
  return error ? error : polled (dos, console.in, next);
}

DosError
dos_read_line (Dos *dos, Registers *r)
{
  uint8_t buffer[LINE_BUFFER_SIZE];

  buffer[0] = guest_byte (&dos->guest, ds_dx (r));
  if (buffer[0] == 0)
    return DOS_OK;
  guest_load (&dos->guest, ds_dx (r), buffer, 2U + buffer[0]);

  const DosError error = line_edit (dos, standard_console (dos), buffer);

  if (error)
    return error;
  guest_store (&dos->guest, far_add (ds_dx (r), 1), &buffer[1], 2U + buffer[1]);
  r->al = '\r';
  return DOS_OK;
}

/* Only a device has type-ahead to lose: what a file holds stays. */
static void
flush_input (Dos *dos)
{
  OpenFile *in = handle_lookup (dos, HANDLE_INPUT);

  if (in && file_has_guest_driver (in))
    character_command (dos, in->device->header, COMMAND_FLUSH_INPUT, NULL);
  else if (in && in->device)
    for (int i = 0; i < KEYS_AT_ONCE && input_take (dos, in) >= 0; i++)
      continue;
}

DosError
dos_flush_and_read (Dos *dos, Registers *r)
{
  if (!dos->call.resumed)
    flush_input (dos);
  switch (r->al)
    {
    case 0x01:
      return dos_read_echoed (dos, r);
    case 0x06:
      return dos_direct_console (dos, r);
    case 0x07:
      return dos_read_direct (dos, r);
    case 0x08:
      return dos_read_unechoed (dos, r);
    case 0x0A:
      return dos_read_line (dos, r);
    default:
      r->al = 0;
      return DOS_OK;
    }
}
