/* The emulators that the command can run a program on. */
#ifndef CLI_HOSTS_H
#define CLI_HOSTS_H

#include "hosts/run/options/options.h"

/* Runs the program on the host that the options name, and returns the exit status. */
int hosts_run (const RunOptions *options);

gboolean hosts_is_dosbox (const char *name);

#endif
