/* Compares, copies and scans characters and strings. */
#include "system/text.h"

#include "system/dos.h"

bool
is_one_of (char character, const char *set)
{
  return character && strchr (set, character);
}

bool
is_digit (char character)
{
  return character >= '0' && character <= '9';
}

char
to_upper (char character)
{
  if (character >= 'a' && character <= 'z')
    return (char) (character - 'a' + 'A');
  if ((uint8_t) character < 0x80 || dos_major () < 4)
    return character;
  int21 (0x6520, 0, 0, (uint8_t) character);
  return (char) LOW (cpu.dx);
}

void
make_upper (char *text)
{
  for (; *text; text++)
    *text = to_upper (*text);
}

void
make_lower (char *text)
{
  for (; *text; text++)
    if (*text >= 'A' && *text <= 'Z')
      *text = (char) (*text - 'A' + 'a');
}

bool
starts_with (const char *text, const char *prefix)
{
  for (; *prefix; prefix++, text++)
    if (to_upper (*text) != to_upper (*prefix))
      return false;
  return true;
}

int
compare_text (const char *a, const char *b)
{
  for (; *a && to_upper (*a) == to_upper (*b); a++)
    b++;
  return (int) (uint8_t) to_upper (*a) - (int) (uint8_t) to_upper (*b);
}

bool
is_text (const char *a, const char *b)
{
  return compare_text (a, b) == 0;
}

bool
take_number (const char **at, uint16_t *number)
{
  const char *first = *at;
  uint32_t value = 0;

  for (; is_digit (**at) && value <= 0xFFFFL; ++*at)
    value = value * 10 + (uint16_t) (**at - '0');
  *number = (uint16_t) value;
  return *at != first && value <= 0xFFFFL;
}

bool
text_append (char *to, uint16_t size, const char *text, uint16_t length)
{
  const uint16_t used = length_of (to);

  if (length >= size - used)
    return false;
  memcpy (to + used, text, length);
  to[used + length] = '\0';
  return true;
}

bool
text_copy (char *to, uint16_t size, const char *text)
{
  const uint16_t length = length_of (text);

  if (length >= size)
    return false;
  memmove (to, text, length + 1U);
  return true;
}

uint16_t
length_of (const char *text)
{
  return (uint16_t) strlen (text);
}
