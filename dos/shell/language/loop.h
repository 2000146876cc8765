/* FOR loops. */
#ifndef DOS_SHELL_LANGUAGE_LOOP_H
#define DOS_SHELL_LANGUAGE_LOOP_H

#include "system/types.h"

/* The redirections of the line are made anew for each item. */
void loop_start (char variable, const char *items, uint16_t length, const char *command);

/* Ends the loop that the running command is the body of. False if there is none. */
bool loop_abandon (void);

#endif
