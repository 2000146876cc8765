/* Describes the guest's code page, and converts its text to and from UTF-8. */
#ifndef HOSTFS_NAMES_CODEPAGE_H
#define HOSTFS_NAMES_CODEPAGE_H

#include <glib.h>
#include <stdint.h>

typedef struct
{
  uint16_t number;
  uint16_t unicode[256];
  uint8_t upper[256];   /* DOS's own upper-casing, for text and file names alike */
  uint8_t collate[256]; /* DOS's sorting weights */
} Codepage;

/* NULL, with an error that lists the known ones, if there is no such code page. Free with g_free.
 */
Codepage *codepage_new (uint16_t number, GError **error);

/* The byte for a Unicode character; 0 if the code page has none. */
uint8_t codepage_byte (const Codepage *codepage, gunichar character);

/* Both return new strings. The first takes composed or decomposed text, and gives NULL when it is
 * not UTF-8 or the code page lacks a character. */
char *codepage_from_utf8 (const Codepage *codepage, const char *utf8);
char *codepage_to_utf8 (const Codepage *codepage, const char *bytes);

#endif
