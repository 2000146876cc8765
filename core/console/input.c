/* Reads input a byte at a time from any open file, and stops a program that keeps reading past the
 * end.
 *
 * Real DOS waits for ever for a key that a file cannot give. Here the program gets Ctrl-Z a few
 * times, which ends most prompts, and is then stopped. */
#include "core/console/input.h"

#include "core/console/bios-keyboard.h"
#include "core/dos.h"
#include "core/drivers/block.h"
#include "core/drivers/character.h"
#include "core/drivers/int24.h"
#include "core/drivers/redirector.h"
#include "core/files/sharing.h"

enum
{
  PAST_END_LIMIT = 256,
  EMPTY_POLL_LIMIT = 250000,
  PIPE_TIMEOUT = G_USEC_PER_SEC
};

void
input_init (InputState *input)
{
  input->keyboard = (OpenFile){ .kind = FILE_DEVICE,
                                .device = device_of (DEVICE_CON),
                                .stream = DOSPLUG_CONSOLE,
                                .mode = FS_ACCESS_BOTH,
                                .flags = FILE_IS_DEVICE };
  input->line[0] = COOKED_LINE_CAPACITY;
}

OpenFile *
input_console (Dos *dos)
{
  dos->input.keyboard.flags |= FILE_NOT_AT_END;
  return &dos->input.keyboard;
}

static bool
is_bios (const Dos *dos, DosplugStream stream)
{
  return stream == DOSPLUG_CONSOLE && dos->host.flags & DOSPLUG_HOST_BIOS_CONSOLE;
}

static int32_t
read_host (Dos *dos, DosplugStream stream, uint8_t *data, uint32_t count)
{
  const int32_t got = dos->host.read ? dos->host.read (dos->host.context, stream, data, count)
                                     : DOSPLUG_STREAM_END;

  return got == 0 ? DOSPLUG_STREAM_END : MIN (got, (int32_t) count);
}

int32_t
input_read (Dos *dos, const OpenFile *file, uint8_t *data, uint32_t count)
{
  if (file_host_device (file))
    return host_device_read (file->device->host, data, count);

  const DosplugStream stream = file->device ? file->device->stream : DOSPLUG_STDIN;
  const int32_t got = is_bios (dos, stream) ? bios_keyboard_read (dos, data)
                                            : read_host (dos, stream, data, count);

  OBSERVE (dos, input, stream, data, got, true);
  if (got > 0)
    {
      dos->input.past_end_cost = dos->input.empty_polls = 0;
      dos->input.pipe_deadline = 0;
    }
  return got;
}

/* The stream that a file's input comes from, if it comes from one. */
static bool
source_of (const OpenFile *file, DosplugStream *stream)
{
  if (!file)
    return false;
  *stream = file->device ? file->device->stream : DOSPLUG_STDIN;
  return file->device ? device_has_stream (file->device)
                      : file->kind == FILE_STREAM && file->stream == DOSPLUG_STDIN;
}

/* The console calls can say only that the input has ended. So unless the program has chosen that,
 * by its own handler or by the file's mode, a read that fails aborts it. */
static Int24Answer
ask_about_input (Dos *dos, const OpenFile *file, DosError error)
{
  const bool is_device = file->kind == FILE_DEVICE, is_locked = error == DOS_ERROR_LOCK_VIOLATION;
  const Fault fault
      = { .flags = FAULT_IN_DATA | (is_device ? FAULT_IN_DEVICE : 0),
          .drive = file->drive,
          .device = is_device ? file->device->header : drive_driver (dos, file->drive) };

  if (file->mode & MODE_NO_CRITICAL_ERRORS || (is_locked && !file_is_compatible (file)))
    return ANSWER_FAIL;
  if (!is_locked && !error_is_of_device (error))
    error = DOS_ERROR_READ_FAULT;
  int24_set_error (dos, &fault, error);
  return vector_is_ours (dos, 0x24) ? ANSWER_ABORT : call_int24 (dos, &fault, error);
}

/* Sets `*next`, unless it fails or the input has ended. */
typedef DosError ByteReader (Dos *dos, OpenFile *file, int32_t *next);

static int32_t
read_or_ask (Dos *dos, OpenFile *file, ByteReader *read)
{
  for (const uint32_t mark = journal_mark (dos);; journal_forget (dos, mark))
    {
      int32_t next = DOSPLUG_STREAM_END;
      const DosError error = read (dos, file, &next);
      const Int24Answer answer
          = error && error != DOS_PENDING ? ask_about_input (dos, file, error) : ANSWER_FAIL;

      if (answer == ANSWER_ABORT)
        suspend_for (dos, SUSPEND_ABORT);
      if (answer == ANSWER_ABORT || error == DOS_PENDING || guest_call_is_pending (dos))
        return DOSPLUG_STREAM_AGAIN;
      if (answer != ANSWER_RETRY)
        return next;
    }
}

static DosError
read_file (Dos *dos, OpenFile *file, int32_t *next)
{
  uint8_t byte = 0;
  uint32_t done = 0;
  DosError error;

  if (file->kind == FILE_REDIRECTED)
    {
      error = redirect_bytes (dos, file, REDIRECT_READ, &byte, 1, &done);
      file->position -= done;
    }
  else
    {
      sharing_use (dos, file);
      error = fs_read (file->handle, file->position, &byte, 1, &done);
    }
  if (!error && done)
    *next = byte;
  return error;
}

