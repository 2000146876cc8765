/* Characters and strings. */
#ifndef DOS_SHELL_SYSTEM_TEXT_H
#define DOS_SHELL_SYSTEM_TEXT_H

#include "system/types.h"

bool is_one_of (char character, const char *set); /* never for the zero that ends a string */
bool is_digit (char character);

char to_upper (char character);
void make_upper (char *text);
void make_lower (char *text);

/* Letter case does not count in these. */
bool starts_with (const char *text, const char *prefix);
int compare_text (const char *a, const char *b);
bool is_text (const char *a, const char *b);

/* Reads the digits at *at, and steps past them. False if there are none, or they exceed 65535. */
bool take_number (const char **at, uint16_t *number);

/* False, with nothing changed, if the result would not fit in `size` bytes. */
bool text_append (char *to, uint16_t size, const char *text, uint16_t length);
bool text_copy (char *to, uint16_t size, const char *text);

uint16_t length_of (const char *text);

#endif
