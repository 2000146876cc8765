/* Shows the calls of DOSBox 0.74's own DOS to own-dos.c, by wrapping its callbacks. Unlike the
 * resident recorder, it hooks no vector and uses none of the program's stack. */
#ifndef HOSTS_DOSBOX_ADAPTER_DIRECT_RECORDER_H
#define HOSTS_DOSBOX_ADAPTER_DIRECT_RECORDER_H

#include <glib.h>

/* As OwnDosHost's `watch`. It needs the direct transport. */
gboolean direct_recorder_install (void);

#endif
