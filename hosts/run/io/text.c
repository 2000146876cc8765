/* Converts line ends and characters for --text. Many pairs of a code page's characters are valid
 * UTF-8 by chance, so input is judged by all of it that is at hand, not by the character. */
#include "hosts/run/io/text.h"

#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"
#define CUT_SHORT ((gunichar) -2)

enum
{
  CTRL_Z = 0x1A,
  LINE_HELD_MAX = 64 << 10,
  UTF8_LONGEST = 6
};

static void
put (GByteArray *out, uint8_t byte)
{
  g_byte_array_append (out, &byte, 1);
}

/* ---- To DOS ---- */

/* As g_utf8_get_char_validated, but NUL is a character. */
static gunichar
character_at (const uint8_t *at, const uint8_t *end)
{
  return *at < CHARSET_HIGH ? *at : g_utf8_get_char_validated ((const char *) at, end - at);
}

static const uint8_t *
next_character (const uint8_t *at)
{
  return (const uint8_t *) g_utf8_next_char (at);
}

/* Where what can be converted now ends. */
static const uint8_t *
end_of_finished (const GByteArray *held, TextBreak next)
{
  const uint8_t *end = held->data + held->len;
  const uint8_t *line_end = memrchr (held->data, '\n', held->len);
  const uint8_t *line = line_end ? line_end + 1 : held->data;

  if (next == TEXT_GOES_ON && end - line < LINE_HELD_MAX)
    return line;
  for (guint back = 1; next != TEXT_ENDS && back <= MIN (held->len, UTF8_LONGEST); back++)
    if (character_at (end - back, end) == CUT_SHORT && !memchr (end - back, 0, back))
      return end - back;
  return end;
}

static void
judge (TextConverter *text, const uint8_t *at, const uint8_t *end)
{
  const TextEncoding before = text->encoding;

  for (; at < end && text->encoding <= TEXT_UTF8; at = next_character (at))
    if (!g_unichar_validate (character_at (at, end)))
      text->encoding = before == TEXT_UTF8 ? TEXT_MIXED : TEXT_CODE_PAGE;
    else if (*at >= CHARSET_HIGH)
      text->encoding = TEXT_UTF8;
}

/* Converts a letter with the accents that follow it, and returns what comes next. */
static const uint8_t *
convert_character (TextConverter *text, const uint8_t *at, const uint8_t *end, GByteArray *out)
{
  const gboolean is_utf8 = text->encoding == TEXT_UTF8 || text->encoding == TEXT_MARKED_UTF8;
  gunichar character = is_utf8 ? character_at (at, end) : CUT_SHORT, composed;

  if (*at == '\n' && !text->after_return)
    put (out, '\r');
  text->after_return = *at == '\r';
  if (!g_unichar_validate (character))
    {
      put (out, *at);
      return at + 1;
    }
  for (at = next_character (at);
       at < end && *at >= CHARSET_HIGH
       && g_unichar_compose (character, character_at (at, end), &composed);
       at = next_character (at))
    character = composed;
  put (out,
       character < CHARSET_HIGH ? (uint8_t) character : charset_type (text->charset, character));
  return at;
}

void
text_to_dos (TextConverter *text, const uint8_t *bytes, size_t count, TextBreak next,
             GByteArray *out)
{
  const uint8_t *at, *end;

  if (!text->held)
    text->held = g_byte_array_sized_new (LINE_HELD_MAX);
  g_byte_array_append (text->held, bytes, (guint) count);
  at = text->held->data;
  end = end_of_finished (text->held, next);
  if (!text->has_begun && end - at >= (ptrdiff_t) strlen (UTF8_MARK)
      && memcmp (at, UTF8_MARK, strlen (UTF8_MARK)) == 0)
    {
      text->encoding = TEXT_MARKED_UTF8;
      at += strlen (UTF8_MARK);
    }
  text->has_begun |= end > text->held->data;
  judge (text, at, end);
  while (at < end)
    at = convert_character (text, at, end, out);
  g_byte_array_remove_range (text->held, 0, (guint) (end - text->held->data));
}

/* ---- From DOS ---- */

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
