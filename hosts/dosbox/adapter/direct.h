/* The direct transport: DOS's stubs are callbacks of DOSBox's, which work on its own registers and
 * memory. Use it only after the self-test has passed. */
#ifndef HOSTS_DOSBOX_ADAPTER_DIRECT_H
#define HOSTS_DOSBOX_ADAPTER_DIRECT_H

#include "hosts/external/adapter/emulated-pc.h"

/* Before machine_open. */
void direct_link (void);

/* As OwnDosHost's `watch`: stands in front of the handlers of DOSBox 0.74's own DOS. */
gboolean direct_watch (void);

#endif
