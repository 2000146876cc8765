/* The rules of file names: 8.3 names, long names, letter case and the shape of aliases. */
#include "hostfs/names/names.h"

#include <stdio.h>
#include <string.h>

enum
{
  EXTENSION_SIZE = FS_NAME_SIZE - NAME_STEM_SIZE
};

typedef enum
{
  FITS_ANY_NAME,
  FITS_LONG_NAME,
  FITS_NO_NAME
} Fit;

static const uint8_t fits[UINT8_MAX + 1] = {
  ['.'] = FITS_LONG_NAME, ['+'] = FITS_LONG_NAME, [','] = FITS_LONG_NAME, [';'] = FITS_LONG_NAME,
  ['='] = FITS_LONG_NAME, ['['] = FITS_LONG_NAME, [']'] = FITS_LONG_NAME, ['"'] = FITS_NO_NAME,
  ['*'] = FITS_NO_NAME,   ['/'] = FITS_NO_NAME,   [':'] = FITS_NO_NAME,   ['<'] = FITS_NO_NAME,
  ['>'] = FITS_NO_NAME,   ['?'] = FITS_NO_NAME,   ['\\'] = FITS_NO_NAME,  ['|'] = FITS_NO_NAME,
};

static bool
fits_long_name (uint8_t c)
{
  return c >= ' ' && fits[c] != FITS_NO_NAME;
}

static bool
fits_short_name (uint8_t c)
{
  return c >= ' ' && fits[c] == FITS_ANY_NAME;
}

/* The core takes these for devices, whatever the extension, so no file may be called so. */
static bool
is_device (const char name[FS_NAME_SIZE])
{
  static const char devices[][NAME_STEM_SIZE + 1]
      = { "NUL     ", "CON     ", "AUX     ", "PRN     ", "CLOCK$  ", "COM1    ",
          "COM2    ", "COM3    ", "COM4    ", "LPT1    ", "LPT2    ", "LPT3    " };

  for (size_t i = 0; i < G_N_ELEMENTS (devices); i++)
    if (memcmp (name, devices[i], NAME_STEM_SIZE) == 0)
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
      if (!fits_short_name ((uint8_t) text[i]))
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
  return text[0] != ' ' && parse_field (codepage, text, (size_t) (dot - text), name, NAME_STEM_SIZE)
         && (!*dot
             || parse_field (codepage, dot + 1, strlen (dot + 1), name + NAME_STEM_SIZE,
                             EXTENSION_SIZE))
         && !is_device (name);
}

static size_t
unpadded (const char *field, size_t size)
{
  while (size && field[size - 1] == ' ')
    size--;
  return size;
}

void
name_format (const char name[FS_NAME_SIZE], char text[NAME_TEXT_SIZE])
{
  size_t stem = unpadded (name, NAME_STEM_SIZE);
  size_t extension = unpadded (name + NAME_STEM_SIZE, EXTENSION_SIZE);

  memcpy (text, name, stem);
  text[stem] = '.';
  memcpy (text + stem + 1, name + NAME_STEM_SIZE, extension);
  text[extension ? stem + 1 + extension : stem] = '\0';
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
    if (!fits_long_name ((uint8_t) text[i]))
      return false;

  char stem[FS_NAME_SIZE];
  length = strcspn (text, ".");
  memset (stem, ' ', sizeof stem);
  for (size_t i = 0; i < MIN (length, NAME_STEM_SIZE); i++)
    stem[i] = g_ascii_toupper (text[i]);
  return length > NAME_STEM_SIZE || !is_device (stem);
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
fill_basis_field (const Codepage *codepage, const char *text, const char *end, char *field,
                  size_t size)
{
  for (size_t length = 0; text < end && length < size; text = g_utf8_next_char (text))
    {
      uint8_t byte = codepage->upper[codepage_byte (codepage, g_utf8_get_char (text))];
      if (byte != ' ' && byte != '.')
        field[length++] = (char) (fits_short_name (byte) ? byte : '_');
    }
}

void
name_alias_basis (const Codepage *codepage, const char *utf8, char basis[FS_NAME_SIZE])
{
  g_autofree char *valid = g_utf8_make_valid (utf8, -1);
  g_autofree char *composed
      = g_str_is_ascii (valid) ? NULL : g_utf8_normalize (valid, -1, G_NORMALIZE_NFC);
  const char *text = composed ? composed : valid;

  text += strspn (text, ". ");
  const char *end = text + strlen (text);
  const char *dot = strrchr (text, '.');

  memset (basis, ' ', FS_NAME_SIZE);
  basis[0] = '_';
  fill_basis_field (codepage, text, dot ? dot : end, basis, NAME_STEM_SIZE);
  if (dot)
    fill_basis_field (codepage, dot, end, basis + NAME_STEM_SIZE, EXTENSION_SIZE);
}

void
name_alias (const char basis[FS_NAME_SIZE], uint32_t number, char name[FS_NAME_SIZE])
{
  char tail[NAME_TEXT_SIZE];
  size_t length = (size_t) snprintf (tail, sizeof tail, "~%u", MIN (number, NAME_ALIAS_MAX));

  memcpy (name, basis, FS_NAME_SIZE);
  memcpy (name + unpadded (basis, NAME_STEM_SIZE - length), tail, length);
}

bool
name_fits (const char name[FS_NAME_SIZE], const char pattern[FS_NAME_SIZE])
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
