/* Replacing % signs. Each function writes `line`, and fails the command if that overflows. */
#ifndef DOS_SHELL_LANGUAGE_EXPAND_H
#define DOS_SHELL_LANGUAGE_EXPAND_H

#include "system/types.h"

/* %0 to %9, %NAME% and %%. `parameters` are strings one after another, up to an empty one. */
void expand_batch_line (const char *text, const char *parameters);

/* Only %NAME%, and only if it is set, which leaves FOR its own. */
void expand_typed_line (const char *text);

/* Only the variable of a FOR. */
void expand_loop_variable (const char *text, char variable, const char *value);

#endif
