/* Batch files. */
#ifndef DOS_SHELL_LANGUAGE_BATCH_H
#define DOS_SHELL_LANGUAGE_BATCH_H

#include "system/types.h"

/* `text` is the command, whose words become the parameters. Without CALL, the new file takes the
 * place of the one that is running. */
void batch_start (const char *path, const char *text);

bool batch_is_running (void);

/* Outside a batch file these do nothing. */
void batch_shift (void);
void batch_go_to (const char *label);

#endif
