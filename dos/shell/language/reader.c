/* Reads the lines of batch files. One is open at a time, and only between commands. */
#include "language/reader.h"

#include "language/utf8.h"
#include "system/dos.h"

enum
{
  END = -1
};

static Handle file;
static uint8_t buffer[256];
static uint32_t buffer_position;
static uint16_t next, filled;
static bool has_ended, has_failed;

bool
reader_open (const char *path, uint32_t position)
{
  file = dos_open (path, OPEN_READ);
  if (file == NO_HANDLE)
    return false;
  if (position)
    dos_seek (file, position);
  buffer_position = position;
  next = filled = 0;
  has_ended = has_failed = false;
  return true;
}

static int
peek (void)
{
  if (next == filled)
    {
      buffer_position += filled;
      next = 0;
      has_failed = !dos_read (file, buffer, sizeof buffer, &filled);
    }
  return next == filled || buffer[next] == CTRL_Z ? END : buffer[next];
}

static bool
starts_file (const char *mark, uint16_t size)
{
  return filled >= size && memcmp (buffer, mark, size) == 0;
}

/* Steps past a UTF-8 mark. False for UTF-16, which without its mark shows by the zeros. */
static bool
check_encoding (void)
{
  if (starts_file (UTF8_MARK, UTF8_MARK_SIZE))
    next = UTF8_MARK_SIZE;
  return !starts_file ("\377\376", 2) && !starts_file ("\376\377", 2)
         && !(filled >= 4 && !buffer[0] != !buffer[1] && !buffer[0] == !buffer[2]
              && !buffer[1] == !buffer[3]);
}

/* The file is opened anew for each line, so its mark is looked for only when that matters. */
static bool
is_utf8 (void)
{
  char start[UTF8_MARK_SIZE];
  uint16_t count = 0;

  dos_seek (file, 0L);
  has_failed = has_failed || !dos_read (file, start, sizeof start, &count);
  dos_seek (file, buffer_position + filled);
  return !has_failed && count == sizeof start && memcmp (start, UTF8_MARK, sizeof start) == 0;
}

ReadResult
reader_next (char *text)
{
  int byte;
  uint16_t length = 0;
  bool fits = true, is_converted;

  peek ();
  if (!buffer_position && !next && !check_encoding ())
    return READ_UTF_16;
  for (; (byte = peek ()) != END && byte != '\r' && byte != '\n'; next++)
    if (length < LINE_SIZE - 1)
      text[length++] = (char) byte;
    else
      fits = false;
  text[length] = '\0';
  has_ended = byte == END;
  is_converted = is_ascii (text) || !is_utf8 () || utf8_convert (text);
  if (has_failed)
    return READ_ERROR;
  next += !has_ended;
  if (byte == '\r' && peek () == '\n')
    next++;
  if (has_ended && !length)
    return READ_END;
  return !fits ? READ_LONG_LINE : is_converted ? READ_LINE : READ_UNCONVERTED_LINE;
}

bool
reader_has_ended (void)
{
  return has_ended;
}

uint32_t
reader_close (void)
{
  dos_close (file);
  return buffer_position + next;
}
