/* The command's side of the DOSBox hosts. */
#ifndef HOSTS_DOSBOX_LAUNCHER_LAUNCH_H
#define HOSTS_DOSBOX_LAUNCHER_LAUNCH_H

#include "hosts/external/launcher/emulator-program.h"

/* The DOSBox for that host. `dosbox` takes any fork, and the others their own under any name. */
EmulatorProgram *dosbox_find (const char *host, const char *path, GError **error);

/* Without a command in the options, it opens the prompt. */
int dosbox_run (const EmulatorProgram *program, const RunOptions *options);

#endif
