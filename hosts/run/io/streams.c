/* Routes each of the guest's streams to its descriptor or to the console. */
#include "hosts/run/io/streams.h"

#include "hosts/run/io/terminal.h"
#include "hosts/run/options/status.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum
{
  STREAM_COUNT = DOSPLUG_PRINTER + 1,
  DISK_KEY = 0x1E
};

struct Streams
{
  uint32_t redirected;
  Input inputs[STREAM_COUNT];
  Output outputs[STREAM_COUNT];
  Console *console;
  Charset charset; /* for --text */
  gboolean in_tick;
  Patience patience;
  gboolean catches_disk_key, has_disk_key;
  gboolean before_scan_code; /* the next byte is the second of a special key */
};

static gboolean
never (void *context G_GNUC_UNUSED)
{
  return FALSE;
}

/* Opens a device's file, if one was given. It does not wait for a carrier or a reader. */
static gboolean
open_device (const char *option, const char *path, int flags, int *fd, GError **error)
{
  *fd = path ? open (path, flags | O_CLOEXEC | O_NOCTTY | O_NONBLOCK, 0666) : -1;
  return !path || *fd >= 0
         || status_set (error, STATUS_FAILED, "%s %s: %s", option, path, g_strerror (errno));
}

static void
convert_standard_streams (Streams *streams)
{
  streams->charset.wanted = CHARSET_DEFAULT;
  input_convert (&streams->inputs[DOSPLUG_STDIN], &streams->charset);
  output_convert (&streams->outputs[DOSPLUG_STDOUT], &streams->charset);
  output_convert (&streams->outputs[DOSPLUG_STDERR], &streams->charset);
}

