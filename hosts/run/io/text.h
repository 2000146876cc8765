/* --text: between DOS's text, in a code page and with CR LF, and Unix's, in UTF-8 and with LF. */
#ifndef HOSTS_RUN_IO_TEXT_H
#define HOSTS_RUN_IO_TEXT_H

#include "hosts/run/io/charset.h"

/* One direction of one stream, which may be cut anywhere. Set `charset`, and zero the rest. */
typedef struct
{
  Charset *charset;
  gboolean has_begun, after_return;
  uint8_t held[4]; /* the start of a UTF-8 character */
  size_t held_count;
} TextConverter;

/* Each appends the converted bytes to `out`. A count of 0 says that the stream has ended. */
void text_to_dos (TextConverter *text, const uint8_t *bytes, size_t count, GByteArray *out);
void text_from_dos (TextConverter *text, const uint8_t *bytes, size_t count, GByteArray *out);

#endif
