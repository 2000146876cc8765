/* Lines of a batch file or of standard input that starts with the UTF-8 mark. */
#ifndef DOS_SHELL_LANGUAGE_UTF8_H
#define DOS_SHELL_LANGUAGE_UTF8_H

#include "system/types.h"

#define UTF8_MARK "\357\273\277"

enum
{
  UTF8_MARK_SIZE = 3
};

bool is_ascii (const char *text);

/* Converts a line to the code page, where it lies. One that is not UTF-8 after all stays as it is.
 * False, with `dos_error` set, if it cannot be converted: a '?' in its place would be a wildcard.
 */
bool utf8_convert (char *text);

/* For such a line: fails the command and the job, unless it is a remark, a GOTO or only prints. */
void utf8_check_harmless (const char *text);

#endif
