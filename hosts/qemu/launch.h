/* The command's side of the QEMU host. */
#ifndef HOSTS_QEMU_LAUNCH_H
#define HOSTS_QEMU_LAUNCH_H

#include "hosts/common/options.h"

const char *qemu_lacks (void);
int qemu_run (const RunOptions *options);

#endif
