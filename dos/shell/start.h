/* The start and the end of the shell. */
#ifndef DOS_SHELL_START_H
#define DOS_SHELL_START_H

#include "system/types.h"

/* Acts on COMMAND's own arguments, and leaves its first command, if any, in `line`. */
void shell_start (void);

NORETURN void shell_exit (void);

#endif
