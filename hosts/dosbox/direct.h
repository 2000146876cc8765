/* The direct transport: DOS's stubs are callbacks of DOSBox's, which work on its own registers and
 * memory. Use it only after the self-test has passed. */
#ifndef HOSTS_DOSBOX_DIRECT_H
#define HOSTS_DOSBOX_DIRECT_H

#include "hosts/remote/machine.h"

/* Before machine_open. */
void direct_link (void);
/* Once the program has been loaded. A failure is kept in the session. */
gboolean direct_bind (void);

#endif
