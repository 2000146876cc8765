/* Declares what a host exports if it is a module of the command. A module keeps its CPU library
 * from being loaded by those who do not use it. */
#ifndef HOSTS_RUN_MODULE_H
#define HOSTS_RUN_MODULE_H

#include "hosts/run/options/options.h"

/* Runs the program and returns the exit status. */
__attribute__ ((visibility ("default"))) int dosplug_host_run (const RunOptions *options);

/* The name and version of the CPU library that it has. Free it. */
__attribute__ ((visibility ("default"))) char *dosplug_host_version (void);

/* Optional: TRUE if this build is so slow that a DOSBox makes a better default. */
__attribute__ ((visibility ("default"))) gboolean dosplug_host_is_slow (void);

#endif
