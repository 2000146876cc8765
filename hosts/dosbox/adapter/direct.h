/* The direct transport: DOS's stubs are callbacks of DOSBox's, which work on its own registers and
 * memory. Use it only after the self-test has passed. */
#ifndef HOSTS_DOSBOX_ADAPTER_DIRECT_H
#define HOSTS_DOSBOX_ADAPTER_DIRECT_H

#include "hosts/external/adapter/emulated-pc.h"

/* Before emulated_pc_open. */
void direct_select (void);

#endif
