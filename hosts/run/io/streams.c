/* Routes each of the guest's streams to its descriptor or to the terminal. */
#include "hosts/run/io/streams.h"

#include "hosts/run/io/terminal.h"
#include "hosts/run/options/status.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

enum
{
  STREAM_COUNT = DOSPLUG_PRINTER + 1
};

struct Streams
{
  uint32_t redirected;
  InputStream inputs[STREAM_COUNT];
  OutputStream outputs[STREAM_COUNT];
  Terminal *terminal;
  Charset charset; /* for --text */
  gboolean in_tick;
  CancelCheck cancel;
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
  InputStream *aux = &streams->inputs[DOSPLUG_AUX];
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
  streams->terminal = terminal_new (fds);
  streams->cancel.is_cancelled = never;
  if (opened)
    return streams;
  streams_free (streams);
  return NULL;
}

void
streams_free (Streams *streams)
{
  terminal_free (streams->terminal);
  for (int stream = 0; stream < STREAM_COUNT; stream++)
    {
      output_finish (&streams->outputs[stream], &streams->cancel);
      input_clear (&streams->inputs[stream]);
      if (stream >= DOSPLUG_AUX && streams->inputs[stream].fd >= 0)
        close (streams->inputs[stream].fd);
      if (stream >= DOSPLUG_AUX && streams->outputs[stream].fd >= 0)
        close (streams->outputs[stream].fd);
    }
  g_free (streams);
}

void
streams_set_cancel_check (Streams *streams, CancelCheck cancel)
{
  streams->cancel = cancel;
}

void
streams_set_codepage (Streams *streams, unsigned codepage)
{
  streams->charset.wanted = codepage;
  terminal_set_codepage (streams->terminal, codepage);
}

uint32_t
streams_redirected (const Streams *streams)
{
  return streams->redirected;
}

gboolean
streams_input_is_mixed (const Streams *streams)
{
  return streams->inputs[DOSPLUG_STDIN].text.encoding == TEXT_MIXED;
}

gboolean
streams_withheld_interrupt (const Streams *streams)
{
  return terminal_withheld_interrupt (streams->terminal);
}

/* A standard stream that is not redirected is the console. */
static gboolean
is_console (const Streams *streams, DosplugStream stream)
{
  return stream <= DOSPLUG_CONSOLE
         && (stream == DOSPLUG_CONSOLE
             || !(streams->redirected & ((uint32_t) DOSPLUG_HOST_REDIRECT_STDIN << stream)));
}

int32_t
streams_read (Streams *streams, DosplugStream stream, void *data, uint32_t count)
{
  return is_console (streams, stream) ? terminal_read (streams->terminal, data, count)
                                      : input_read (&streams->inputs[stream], data, count);
}

int32_t
streams_peek (Streams *streams, DosplugStream stream)
{
  if (!is_console (streams, stream))
    return input_peek (&streams->inputs[stream]);
  /* In `dosplug run PROGRAM | less` the keys are the pager's, so a mere look for Ctrl-C does not
   * take the terminal over. Ctrl-C is then a signal. */
  if (streams->in_tick && (streams->redirected & DOSPLUG_HOST_REDIRECT_STDOUT)
      && terminal_keyboard (streams->terminal) < 0)
    return DOSPLUG_STREAM_AGAIN;
  return terminal_peek (streams->terminal);
}

int32_t
streams_write (Streams *streams, DosplugStream stream, const void *data, uint32_t count)
{
  if (is_console (streams, stream))
    return terminal_write (streams->terminal, data, count, &streams->cancel);
  return output_write (&streams->outputs[stream], data, count, &streams->cancel);
}

int64_t
streams_seek (Streams *streams, DosplugStream stream, int64_t offset, uint32_t origin)
{
  if (stream == DOSPLUG_STDIN)
    return input_seek (&streams->inputs[stream], offset, origin, &streams->cancel);
  return output_seek (&streams->outputs[stream], offset, origin);
}

void
streams_wait (Streams *streams, int milliseconds)
{
  struct pollfd requests[STREAM_COUNT];

  for (int stream = 0; stream < STREAM_COUNT; stream++)
    {
      InputStream *input = &streams->inputs[stream];

      requests[stream]
          = (struct pollfd){ .fd = input->would_block ? input->fd : -1, .events = POLLIN };
      input->would_block = FALSE;
    }
  requests[DOSPLUG_CONSOLE].fd = terminal_keyboard (streams->terminal);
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
  return terminal_is_ignored (streams->terminal);
}

void
streams_release_terminal (Streams *streams)
{
  terminal_release (streams->terminal);
}
