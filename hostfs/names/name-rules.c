/* Checks and converts file names: 8.3 names, long names, letter case and the form of aliases. */
#include "hostfs/names/name-rules.h"

#include <stdio.h>
#include <string.h>

enum
{
  WILDCARD = NOT_IN_SHORT | NOT_IN_LONG,
  LONG_ONLY = NOT_IN_SHORT | NOT_IN_FCB,
  RESERVED = NOT_IN_SHORT | NOT_IN_LONG | NOT_IN_FCB
};

const uint8_t name_bans[UINT8_MAX + 1] = {
  ['.'] = NOT_IN_SHORT, ['*'] = WILDCARD,  ['?'] = WILDCARD,  ['+'] = LONG_ONLY,
  [','] = LONG_ONLY,    [';'] = LONG_ONLY, ['='] = LONG_ONLY, ['['] = LONG_ONLY,
  [']'] = LONG_ONLY,    ['"'] = RESERVED,  ['/'] = RESERVED,  [':'] = RESERVED,
  ['<'] = RESERVED,     ['>'] = RESERVED,  ['\\'] = RESERVED, ['|'] = RESERVED,
};

/* The core takes these for devices, whatever the extension, so no file may be called so. */
static bool
is_device (const char name[FS_NAME_SIZE])
{
  static const char devices[][NAME_BASE_SIZE + 1]
      = { "NUL     ", "CON     ", "AUX     ", "PRN     ", "CLOCK$  ", "COM1    ",
          "COM2    ", "COM3    ", "COM4    ", "LPT1    ", "LPT2    ", "LPT3    " };

  for (size_t i = 0; i < G_N_ELEMENTS (devices); i++)
    if (memcmp (name, devices[i], NAME_BASE_SIZE) == 0)
      return true;
  return false;
}

static bool
parse_field (const Codepage *codepage, const char *text, size_t length, char *field, size_t size)
{
  if (length == 0 || length > size || text[length - 1] == ' ')
    return false;
  for (size_t i = 0; i < length; i++)
    {
      if (!name_may_hold (text[i], NOT_IN_SHORT))
        return false;
      field[i] = (char) codepage->upper[(uint8_t) text[i]];
    }
  return true;
}

bool
name_parse (const Codepage *codepage, const char *text, char name[FS_NAME_SIZE])
{
  const char *dot = text + strcspn (text, ".");

  memset (name, ' ', FS_NAME_SIZE);
  return text[0] != ' ' && parse_field (codepage, text, (size_t) (dot - text), name, NAME_BASE_SIZE)
         && (!*dot
             || parse_field (codepage, dot + 1, strlen (dot + 1), name + NAME_BASE_SIZE,
                             NAME_EXTENSION_SIZE))
         && !is_device (name);
}

bool
name_is_own (const Codepage *codepage, const char name[FS_NAME_SIZE], const char *utf8)
{
  g_autofree char *text = codepage_from_utf8 (codepage, utf8);
  char own[FS_NAME_SIZE];

  return text && name_parse (codepage, text, own) && memcmp (own, name, FS_NAME_SIZE) == 0;
}

static size_t
unpadded (const char *field, size_t size)
{
  while (size && field[size - 1] == ' ')
    size--;
  return size;
}

void
name_to_text (const char name[FS_NAME_SIZE], char text[NAME_TEXT_SIZE])
{
  const size_t base = unpadded (name, NAME_BASE_SIZE);
  const size_t extension = unpadded (name + NAME_BASE_SIZE, NAME_EXTENSION_SIZE);

  memcpy (text, name, base);
  text[base] = extension ? '.' : '\0';
  memcpy (text + base + 1, name + NAME_BASE_SIZE, extension);
  text[base + 1 + extension] = '\0';
}

void
name_to_fcb (const char *text, char name[FS_NAME_SIZE])
{
  const size_t base = strcspn (text, ".");

  memset (name, ' ', FS_NAME_SIZE);
  memcpy (name, text, MIN (base, NAME_BASE_SIZE));
  if (text[base])
    memcpy (name + NAME_BASE_SIZE, text + base + 1,
            MIN (strlen (text + base + 1), NAME_EXTENSION_SIZE));
}

bool
name_is_wild (const char name[FS_NAME_SIZE])
{
  return memchr (name, '?', FS_NAME_SIZE);
}

bool
name_is_component (const char *utf8)
{
  return *utf8 && !strchr (utf8, '/') && strcmp (utf8, ".") != 0 && strcmp (utf8, "..") != 0;
}

