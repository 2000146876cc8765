/* Offers the session's streams to DOSBox's own DOS as C streams and descriptors. Unlike the
 * library, DOSBox waits inside its calls. */
#include "hosts/dosbox/adapter/own-streams.h"

#include "hosts/dosbox/adapter/command.h"
#include "hosts/external/memfd.h"

enum
{
  WAIT_MILLISECONDS = 40,
  READS_AFTER_END = 256
};

static FILE *output;
static int descriptors[STANDARD_HANDLES] = { -1, -1, -1 };
static unsigned reads_after_end;

static DosplugStream
stream_of (const void *cookie)
{
  return (DosplugStream) GPOINTER_TO_INT (cookie);
}

static void
stop_if_input_has_ended (void)
{
  if (reads_after_end <= READS_AFTER_END)
    return;
  session_fail (emulated_pc.session, STATUS_FAILED,
                "the program keeps asking for input after its end");
  emulated_pc_end (NULL);
}

/* The end is given as an error, after which the C library still asks again. */
static ssize_t
read_stream (void *cookie, char *data, size_t size)
{
  Session *session = emulated_pc.session;
  int32_t count;

  while ((count = session_read (session, stream_of (cookie), data, (uint32_t) size))
         == DOSPLUG_STREAM_AGAIN)
    {
      emulated_pc_tick ();
      streams_wait (session->streams, WAIT_MILLISECONDS);
    }
  reads_after_end = count > 0 ? 0 : reads_after_end + 1;
  stop_if_input_has_ended ();
  return count > 0 ? count : -1;
}

/* Once a read has given nothing, DOSBox's line input only echoes nothing, for ever. */
void
own_streams_write_nothing (void)
{
  reads_after_end += reads_after_end > 0;
  stop_if_input_has_ended ();
}

static ssize_t
write_stream (void *cookie, const char *data, size_t size)
{
  Session *session = emulated_pc.session;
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
  int64_t position = emulated_pc.session
                         ? streams_seek (emulated_pc.session->streams, stream_of (cookie), *offset,
                                         (uint32_t) origin)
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

  if (emulated_pc.session && handle < STANDARD_HANDLES)
    file = fopencookie (
        GINT_TO_POINTER (handle), handle == DOSPLUG_STDIN ? "r" : "w",
        (cookie_io_functions_t){ read_stream, write_stream, seek_stream, close_stream });
  if (file && handle == DOSPLUG_STDOUT)
    output = file;
  else if (file)
    setvbuf (file, NULL, _IONBF, 0);
  return file;
}

/* ---- As descriptors ---- */

/* They stay open for good, for DOSPLUG.COM keeps its handles. */
int
own_streams_open_descriptor (int handle)
{
  if (!emulated_pc.session || handle >= STANDARD_HANDLES)
    return -1;
  return descriptors[handle] = memfd_new ("", 0);
}

/* STANDARD_HANDLES for a descriptor that is not ours. */
static int
handle_of (int fd)
{
  int handle = 0;

  while (handle < STANDARD_HANDLES && (descriptors[handle] != fd || fd < 0))
    handle++;
  return handle;
}

gboolean
own_streams_has (int fd)
{
  return handle_of (fd) < STANDARD_HANDLES;
}

FILE *
own_streams_reopen (int fd)
{
  return own_streams_open (handle_of (fd));
}

ssize_t
own_streams_read (int fd, void *data, size_t size)
{
  ssize_t count = size ? read_stream (GINT_TO_POINTER (handle_of (fd)), data, size) : 0;

  return MAX (count, 0);
}

ssize_t
own_streams_write (int fd, const void *data, size_t size)
{
  return write_stream (GINT_TO_POINTER (handle_of (fd)), data, size);
}

/* A pipe has no position, but DOS's files always have. */
int64_t
own_streams_seek (int fd, int64_t offset, int origin)
{
  off64_t position = offset;

  return seek_stream (GINT_TO_POINTER (handle_of (fd)), &position, origin) == 0 ? position : 0;
}
