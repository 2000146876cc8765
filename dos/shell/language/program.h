/* Finding a program or a batch file, and starting it. */
#ifndef DOS_SHELL_LANGUAGE_PROGRAM_H
#define DOS_SHELL_LANGUAGE_PROGRAM_H

#include "system/types.h"

/* `text` starts with the name. For a program this does not return: shell_main is called when it has
 * ended. */
void program_run (const char *text, bool loads_high);

/* Tries `name` in each directory of PATH, until `is_wanted` is true of it. */
bool program_find_on_path (const char *name, char *path, bool (*is_wanted) (char *path));

/* Takes away what was set up for the last program. */
void program_forget (void);

#endif
