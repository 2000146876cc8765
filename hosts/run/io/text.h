/* --text: between DOS's text, in a code page and with CR LF, and Unix's, in UTF-8 and with LF. */
#ifndef HOSTS_RUN_IO_TEXT_H
#define HOSTS_RUN_IO_TEXT_H

#include "hosts/run/io/charset.h"

typedef enum
{
  TEXT_UNKNOWN, /* it has all been ASCII */
  TEXT_UTF8,
  TEXT_MARKED_UTF8, /* by a byte order mark, so that a stray byte does not change that */
  TEXT_CODE_PAGE,
  TEXT_MIXED /* it was converted as UTF-8, and then turned out not to be */
} TextEncoding;

/* One direction of one stream, which may be cut anywhere. Set `charset`, and zero the rest. */
typedef struct
{
  Charset *charset;
  gboolean has_begun, after_return;
  TextEncoding encoding;
  GByteArray *held; /* input that is not converted yet, or NULL */
} TextConverter;

/* What is known of the input that follows. */
typedef enum
{
  TEXT_GOES_ON, /* so an unfinished line is held: its encoding and its accents are yet to be seen */
  TEXT_PAUSES,  /* only an unfinished character is held */
  TEXT_ENDS
} TextBreak;

/* Each appends the converted bytes to `out`. For the second, a count of 0 ends the stream. */
void text_to_dos (TextConverter *text, const uint8_t *bytes, size_t count, TextBreak next,
                  GByteArray *out);
void text_from_dos (TextConverter *text, const uint8_t *bytes, size_t count, GByteArray *out);

static inline gboolean
text_holds_input (const TextConverter *text)
{
  return text->held && text->held->len;
}

#endif
