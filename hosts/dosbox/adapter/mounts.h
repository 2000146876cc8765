/* Mounts drives on DOSBox's own DOS, from a call sequence. MOUNT and its like are run by EXEC, so
 * that no shell reads the arguments. */
#ifndef HOSTS_DOSBOX_ADAPTER_MOUNTS_H
#define HOSTS_DOSBOX_ADAPTER_MOUNTS_H

#include "hosts/run/options/options.h"

/* Gives it that drive, and checks that it has it. Returns why it cannot, or NULL. */
const char *mounts_add (const DriveOption *drive);

/* Moves DOSBox's own programs from Z: to a free letter, if it can. */
void mounts_vacate_z (void);

/* DOSBox remembers directories, and would not see what the plugin has made or removed. Its RESCAN
 * can crash it on an image, so this is only for a drive that is a directory. */
void mounts_rescan (char letter);

#endif
