/* A code page as a screen shows it and a keyboard types it. */
#ifndef HOSTS_RUN_IO_CHARSET_H
#define HOSTS_RUN_IO_CHARSET_H

#include <glib.h>
#include <stdint.h>

enum
{
  CHARSET_DEFAULT = 437,
  CHARSET_HIGH = 0x80 /* the first byte that is not ASCII */
};

typedef struct
{
  unsigned wanted, loaded; /* code page numbers; the table is made when first needed */
  gunichar high[CHARSET_HIGH];
} Charset;

/* Appends the bytes as UTF-8. The control characters that a console obeys stay as they are. */
void charset_show (Charset *charset, const uint8_t *bytes, size_t count, GString *text);

/* What a PC shows for a byte in video memory. */
gunichar charset_glyph (Charset *charset, uint8_t byte);

/* The byte for a character outside ASCII, or '?'. */
uint8_t charset_type (Charset *charset, gunichar character);

/* Whole strings in the default code page, which an emulator's own DOS has. Both results are new. */
char *charset_default_to_utf8 (const char *bytes);
char *charset_default_from_utf8 (const char *utf8);

#endif
