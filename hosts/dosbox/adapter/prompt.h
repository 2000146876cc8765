/* `dosplug dosbox`: DOSBox's own prompt, with the command DOSPLUG. */
#ifndef HOSTS_DOSBOX_ADAPTER_PROMPT_H
#define HOSTS_DOSBOX_ADAPTER_PROMPT_H

#include "hosts/external/adapter/emulated-pc.h"

/* At DOSPLUG.COM's start. Runs the program that its command line names, with the shell's drives,
 * directory, environment and redirection. */
void prompt_start (DosplugRegisters *registers);

#endif
