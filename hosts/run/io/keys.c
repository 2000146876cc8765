/* Turns the escape sequences of xterm, rxvt and the Linux console into a PC's keys, and those into
 * scan codes. libtermkey is not used: it does not read Konsole's ESC O 2 P, and it needs as much
 * code to map its keys as it saves. */
#include "hosts/run/io/keys.h"

#include <string.h>

enum
{
  ESCAPE = 0x1B,
  ASCII_DELETE = 0x7F,
  CONTROL_OFFSET = 0x60, /* from Ctrl-A to a */
  UTF8_LONGEST = 4,
  SEQUENCE_LONGEST = 16,
  SCAN_CTRL_2 = 0x03, /* the key that types NUL */
  SCAN_TAB = 0x0F,
  SCAN_SPACE = 0x39,
  SCAN_F11 = 0x57,
  BIOS_F11 = 0x85,
  SCAN_ALT_DIGITS = 0x76 /* added to a digit's own */
};

/* xterm sends one more than the sum of these as a sequence's second number. */
enum
{
  MODIFIER_SHIFT = 1,
  MODIFIER_ALT = 2,
  MODIFIER_CTRL = 4
};

/* A key is sent as ESC [ or ESC O and its letter, or as ESC [, one of its numbers and ~. */
static const struct
{
  char letter;
  uint8_t number, other_number;
  uint8_t plain, shift, ctrl, alt;
} special_keys[] = {
  { 'A', 0, 0, 0x48, 0x48, 0x8D, 0x98 },  /* up */
  { 'B', 0, 0, 0x50, 0x50, 0x91, 0xA0 },  /* down */
  { 'C', 0, 0, 0x4D, 0x4D, 0x74, 0x9D },  /* right */
  { 'D', 0, 0, 0x4B, 0x4B, 0x73, 0x9B },  /* left */
  { 'H', 1, 7, 0x47, 0x47, 0x77, 0x97 },  /* Home */
  { 'F', 4, 8, 0x4F, 0x4F, 0x75, 0x9F },  /* End */
  { 'Z', 0, 0, 0x0F, 0x0F, 0x94, 0xA5 },  /* Shift-Tab */
  { 0, 2, 0, 0x52, 0x52, 0x92, 0xA2 },    /* Insert */
  { 0, 3, 0, 0x53, 0x53, 0x93, 0xA3 },    /* Delete */
  { 0, 5, 0, 0x49, 0x49, 0x84, 0x99 },    /* Page Up */
  { 0, 6, 0, 0x51, 0x51, 0x76, 0xA1 },    /* Page Down */
  { 'P', 11, 0, 0x3B, 0x54, 0x5E, 0x68 }, /* F1 */
  { 'Q', 12, 0, 0x3C, 0x55, 0x5F, 0x69 }, /* F2 */
  { 'R', 13, 0, 0x3D, 0x56, 0x60, 0x6A }, /* F3 */
  { 'S', 14, 0, 0x3E, 0x57, 0x61, 0x6B }, /* F4 */
  { 0, 15, 0, 0x3F, 0x58, 0x62, 0x6C },   /* F5 */
  { 0, 17, 0, 0x40, 0x59, 0x63, 0x6D },   /* F6 */
  { 0, 18, 0, 0x41, 0x5A, 0x64, 0x6E },   /* F7 */
  { 0, 19, 0, 0x42, 0x5B, 0x65, 0x6F },   /* F8 */
  { 0, 20, 0, 0x43, 0x5C, 0x66, 0x70 },   /* F9 */
  { 0, 21, 0, 0x44, 0x5D, 0x67, 0x71 },   /* F10 */
  { 0, 23, 0, 0x85, 0x87, 0x89, 0x8B },   /* F11 */
  { 0, 24, 0, 0x86, 0x88, 0x8A, 0x8C },   /* F12 */
};

/* Without and with Shift, by scan code from 1. FFh stands for a key that types nothing. */
static const char *const rows[] = {
  "\0331234567890-=\b\tqwertyuiop[]\r\377asdfghjkl;'`\377\\zxcvbnm,./",
  "\033!@#$%^&*()_+\b\tQWERTYUIOP{}\n\377ASDFGHJKL:\"~\377|ZXCVBNM<>?",
};

uint8_t
keys_scan_code (uint8_t character)
{
  if (character == 0 || character == ' ')
    return character ? SCAN_SPACE : SCAN_CTRL_2;
  for (size_t i = 0; i < G_N_ELEMENTS (rows) && character < CHARSET_HIGH; i++)
    {
      const char *key = strchr (rows[i], character);

      if (key)
        return (uint8_t) (key - rows[i] + 1);
    }
  return character < ' ' ? keys_scan_code (character + CONTROL_OFFSET) : 0;
}