Streams *
streams_new (const int fds[3], const RunOptions *options, GError **error)
{
  int in[STREAM_COUNT] = { fds[0], -1, -1, -1, -1, -1 };
  int out[STREAM_COUNT] = { -1, fds[1], fds[2], -1, -1, -1 };
  Streams *streams = g_new0 (Streams, 1);
  Input *aux = &streams->inputs[DOSPLUG_AUX];
  gboolean opened
      = open_device ("--aux", options->aux, O_RDWR | O_CREAT | O_APPEND, &out[DOSPLUG_AUX], error)
        && open_device ("--aux", options->aux, O_RDONLY, &in[DOSPLUG_AUX], error)
        && open_device ("--printer", options->printer, O_WRONLY | O_CREAT | O_APPEND,
                        &out[DOSPLUG_PRINTER], error);

  for (int stream = 0; stream < STREAM_COUNT; stream++)
    {
      input_init (&streams->inputs[stream], in[stream]);
      output_init (&streams->outputs[stream], out[stream]);
      if (stream <= DOSPLUG_STDERR && !isatty (fds[stream]))
        streams->redirected |= (uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << stream;
    }
  if (options->text)
    convert_standard_streams (streams);
  /* A guest that echoes its serial port must not read back what it wrote. */
  if (aux->is_file)
    aux->limit = streams->outputs[DOSPLUG_AUX].position;
  streams->console = console_new (fds);
  streams->patience.is_over = never;
  if (opened)
    return streams;
  streams_free (streams);
  return NULL;
}

void
streams_free (Streams *streams)
{
  console_free (streams->console);
  for (int stream = 0; stream < STREAM_COUNT; stream++)
    {
      output_finish (&streams->outputs[stream], &streams->patience);
      input_clear (&streams->inputs[stream]);
      if (stream >= DOSPLUG_AUX && streams->inputs[stream].fd >= 0)
        close (streams->inputs[stream].fd);
      if (stream >= DOSPLUG_AUX && streams->outputs[stream].fd >= 0)
        close (streams->outputs[stream].fd);
    }
  g_free (streams);
}

void
streams_set_patience (Streams *streams, Patience patience)
{
  streams->patience = patience;
}

void
streams_set_codepage (Streams *streams, unsigned codepage)
{
  streams->charset.wanted = codepage;
  console_set_codepage (streams->console, codepage);
}

uint32_t
streams_redirected (const Streams *streams)
{
  return streams->redirected;
}

/* A standard stream that is not redirected is the console. */
static gboolean
is_console (const Streams *streams, DosplugStream stream)
{
  return stream <= DOSPLUG_CONSOLE
         && (stream == DOSPLUG_CONSOLE
             || !(streams->redirected & ((uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << stream)));
}

static int32_t
read_input (Streams *streams, DosplugStream stream, void *data, uint32_t count)
{
  return is_console (streams, stream) ? console_read (streams->console, data, count)
                                      : input_read (&streams->inputs[stream], data, count);
}

static int32_t
peek_input (Streams *streams, DosplugStream stream)
{
  if (!is_console (streams, stream))
    return input_peek (&streams->inputs[stream]);
  /* In `dosplug run PROGRAM | less` the keys are the pager's, so a mere look for Ctrl-C does not
   * take the terminal over. Ctrl-C is then a signal. */
  if (streams->in_tick && (streams->redirected & DOSPLUG_HOST_REDIRECT_STDOUT)
      && console_keyboard (streams->console) < 0)
    return DOSPLUG_STREAM_AGAIN;
  return console_peek (streams->console);
}

void
streams_catch_disk_key (Streams *streams)
{
  streams->catches_disk_key = TRUE;
}

gboolean
streams_take_disk_key (Streams *streams)
{
  const gboolean had_key = streams->has_disk_key;

  streams->has_disk_key = FALSE;
  return had_key;
}

gboolean
streams_stop_at_disk_key (Streams *streams, DosplugStream stream)
{
  uint8_t key;

  if (streams->catches_disk_key && !streams->has_disk_key && !streams->before_scan_code
      && peek_input (streams, stream) == DISK_KEY)
    streams->has_disk_key = read_input (streams, stream, &key, 1) == 1;
  return streams->has_disk_key;
}

int32_t
streams_read (Streams *streams, DosplugStream stream, void *data, uint32_t count)
{
  if (!streams->catches_disk_key || stream > DOSPLUG_CONSOLE)
    return read_input (streams, stream, data, count);
  if (streams_stop_at_disk_key (streams, stream))
    return DOSPLUG_STREAM_AGAIN;

  const int32_t result = read_input (streams, stream, data, 1);

  if (result == 1)
    streams->before_scan_code = !streams->before_scan_code && !*(uint8_t *) data;
  return result;
}

/* A key that is typed acts at once. One in a pipe waits until the program has got that far. */
int32_t
streams_peek (Streams *streams, DosplugStream stream)
{
  const gboolean is_typed
      = stream <= DOSPLUG_CONSOLE && !(streams->redirected & DOSPLUG_HOST_REDIRECT_STDIN);

  if (is_typed ? streams_stop_at_disk_key (streams, stream) : streams->has_disk_key)
    return DOSPLUG_STREAM_AGAIN;
  return peek_input (streams, stream);
}

int32_t
streams_write (Streams *streams, DosplugStream stream, const void *data, uint32_t count)
{
  if (is_console (streams, stream))
    return console_write (streams->console, data, count, &streams->patience);
  return output_write (&streams->outputs[stream], data, count, &streams->patience);
}

int64_t
streams_seek (Streams *streams, DosplugStream stream, int64_t offset, uint32_t origin)
{
  if (stream == DOSPLUG_STDIN)
    return input_seek (&streams->inputs[stream], offset, origin, &streams->patience);
  return output_seek (&streams->outputs[stream], offset, origin);
}

void
streams_wait (Streams *streams, int milliseconds)
{
  struct pollfd requests[STREAM_COUNT];

  for (int stream = 0; stream < STREAM_COUNT; stream++)
    {
      Input *input = &streams->inputs[stream];

      requests[stream] = (struct pollfd){ .fd = input->starved ? input->fd : -1, .events = POLLIN };
      input->starved = FALSE;
    }
  requests[DOSPLUG_CONSOLE].fd = console_keyboard (streams->console);
  poll (requests, STREAM_COUNT, milliseconds);
}

void
streams_begin_tick (Streams *streams)
{
  streams->in_tick = TRUE;
}

gboolean
streams_end_tick (Streams *streams)
{
  streams->in_tick = FALSE;
  return console_is_ignored (streams->console);
}

void
streams_release_terminal (Streams *streams)
{
  console_release (streams->console);
}
