/* Reading the lines of a batch file. They may end with CR LF, LF or CR, and Ctrl-Z ends the file.
 */
#ifndef DOS_SHELL_LANGUAGE_READER_H
#define DOS_SHELL_LANGUAGE_READER_H

#include "system/types.h"

typedef enum
{
  READ_LINE,
  READ_LONG_LINE,        /* of which only the start was stored */
  READ_UNCONVERTED_LINE, /* in UTF-8; see utf8_check_harmless */
  READ_END,
  READ_UTF_16,
  READ_ERROR /* see `dos_error` */
} ReadResult;

bool reader_open (const char *path, uint32_t position);
ReadResult reader_next (char *text); /* of LINE_SIZE */

/* Gives the position of the next line. */
uint32_t reader_close (void);

/* Whether the last line was ended by the end of the file. */
bool reader_has_ended (void);

#endif
