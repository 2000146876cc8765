/* Printing, and giving a command up. A format knows %s, %c, %u and %X, with a width that may start
 * with - or 0. In a format, \n stands for CR LF. */
#ifndef DOS_SHELL_SYSTEM_OUTPUT_H
#define DOS_SHELL_SYSTEM_OUTPUT_H

#include "system/types.h"

/* The command that messages name, or NULL. */
extern const char *speaker;

/* Set by a message about a disk that is full or faulty. */
extern bool has_lost_data;

/* To standard output. The first write that fails there gives the command up. */
void print (const char *format, ...) PRINTF_LIKE;
void print_bytes (const char *data, uint16_t count);
void output_is_new (void);

/* To standard error, as it is. */
void print_error (const char *format, ...) PRINTF_LIKE;

/* One line on standard error. To fail is to go on with the next command. */
void complain (const char *format, ...) PRINTF_LIKE;
NORETURN void fail (const char *format, ...) PRINTF_LIKE;

/* The same, with the words for `dos_error`. */
void complain_about (const char *subject);
NORETURN void fail_on (const char *subject);
const char *error_text (void);

#endif
