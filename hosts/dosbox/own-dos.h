/* `--dos host`: the program runs on DOSBox's own DOS, whose calls are shown to the tracer. This
 * needs the direct transport. */
#ifndef HOSTS_DOSBOX_OWN_DOS_H
#define HOSTS_DOSBOX_OWN_DOS_H

#include <glib.h>
#include <stdint.h>

gboolean own_dos_is_wanted (void);
/* Before DOSBox starts. */
void own_dos_prepare (void);
/* At DOSPLUG.COM's start. Its next INT 21h then runs the program. */
void own_dos_start (uint16_t end_segment);

#endif
