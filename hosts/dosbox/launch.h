/* The command's side of the DOSBox host. */
#ifndef HOSTS_DOSBOX_LAUNCH_H
#define HOSTS_DOSBOX_LAUNCH_H

#include "hosts/common/options.h"

const char *dosbox_lacks (void);
/* Without a command in the options, it opens the prompt. */
int dosbox_run (const RunOptions *options);

#endif
