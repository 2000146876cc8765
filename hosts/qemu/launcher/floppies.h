/* The two floppies of a boot: a copy of the user's, and one for our shell and the streams. */
#ifndef HOSTS_QEMU_LAUNCHER_FLOPPIES_H
#define HOSTS_QEMU_LAUNCHER_FLOPPIES_H

#include "hosts/qemu/launcher/dos-file-access.h"

#include <stdio.h>

/* Sets the paths of both. */
gboolean floppies_new (const char *image, char **first, char **second, GError **error);

/* For these, `disks` has them as A: and B:. */
gboolean floppies_fill (DosFileAccess *disks, const RunOptions *options, GError **error);
/* The image's own shell, or NULL. */
const char *floppies_shell (DosFileAccess *disks);

#endif
