/* The command's side of the QEMU host. */
#ifndef HOSTS_QEMU_LAUNCHER_LAUNCH_H
#define HOSTS_QEMU_LAUNCHER_LAUNCH_H

#include "hosts/external/launcher/emulator-program.h"

EmulatorProgram *qemu_find (const char *host, const char *path, GError **error);
int qemu_run (const EmulatorProgram *program, const RunOptions *options);

#endif
