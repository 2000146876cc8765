/* CTTY, which the start and the end of the shell need too. */
#ifndef DOS_SHELL_COMMANDS_CONSOLE_H
#define DOS_SHELL_COMMANDS_CONSOLE_H

#include "system/types.h"

/* As if the shell had been started on it. False if that is not a device. */
bool console_start_on (const char *device);

/* Back to the handles that the shell started with. */
void console_restore (void);

/* Tells INT 24h whether someone can be asked. */
void console_review (void);

#endif
