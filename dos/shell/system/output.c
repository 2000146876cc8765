/* Formats and prints output and messages. */
#include "system/output.h"

#include <stdarg.h>

#include "system/dos.h"
#include "system/resident.h"
#include "system/text.h"

typedef struct
{
  uint16_t error;
  const char *text;
} ErrorText;

static const ErrorText error_texts[] = {
  { ERROR_FILE_NOT_FOUND, "no such file" },
  { ERROR_PATH_NOT_FOUND, "no such directory" },
  { ERROR_TOO_MANY_FILES, "too many files are open" },
  { ERROR_ACCESS_DENIED, "access is denied" },
  { ERROR_NO_MEMORY, "not enough memory" },
  { ERROR_BAD_FORMAT, "not a valid program" },
  { ERROR_BAD_DRIVE, "no such drive" },
  { ERROR_CURRENT_DIRECTORY, "it is the current directory" },
  { ERROR_NO_MORE_FILES, "no such file" },
  { ERROR_WRITE_PROTECTED, "the drive is write-protected" },
  { ERROR_NOT_READY, "the drive is not ready" },
  { ERROR_SHARING, "it is in use" },
  { ERROR_LOCKED, "it is locked" },
  { ERROR_DISK_FULL, "the disk is full" },
  { ERROR_FILE_EXISTS, "it exists already" },
};

const char *speaker;
bool has_lost_data;

static char buffer[160];
static uint16_t buffered;
static Handle target;
static bool has_failed;

static void
write_to (Handle handle, const char *data, uint16_t count)
{
  if (!count || dos_write (handle, data, count) || handle != STANDARD_OUTPUT || has_failed)
    return;
  has_failed = true;
  fail_on ("cannot write the output");
}

static void
flush (void)
{
  const uint16_t count = buffered;

  buffered = 0;
  write_to (target, buffer, count);
}

static void
put (char character)
{
  if (buffered == sizeof buffer)
    flush ();
  buffer[buffered++] = character;
}

static void
put_text (const char *text)
{
  while (*text)
    put (*text++);
}

static void
pad (char filler, uint16_t length, uint16_t width)
{
  for (; length < width; length++)
    put (filler);
}

/* Fills the digits in backwards from `end`. */
static const char *
digits_of (uint16_t number, uint16_t base, char *end)
{
  *end = '\0';
  do
    *--end = "0123456789ABCDEF"[number % base];
  while ((number /= base) != 0);
  return end;
}

static void
put_formatted (const char *format, va_list arguments)
{
  char digits[6];

  for (; *format; format++)
    if (*format == '\n')
      put_text ("\r\n");
    else if (*format != '%')
      put (*format);
    else
      {
        const char flag = *++format;
        const char *text = digits;
        uint16_t width = 0;

        format += flag == '-';
        take_number (&format, &width);
        digits[1] = '\0';
        if (*format == 's')
          text = va_arg (arguments, char *);
        else if (*format == 'c')
          digits[0] = (char) va_arg (arguments, int);
        else
          text = digits_of ((uint16_t) va_arg (arguments, unsigned), *format == 'u' ? 10 : 16,
                            digits + 5);
        if (flag != '-')
          pad (flag == '0' ? '0' : ' ', length_of (text), width);
        put_text (text);
        if (flag == '-')
          pad (' ', length_of (text), width);
      }
}

static void
send (Handle handle, const char *format, va_list arguments)
{
  target = handle;
  put_formatted (format, arguments);
  flush ();
}

void
print (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  send (STANDARD_OUTPUT, format, arguments);
  va_end (arguments);
}

void
print_bytes (const char *data, uint16_t count)
{
  write_to (STANDARD_OUTPUT, data, count);
}

void
output_is_new (void)
{
  has_failed = false;
}

void
print_error (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  send (STANDARD_ERROR, format, arguments);
  va_end (arguments);
}

static void
send_message (const char *format, va_list arguments)
{
  target = STANDARD_ERROR;
  if (speaker)
    {
      put_text (speaker);
      put_text (": ");
    }
  put_formatted (format, arguments);
  put_text ("\r\n");
  flush ();
}

void
complain (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  send_message (format, arguments);
  va_end (arguments);
}

void
fail (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  send_message (format, arguments);
  va_end (arguments);
  restart (EVENT_FAILED);
}

const char *
error_text (void)
{
  uint16_t i;

  for (i = 0; i < COUNT_OF (error_texts); i++)
    if (error_texts[i].error == dos_error)
      return error_texts[i].text;
  return "DOS reports a fault";
}

/* The errors of the disk itself, as against those of a name. */
static void
note_loss (void)
{
  if (dos_error == ERROR_DISK_FULL
      || (dos_error >= ERROR_FIRST_FAULT && dos_error <= ERROR_LAST_FAULT))
    has_lost_data = true;
}

void
complain_about (const char *subject)
{
  note_loss ();
  complain ("%s: %s", subject, error_text ());
}

void
fail_on (const char *subject)
{
  note_loss ();
  fail ("%s: %s", subject, error_text ());
}
