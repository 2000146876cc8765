/* Converts a code page to UTF-8 and back, by the tables that the drives use. */
#include "hosts/run/io/charset.h"

#include "hostfs/names/codepage.h"

#include <string.h>

enum
{
  ASCII_DELETE = 0x7F,
  HOUSE = 0x2302,
  REPLACEMENT = 0xFFFD
};

/* What a PC shows for bytes 0 to 31. */
static const char low_glyphs[] = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";

static const gunichar *
high_half (Charset *charset)
{
  if (charset->loaded == charset->wanted)
    return charset->high;

  g_autofree Codepage *codepage = codepage_new ((uint16_t) charset->wanted, NULL);

  for (int i = 0; i < CHARSET_HIGH; i++)
    charset->high[i] = codepage ? codepage->unicode[CHARSET_HIGH + i] : REPLACEMENT;
  charset->loaded = charset->wanted;
  return charset->high;
}

gunichar
charset_glyph (Charset *charset, uint8_t byte)
{
  if (byte < ' ')
    return g_utf8_get_char (g_utf8_offset_to_pointer (low_glyphs, byte));
  if (byte >= CHARSET_HIGH)
    return high_half (charset)[byte - CHARSET_HIGH];
  return byte == ASCII_DELETE ? HOUSE : byte;
}

/* ESC passes, as if ANSI.SYS were loaded. */
void
charset_show (Charset *charset, const uint8_t *bytes, size_t count, GString *text)
{
  for (const uint8_t *byte = bytes; byte < bytes + count; byte++)
    if (*byte >= ' ' ? *byte < ASCII_DELETE : *byte && strchr ("\a\b\t\n\r\033", *byte))
      g_string_append_c (text, (char) *byte);
    else
      g_string_append_unichar (text, charset_glyph (charset, *byte));
}

uint8_t
charset_type (Charset *charset, gunichar character)
{
  const gunichar *high = high_half (charset);

  for (int i = 0; i < CHARSET_HIGH; i++)
    if (high[i] == character)
      return (uint8_t) (CHARSET_HIGH + i);
  return '?';
}

char *
charset_default_to_utf8 (const char *bytes)
{
  g_autofree Codepage *codepage = codepage_new (CHARSET_DEFAULT, NULL);

  return codepage_to_utf8 (codepage, bytes);
}

char *
charset_default_from_utf8 (const char *utf8)
{
  g_autofree char *valid = g_utf8_make_valid (utf8, -1);
  Charset charset = { .wanted = CHARSET_DEFAULT };
  GString *bytes = g_string_new (NULL);

  for (const char *at = valid; *at; at = g_utf8_next_char (at))
    g_string_append_c (bytes, (uint8_t) *at < CHARSET_HIGH
                                  ? *at
                                  : (char) charset_type (&charset, g_utf8_get_char (at)));
  return g_string_free (bytes, FALSE);
}
