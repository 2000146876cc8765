/* Converts line ends and characters for --text. */
#include "hosts/run/io/text.h"

#include <string.h>

enum
{
  CTRL_Z = 0x1A,
  BYTE_ORDER_MARK = 0xFEFF,
  UTF8_LONGEST = 6
};

static void
put (GByteArray *out, uint8_t byte)
{
  g_byte_array_append (out, &byte, 1);
}

/* Converts the first held character, and returns how many bytes it was; 0 if it needs more. */
static size_t
convert_held (TextConverter *text, gboolean has_ended, GByteArray *out)
{
  const uint8_t first = text->held[0];
  const gunichar character
      = first < CHARSET_HIGH
            ? first
            : g_utf8_get_char_validated ((const char *) text->held, (gssize) text->held_count);
  const gboolean is_utf8 = g_unichar_validate (character);

  if (character == (gunichar) -2 && !has_ended && text->held_count < sizeof text->held)
    return 0;
  if (first == '\n' && !text->after_return)
    put (out, '\r');
  if (!is_utf8 || first < CHARSET_HIGH)
    put (out, first);
  else if (character != BYTE_ORDER_MARK || text->has_begun)
    put (out, charset_type (text->charset, character));
  text->after_return = first == '\r';
  text->has_begun = TRUE;
  return is_utf8 ? (size_t) g_unichar_to_utf8 (character, NULL) : 1;
}

static void
drain (TextConverter *text, gboolean has_ended, GByteArray *out)
{
  for (size_t used; text->held_count && (used = convert_held (text, has_ended, out));)
    memmove (text->held, text->held + used, text->held_count -= used);
}

void
text_to_dos (TextConverter *text, const uint8_t *bytes, size_t count, GByteArray *out)
{
  for (size_t i = 0; i < count; i++)
    {
      text->held[text->held_count++] = bytes[i];
      drain (text, FALSE, out);
    }
  drain (text, count == 0, out);
}

/* A CR waits for the next byte. Ctrl-Z only marks the end of a DOS text. */
void
text_from_dos (TextConverter *text, const uint8_t *bytes, size_t count, GByteArray *out)
{
  for (const uint8_t *byte = bytes; byte < bytes + count; byte++)
    {
      char utf8[UTF8_LONGEST];

      if (text->after_return && *byte != '\n' && *byte != '\r')
        put (out, '\r');
      text->after_return = *byte == '\r';
      if (*byte >= CHARSET_HIGH)
        g_byte_array_append (
            out, (uint8_t *) utf8,
            (guint) g_unichar_to_utf8 (charset_glyph (text->charset, *byte), utf8));
      else if (*byte != '\r' && *byte != CTRL_Z)
        put (out, *byte);
    }
  if (!count && text->after_return)
    put (out, '\r');
}
