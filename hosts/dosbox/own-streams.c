/* C streams over the session's. Unlike the library, DOSBox waits inside its calls. */
#include "hosts/dosbox/own-streams.h"

#include "hosts/dosbox/command.h"

enum
{
  WAIT_MILLISECONDS = 40,
  READS_AFTER_END = 256
};

static FILE *output;
static unsigned reads_after_end;

static DosplugStream
stream_of (const void *cookie)
{
  return (DosplugStream) GPOINTER_TO_INT (cookie);
}

static void
stop_if_starved (void)
{
  if (reads_after_end <= READS_AFTER_END)
    return;
  session_fail (machine.session, STATUS_FAILED, "the program keeps asking for input after its end");
  machine_end (NULL);
}

/* The end is given as an error, after which the C library still asks again. */
static ssize_t
read_stream (void *cookie, char *data, size_t size)
{
  Session *session = machine.session;
  int32_t count;

  while ((count = streams_read (session->streams, stream_of (cookie), data, (uint32_t) size))
         == DOSPLUG_STREAM_AGAIN)
    {
      machine_tick ();
      streams_wait (session->streams, WAIT_MILLISECONDS);
    }
  reads_after_end = count > 0 ? 0 : reads_after_end + 1;
  stop_if_starved ();
  return count > 0 ? count : -1;
}

/* Once a read has given nothing, DOSBox's line input only echoes nothing, for ever. */
void
own_streams_write_nothing (void)
{
  reads_after_end += reads_after_end > 0;
  stop_if_starved ();
}

static ssize_t
write_stream (void *cookie, const char *data, size_t size)
{
  Session *session = machine.session;
  int32_t count;

  if (stream_of (cookie) == DOSPLUG_STDERR && output)
    fflush (output);
  count = session ? streams_write (session->streams, stream_of (cookie), data, (uint32_t) size) : 0;
  if (count == DOSPLUG_STREAM_END && !session->stop_signal)
    session->stop_signal = SIGPIPE;
  return MAX (count, 0);
}

static int
seek_stream (void *cookie, off64_t *offset, int origin)
{
  int64_t position = machine.session ? streams_seek (machine.session->streams, stream_of (cookie),
                                                     *offset, (uint32_t) origin)
                                     : -1;

  if (position < 0)
    return -1;
  *offset = position;
  reads_after_end = origin == SEEK_SET ? 0 : reads_after_end;
  return 0;
}

static int
close_stream (void *cookie)
{
  if (stream_of (cookie) == DOSPLUG_STDOUT)
    output = NULL;
  return 0;
}

/* Standard output alone is buffered, so nothing is read ahead and the two outputs keep order. */
FILE *
own_streams_open (int handle)
{
  FILE *file = NULL;

  if (machine.session && handle < STANDARD_HANDLES)
    file = fopencookie (
        GINT_TO_POINTER (handle), handle == DOSPLUG_STDIN ? "r" : "w",
        (cookie_io_functions_t){ read_stream, write_stream, seek_stream, close_stream });
  if (file && handle == DOSPLUG_STDOUT)
    output = file;
  else if (file)
    setvbuf (file, NULL, _IONBF, 0);
  return file;
}
