/* The shell's environment block. Names are given in any letter case. */
#ifndef DOS_SHELL_SYSTEM_ENVIRONMENT_H
#define DOS_SHELL_SYSTEM_ENVIRONMENT_H

#include "system/types.h"

/* Moves the variables to a block of at least that many bytes. False if there is no such memory. */
bool environment_resize (uint16_t size);
uint16_t environment_used (void);

/* Where a variable's value starts, or 0 if it is not set. A value may be too long for any buffer.
 */
uint16_t environment_find (const char *name);
char environment_byte (uint16_t offset);

/* Appends the value, if any. False, with nothing changed, if it does not fit. */
bool environment_append (char *to, uint16_t size, const char *name);

/* False if it is not set, or does not fit. */
bool environment_get (char *to, uint16_t size, const char *name);

/* A NULL value removes the variable. If there is no room, the command fails and the old value
 * stays. */
void environment_set (const char *name, const char *value, bool may_grow);

/* Prints the text at that offset as a line, and gives the offset of the next. */
uint16_t environment_print (uint16_t offset);

#endif
