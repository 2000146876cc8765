/* The adapter's half of `--dos boot=IMAGE`. */
#ifndef HOSTS_QEMU_BOOT_GUEST_H
#define HOSTS_QEMU_BOOT_GUEST_H

#include "dosplug.h"

/* When the booted DOS has started our shell. Runs the program, and ends the process with it. */
void boot_start (DosplugRegisters *registers);

#endif
