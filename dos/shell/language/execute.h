/* From a line to the command that it names. */
#ifndef DOS_SHELL_LANGUAGE_EXECUTE_H
#define DOS_SHELL_LANGUAGE_EXECUTE_H

#include "system/types.h"

/* The line that is being run. */
extern char line[LINE_SIZE];

/* CALL has been seen in it, so a batch file that it names will return. */
extern bool is_calling;

/* Runs `line`, with its redirections and pipes. */
void execute_line (void);

/* Runs a part of `line` that has none. If it names a program, this does not return. */
void execute_command (const char *text);

/* For IF and CALL: runs the rest of the line when the internal command has returned. */
void execute_next (const char *text);

NORETURN void fail_on_long_line (void);

#endif
