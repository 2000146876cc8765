/* Reads descriptors with a buffer and writes them without one. Even a pipe can be sought in. */
#include "hosts/run/io/descriptor.h"

#include "dosplug.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum
{
  READ_SIZE = 64 << 10,
  PIPE_HISTORY = 64 << 10,    /* a pipe can be sought back this far */
  PIPE_READ_AHEAD = 64 << 20, /* and forward this far */
  POLL_MS = 50,
  LINE_WAIT_MS = 20,
  GRACE_MS = 1000 /* for a slow reader to take the last output of a run that is over */
};

gboolean
descriptor_is_ready (int fd, short events, int milliseconds)
{
  struct pollfd request = { .fd = fd, .events = events };

  return poll (&request, 1, milliseconds) > 0;
}

static gboolean
is_file (int fd)
{
  struct stat status;

  return fstat (fd, &status) == 0 && S_ISREG (status.st_mode);
}

/* ---- Input ---- */

void
input_init (InputStream *input, int fd)
{
  *input = (InputStream){
    .fd = fd, .is_file = is_file (fd), .limit = INT64_MAX, .held = g_byte_array_new ()
  };
  if (input->is_file)
    input->held_from = input->position = lseek (fd, 0, SEEK_CUR);
}

void
input_convert (InputStream *input, Charset *charset)
{
  input->text.charset = charset;
  input->is_file = FALSE;
  input->held_from = input->position = 0;
}

void
input_clear (InputStream *input)
{
  if (input->is_file && input->held->len)
    lseek (input->fd, input->position, SEEK_SET);
  g_byte_array_unref (input->held);
  g_clear_pointer (&input->text.held, g_byte_array_unref);
}

static int64_t
held_end (const InputStream *input)
{
  return input->held_from + input->held->len;
}

/* Appends what the descriptor has to `bytes`, and returns how much. */
static int32_t
read_more (InputStream *input, GByteArray *bytes, int milliseconds)
{
  const guint old_size = bytes->len;
  const int64_t wanted = MIN (READ_SIZE, input->limit - held_end (input));
  ssize_t count;

  if (input->fd < 0 || wanted <= 0)
    return DOSPLUG_STREAM_END;
  input->would_block = !input->is_file && !descriptor_is_ready (input->fd, POLLIN, milliseconds);
  if (input->would_block)
    return DOSPLUG_STREAM_AGAIN;
  g_byte_array_set_size (bytes, old_size + READ_SIZE);
  count = read (input->fd, bytes->data + old_size, (size_t) wanted);
  g_byte_array_set_size (bytes, old_size + (guint) MAX (count, 0));
  if (count < 0)
    return errno == EAGAIN || errno == EINTR ? DOSPLUG_STREAM_AGAIN : DOSPLUG_STREAM_ERROR;
  return count ? (int32_t) count : DOSPLUG_STREAM_END;
}

/* As read_more, for --text. The rest of a line that has begun is given a moment to come. */
static int32_t
read_converted (InputStream *input, int milliseconds)
{
  const guint old_size = input->held->len;
  int32_t count;

  do
    {
      g_autoptr (GByteArray) bytes = g_byte_array_new ();

      count
          = read_more (input, bytes, text_holds_input (&input->text) ? LINE_WAIT_MS : milliseconds);
      text_to_dos (&input->text, bytes->data, bytes->len,
                   count > 0                     ? TEXT_GOES_ON
                   : count == DOSPLUG_STREAM_END ? TEXT_ENDS
                                                 : TEXT_PAUSES,
                   input->held);
    }
  while (count > 0 && input->held->len == old_size);
  return input->held->len > old_size ? (int32_t) (input->held->len - old_size) : count;
}

/* Holds more, and returns how much. */
static int32_t
hold_more (InputStream *input, int milliseconds)
{
  const int32_t count = input->text.charset ? read_converted (input, milliseconds)
                                            : read_more (input, input->held, milliseconds);

  if (count == DOSPLUG_STREAM_END)
    input->limit = MIN (input->limit, held_end (input));
  return count;
}

/* How many bytes are held at the position. */
static int32_t
available (InputStream *input)
{
  guint kept = input->is_file ? 1 : PIPE_HISTORY;

  if (input->position < held_end (input))
    return (int32_t) (held_end (input) - input->position);
  if (input->held->len > kept && input->position < input->limit)
    {
      input->held_from = held_end (input) - kept;
      g_byte_array_remove_range (input->held, 0, input->held->len - kept);
    }
  return hold_more (input, 0);
}

int32_t
input_peek (InputStream *input)
{
  int32_t count = available (input);

  return count < 0 ? count : input->held->data[input->position - input->held_from];
}

int32_t
input_read (InputStream *input, void *data, uint32_t count)
{
  int32_t held = available (input);

  if (held < 0)
    return held;
  count = MIN (count, (uint32_t) held);
  memcpy (data, input->held->data + (input->position - input->held_from), count);
  input->position += count;
  return (int32_t) count;
}