static int32_t
peek_file (Dos *dos, OpenFile *file)
{
  const bool is_file = file && (file->kind == FILE_DISK || file->kind == FILE_REDIRECTED);

  return is_file && file_can_read (file) ? read_or_ask (dos, file, read_file) : DOSPLUG_STREAM_END;
}

static int32_t
peek_host (const Dos *dos, DosplugStream stream)
{
  const int32_t next
      = dos->host.peek ? dos->host.peek (dos->host.context, stream) : DOSPLUG_STREAM_END;

  return next >= 0 ? next & 0xFF : MAX (next, DOSPLUG_STREAM_END);
}

/* A byte that has been taken is kept by the caller, so its next run must not be given it again. */
static int32_t
take_remote (Dos *dos, OpenFile *file)
{
  const int32_t next = peek_file (dos, file);

  if (next >= 0)
    {
      file->position++;
      journal_forget (dos, 0);
    }
  return next;
}

int32_t
input_peek (Dos *dos, OpenFile *file)
{
  DosplugStream stream = DOSPLUG_STDIN;

  if (file && file_has_guest_driver (file))
    return character_peek (dos, file->device);
  if (file_host_device (file))
    return host_device_peek (file->device->host);
  if (!source_of (file, &stream))
    return peek_file (dos, file);

  const int32_t next = is_bios (dos, stream) ? bios_keyboard_peek (dos) : peek_host (dos, stream);
  const uint8_t byte = (uint8_t) next;

  OBSERVE (dos, input, stream, &byte, next < 0 ? next : 1, false);
  return next;
}

int32_t
input_take (Dos *dos, OpenFile *file)
{
  DosplugStream stream = DOSPLUG_STDIN;
  uint8_t byte = 0;

  if (!file)
    return DOSPLUG_STREAM_END;
  if (file_has_guest_driver (file))
    return read_or_ask (dos, file, character_take);
  if (file->kind == FILE_REDIRECTED)
    return take_remote (dos, file);
  if (source_of (file, &stream))
    {
      const int32_t got = input_read (dos, file, &byte, 1);

      return got > 0 ? byte : MAX (got, DOSPLUG_STREAM_END);
    }

  const int32_t next = peek_file (dos, file);

  if (next >= 0)
    {
      file->position++;
      dos->input.past_end_cost = 0;
    }
  return next;
}

static DosError
stop_at_end_of_input (Dos *dos)
{
  dos_set_message (dos, "the program keeps asking for input, but its input has ended");
  return dos_stop (dos, DOSPLUG_END_INPUT_ENDED);
}

DosError
input_past_end (Dos *dos, PastEndCost past_end_cost)
{
  dos->input.past_end_cost += past_end_cost;
  return dos->input.past_end_cost > PAST_END_LIMIT ? stop_at_end_of_input (dos) : DOS_OK;
}

uint32_t
input_position_sum (const Dos *dos, bool with_streams)
{
  uint32_t mark = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (dos->files); i++)
    if (dos->files[i] && (with_streams || dos->files[i]->kind == FILE_DISK))
      mark += dos->files[i]->position;
  return mark;
}

/* A program that polls while it works is not asking for keys. The dispatcher clears the count at
 * each call that is not a console call; work on the fast paths shows in the file positions. */
static DosError
polled_after_end (Dos *dos)
{
  InputState *input = &dos->input;

  if (++input->empty_polls < EMPTY_POLL_LIMIT)
    return DOS_OK;

  const uint32_t mark = input_position_sum (dos, false);

  if (mark == input->position_sum)
    return stop_at_end_of_input (dos);
  input->position_sum = mark;
  input->empty_polls = 0;
  return DOS_OK;
}

/* To the guest a pipe is a file, whose next byte is always there; so a poll waits for a slow
 * writer. It must not hang on a pipe that nobody writes to, so it waits only once, and not for
 * long. */
static DosError
polled_slow_pipe (Dos *dos)
{
  const int64_t now = g_get_monotonic_time ();

  if (!dos->input.pipe_deadline)
    dos->input.pipe_deadline = now + PIPE_TIMEOUT;
  return now < dos->input.pipe_deadline ? suspend_for (dos, SUSPEND_WAIT) : DOS_OK;
}

DosError
input_polled (Dos *dos, const OpenFile *file, int32_t next)
{
  if (next == DOSPLUG_STREAM_END)
    return polled_after_end (dos);
  if (next == DOSPLUG_STREAM_AGAIN && !file->device)
    return polled_slow_pipe (dos);
  return DOS_OK;
}

void
input_check_control_keys (Dos *dos)
{
  /* With input redirected, a terminal is left alone until the program itself reads CON. */
  const bool has_keyboard
      = is_bios (dos, DOSPLUG_CONSOLE) || !(dos->host.flags & DOSPLUG_HOST_REDIRECT_STDIN);
  const int32_t next = has_keyboard ? input_peek (dos, input_console (dos)) : DOSPLUG_STREAM_END;

  dos->input.has_control_key
      = dos->input.paused || next == KEY_CTRL_C || next == KEY_CTRL_P || next == KEY_CTRL_S;
  dos_update_fast_paths (dos);
}
