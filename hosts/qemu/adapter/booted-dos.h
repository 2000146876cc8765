/* The adapter's half of `--dos boot=IMAGE`. */
#ifndef HOSTS_QEMU_ADAPTER_BOOTED_DOS_H
#define HOSTS_QEMU_ADAPTER_BOOTED_DOS_H

#include "dosplug.h"

/* When the booted DOS has started our shell. Runs the program, and ends the process with it. */
void booted_dos_start (DosplugRegisters *registers);

#endif
