/* The prompt, and the commands that are typed at it. */
#ifndef DOS_SHELL_LANGUAGE_PROMPT_H
#define DOS_SHELL_LANGUAGE_PROMPT_H

#include "system/types.h"

/* From now on, reads commands from standard input whenever nothing else is running. */
void prompt_start (void);

/* Whether the running command was typed, on a keyboard. */
bool prompt_is_attended (void);

/* If echo is on, shows a command as if it had been typed. */
void prompt_echo (const char *text);

void print_version (void);

#endif
