/* Lets the regression program clean up before a signal ends it. */
#ifndef CLI_REGRESSION_STOP_H
#define CLI_REGRESSION_STOP_H

#include <glib.h>

/* From now on the signals that would end the process only set a flag, so that it can clean up. */
void stop_watch_signals (void);
int stop_signal (void);
/* FALSE, with an error, once such a signal has come. */
gboolean stop_check (GError **error);
/* Asks for SIGTERM when the parent dies. It has the form of a GSpawnChildSetupFunc. */
void stop_with_parent (void *unused);

#endif
