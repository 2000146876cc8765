/* Finding a program or a batch file, and starting it. */
#ifndef DOS_SHELL_LANGUAGE_PROGRAM_H
#define DOS_SHELL_LANGUAGE_PROGRAM_H

#include "system/types.h"

/* `text` starts with the name. For a program this does not return: shell_main is called when it has
 * ended. */
void program_run (const char *text, bool loads_high);

/* Takes away what was set up for it. */
void program_forget (void);

#endif