/* Holds a pipe's bytes up to `target` or its end. */
static gboolean
read_ahead (InputStream *input, int64_t target, const CancelCheck *cancel)
{
  while (held_end (input) < target)
    {
      int32_t count = hold_more (input, POLL_MS);

      if (count == DOSPLUG_STREAM_END)
        break;
      if (count == DOSPLUG_STREAM_ERROR || held_end (input) - input->position > PIPE_READ_AHEAD
          || cancel->is_cancelled (cancel->context))
        return FALSE;
    }
  return TRUE;
}

static int64_t
input_size (InputStream *input, const CancelCheck *cancel)
{
  struct stat status;

  if (input->is_file)
    return fstat (input->fd, &status) == 0 ? status.st_size : -1;
  return read_ahead (input, INT64_MAX, cancel) ? held_end (input) : -1;
}

int64_t
input_seek (InputStream *input, int64_t offset, uint32_t origin, const CancelCheck *cancel)
{
  int64_t base = origin == SEEK_SET   ? 0
                 : origin == SEEK_CUR ? input->position
                                      : input_size (input, cancel);
  int64_t target = base + offset;

  if (base < 0 || target < 0)
    return DOSPLUG_STREAM_ERROR;
  if (!input->is_file && (target < input->held_from || !read_ahead (input, target, cancel)))
    return DOSPLUG_STREAM_ERROR;
  if (input->is_file && (target < input->held_from || target > held_end (input)))
    {
      if (lseek (input->fd, target, SEEK_SET) < 0)
        return DOSPLUG_STREAM_ERROR;
      g_byte_array_set_size (input->held, 0);
      input->held_from = target;
      input->limit = INT64_MAX;
    }
  return input->position = target;
}

/* ---- Output ---- */

void
output_init (OutputStream *output, int fd)
{
  *output = (OutputStream){ .fd = fd, .is_file = is_file (fd) };
  /* Every write to a file opened with >> goes to its end, so that is the only position it has. */
  output->can_seek = output->is_file && !(fcntl (fd, F_GETFL) & O_APPEND);
  if (output->is_file && !output->can_seek)
    output->position = lseek (fd, 0, SEEK_END);
}

void
output_convert (OutputStream *output, Charset *charset)
{
  output->text.charset = charset;
  output->can_seek = FALSE;
}

/* Waits in poll rather than in write, so that a reader that has stalled cannot outlast a time-out.
 */
static gboolean
await_room (OutputStream *output, const CancelCheck *cancel)
{
  int grace = GRACE_MS;

  while (!output->abandoned && !descriptor_is_ready (output->fd, POLLOUT, POLL_MS))
    if (cancel->is_cancelled (cancel->context))
      output->abandoned = (grace -= POLL_MS) <= 0;
  return !output->abandoned;
}

static int32_t
write_all (OutputStream *output, const void *data, uint32_t count, const CancelCheck *cancel)
{
  uint32_t done = 0;

  while (output->fd >= 0 && done < count)
    {
      ssize_t written;

      if (!output->is_file && !await_room (output, cancel))
        return DOSPLUG_STREAM_END;
      written = write (output->fd, (const uint8_t *) data + done, count - done);
      if (written >= 0)
        {
          done += (uint32_t) written;
          output->position += written;
        }
      else if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
        return (int32_t) done;
      else if (errno != EINTR && errno != EAGAIN)
        return errno == EPIPE || errno == ECONNRESET ? DOSPLUG_STREAM_END : DOSPLUG_STREAM_ERROR;
    }
  return (int32_t) count;
}

/* A count of 0 ends the text. A full medium is taken to have got none of it. */
static int32_t
write_converted (OutputStream *output, const void *data, uint32_t count, const CancelCheck *cancel)
{
  g_autoptr (GByteArray) bytes = g_byte_array_sized_new (count);
  const int64_t position = output->position;
  int32_t written;

  text_from_dos (&output->text, data, count, bytes);
  written = write_all (output, bytes->data, bytes->len, cancel);
  output->position = position + count;
  return written == (int32_t) bytes->len ? (int32_t) count : MIN (written, 0);
}

int32_t
output_write (OutputStream *output, const void *data, uint32_t count, const CancelCheck *cancel)
{
  return (output->text.charset && count ? write_converted : write_all) (output, data, count,
                                                                        cancel);
}

void
output_finish (OutputStream *output, const CancelCheck *cancel)
{
  if (output->text.charset)
    write_converted (output, "", 0, cancel);
}

int64_t
output_seek (OutputStream *output, int64_t offset, uint32_t origin)
{
  int64_t position;

  if (!output->can_seek)
    return offset == (origin == SEEK_SET ? output->position : 0) ? output->position
                                                                 : DOSPLUG_STREAM_ERROR;
  position = lseek (output->fd, offset, (int) origin);
  return position < 0 ? DOSPLUG_STREAM_ERROR : position;
}
