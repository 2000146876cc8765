/* Shows a progress line on the terminal. */
#ifndef CLI_REGRESSION_PROGRESS_H
#define CLI_REGRESSION_PROGRESS_H

#include <glib.h>

/* One line on standard error, if that is a terminal, which the next one replaces. */
void progress_show (const char *format, ...) G_GNUC_PRINTF (1, 2);
void progress_wipe (void);
/* For a process that leaves that line to its parent. */
void progress_silence (void);

#endif
