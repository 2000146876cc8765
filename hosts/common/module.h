/* A host that is a module of the command, so that only those who use its CPU library load it. */
#ifndef HOSTS_COMMON_MODULE_H
#define HOSTS_COMMON_MODULE_H

#include "hosts/common/options.h"

/* The module's one symbol: runs the program and returns the exit status. */
__attribute__ ((visibility ("default"))) int dosplug_host_run (const RunOptions *options);

#endif