bool
name_is_legal (const char *text)
{
  size_t length = strlen (text);

  if (length == 0 || length >= FS_LONG_NAME_SIZE || strchr (". ", text[length - 1]))
    return false;
  for (size_t i = 0; i < length; i++)
    if (!name_may_hold (text[i], NOT_IN_LONG))
      return false;

  char base[FS_NAME_SIZE];
  length = strcspn (text, ".");
  memset (base, ' ', sizeof base);
  for (size_t i = 0; i < MIN (length, NAME_BASE_SIZE); i++)
    base[i] = g_ascii_toupper (text[i]);
  return length > NAME_BASE_SIZE || !is_device (base);
}

bool
name_is_upper (const Codepage *codepage, const char *text)
{
  for (; *text; text++)
    if (codepage->upper[(uint8_t) *text] != (uint8_t) *text)
      return false;
  return true;
}

void
name_to_upper (const Codepage *codepage, const char *text, char upper[FS_LONG_NAME_SIZE])
{
  size_t i = 0;

  for (; text[i] && i < FS_LONG_NAME_SIZE - 1; i++)
    upper[i] = (char) codepage->upper[(uint8_t) text[i]];
  upper[i] = '\0';
}

char *
name_to_lower_utf8 (const Codepage *codepage, const char *text)
{
  g_autofree char *lower = g_strdup (text);

  for (char *p = lower; *p; p++)
    {
      uint8_t byte = codepage_byte (codepage, g_unichar_tolower (codepage->unicode[(uint8_t) *p]));
      if (codepage->upper[byte] == (uint8_t) *p)
        *p = (char) byte;
    }
  return codepage_to_utf8 (codepage, lower);
}

static void
shorten_field (const Codepage *codepage, const char *text, const char *end, char *field,
               size_t size)
{
  for (size_t length = 0; text < end && length < size; text++)
    if (*text != ' ' && *text != '.')
      field[length++] = (char) (name_allows (*text) ? codepage->upper[(uint8_t) *text] : '_');
}

void
name_shorten (const Codepage *codepage, const char *text, char name[FS_NAME_SIZE])
{
  text += strspn (text, ". ");

  const char *end = text + strlen (text), *dot = strrchr (text, '.');

  memset (name, ' ', FS_NAME_SIZE);
  shorten_field (codepage, text, dot ? dot : end, name, NAME_BASE_SIZE);
  shorten_field (codepage, dot ? dot : end, end, name + NAME_BASE_SIZE, NAME_EXTENSION_SIZE);
}

/* Converts UTF-8 to the code page where it stands. A character that the page lacks becomes '_'. */
static void
convert_lossily (const Codepage *codepage, char *text)
{
  for (const char *next = text; *next; text++)
    {
      const uint8_t byte = codepage_byte (codepage, g_utf8_get_char (next));

      next = g_utf8_next_char (next);
      *text = (char) (byte ? byte : '_');
    }
  *text = '\0';
}

void
name_alias_basis (const Codepage *codepage, const char *utf8, char basis[FS_NAME_SIZE])
{
  g_autofree char *valid = g_utf8_make_valid (utf8, -1);
  g_autofree char *composed
      = g_str_is_ascii (valid) ? NULL : g_utf8_normalize (valid, -1, G_NORMALIZE_NFC);

  if (composed)
    convert_lossily (codepage, composed);
  name_shorten (codepage, composed ? composed : valid, basis);
  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    if (!name_may_hold (basis[i], NOT_IN_SHORT))
      basis[i] = '_';
  if (basis[0] == ' ')
    basis[0] = '_';
}

void
name_alias (const char basis[FS_NAME_SIZE], uint32_t number, char name[FS_NAME_SIZE])
{
  char tail[NAME_TEXT_SIZE];
  size_t length = (size_t) snprintf (tail, sizeof tail, "~%u", MIN (number, NAME_ALIAS_MAX));

  memcpy (name, basis, FS_NAME_SIZE);
  memcpy (name + unpadded (basis, NAME_BASE_SIZE - length), tail, length);
}

bool
name_matches (const char name[FS_NAME_SIZE], const char pattern[FS_NAME_SIZE])
{
  for (size_t i = 0; i < FS_NAME_SIZE; i++)
    if (pattern[i] != '?' && pattern[i] != name[i])
      return false;
  return true;
}

bool
name_parse_label (const Codepage *codepage, const char *utf8, char label[FS_NAME_SIZE])
{
  g_autofree char *text = codepage_from_utf8 (codepage, utf8);

  memset (label, ' ', FS_NAME_SIZE);
  return text && text[0] != ' ' && parse_field (codepage, text, strlen (text), label, FS_NAME_SIZE);
}