static KeyPress
special_press (uint8_t code)
{
  for (size_t i = 0; i < G_N_ELEMENTS (special_keys); i++)
    {
      const uint8_t plain = special_keys[i].plain;
      const uint8_t forms[]
          = { plain, special_keys[i].shift, special_keys[i].ctrl, special_keys[i].alt };
      const uint8_t *form = memchr (forms, code, sizeof forms);

      if (form)
        return (KeyPress){ plain >= BIOS_F11 ? plain - BIOS_F11 + SCAN_F11 : plain,
                           code == SCAN_TAB ? KEY_SHIFT : (KeyModifier) (form - forms) };
    }
  if (code == SCAN_CTRL_2)
    return (KeyPress){ code, KEY_CTRL };
  return (KeyPress){ code > SCAN_ALT_DIGITS ? code - SCAN_ALT_DIGITS : code, KEY_ALT };
}

KeyPress
keys_press (uint16_t key)
{
  const uint8_t character = (uint8_t) key, code = (uint8_t) (key >> 8);

  if (!character)
    return special_press (code);
  if (character == ' ' || strchr (rows[0], character))
    return (KeyPress){ code, KEY_PLAIN };
  return (KeyPress){ code, character < ' ' ? KEY_CTRL : KEY_SHIFT };
}

static void
add_character (GByteArray *keys, uint8_t character)
{
  g_byte_array_append (keys, &character, 1);
}

static void
add_special (GByteArray *keys, uint8_t scan_code)
{
  add_character (keys, 0);
  add_character (keys, scan_code);
}

static void
add_sequence (GByteArray *keys, char letter, unsigned number, unsigned modifiers)
{
  for (size_t i = 0; i < G_N_ELEMENTS (special_keys); i++)
    if (letter == '~'
            ? number && (number == special_keys[i].number || number == special_keys[i].other_number)
            : letter && letter == special_keys[i].letter)
      add_special (keys, modifiers & MODIFIER_ALT     ? special_keys[i].alt
                         : modifiers & MODIFIER_CTRL  ? special_keys[i].ctrl
                         : modifiers & MODIFIER_SHIFT ? special_keys[i].shift
                                                      : special_keys[i].plain);
}

/* `bytes` starts with ESC [ or ESC O. */
static size_t
decode_sequence (const uint8_t *bytes, size_t count, GByteArray *keys)
{
  unsigned numbers[2] = { 0, 0 };
  size_t which = 0;

  if (count > 2 && bytes[2] == '[') /* the Linux console's F1 to F5 */
    {
      if (count > 3)
        add_sequence (keys, '~', bytes[3] - 'A' + 11U, 0);
      return count > 3 ? 4 : 0;
    }
  for (size_t at = 2; at < count; at++)
    if (g_ascii_isdigit (bytes[at]) && at < SEQUENCE_LONGEST)
      numbers[which] = numbers[which] * 10 + bytes[at] - '0';
    else if (bytes[at] == ';' && at < SEQUENCE_LONGEST)
      which = 1;
    else
      {
        add_sequence (keys, (char) bytes[at], numbers[0], numbers[1] ? numbers[1] - 1 : 0);
        return at + 1;
      }
  return 0;
}

static size_t
decode_escape (const uint8_t *bytes, size_t count, gboolean complete, GByteArray *keys)
{
  uint8_t next = count > 1 ? bytes[1] : 0;
  size_t used = 0;

  if (next == '[' || next == 'O')
    used = decode_sequence (bytes, count, keys);
  else if (g_ascii_isalnum (next)) /* with Alt */
    {
      add_special (
          keys, (uint8_t) (keys_scan_code (next) + (g_ascii_isdigit (next) ? SCAN_ALT_DIGITS : 0)));
      used = 2;
    }
  else if (count > 1)
    complete = TRUE;
  if (used || !complete)
    return used;
  add_character (keys, ESCAPE);
  return 1;
}

static size_t
decode_utf8 (const uint8_t *bytes, size_t count, gboolean complete, Charset *charset,
             GByteArray *keys)
{
  gunichar character
      = g_utf8_get_char_validated ((const char *) bytes, (gssize) MIN (count, UTF8_LONGEST));
  gboolean valid = g_unichar_validate (character);

  if (character == (gunichar) -2 && !complete)
    return 0;
  add_character (keys, valid ? charset_type (charset, character) : '?');
  return valid ? (size_t) g_unichar_to_utf8 (character, NULL) : 1;
}

size_t
keys_decode (const uint8_t *bytes, size_t count, gboolean complete, Charset *charset,
             GByteArray *keys)
{
  if (*bytes == ESCAPE)
    return decode_escape (bytes, count, complete, keys);
  if (*bytes >= CHARSET_HIGH)
    return decode_utf8 (bytes, count, complete, charset, keys);
  if (*bytes == 0)
    add_special (keys, SCAN_CTRL_2);
  else /* Enter is a line feed when it was typed before the terminal was taken over. */
    add_character (keys, *bytes == ASCII_DELETE ? '\b' : *bytes == '\n' ? '\r' : *bytes);
  return 1;
}
