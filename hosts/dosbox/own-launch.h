/* Has DOSBox's own DOS load a program, by calling its INT 21h handler as DOSPLUG.COM might. */
#ifndef HOSTS_DOSBOX_OWN_LAUNCH_H
#define HOSTS_DOSBOX_OWN_LAUNCH_H

#include "hosts/dosbox/internals.h"
#include "hosts/dosbox/rehearsal.h"

/* Call it in place of `handler`, at an INT 21h of DOSPLUG.COM's. The guest then goes on into the
 * program. A failure is kept in the session. */
gboolean own_launch (Callback handler, const Rehearsal *rehearsal);

/* Whether that handle of that process is one of our files in the place of the console. */
gboolean own_launch_is_console (uint16_t psp, uint16_t handle);

/* When the program has come back. */
uint8_t own_launch_exit_code (void);

#endif
