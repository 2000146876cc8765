/* `dosplug dosbox`: DOSBox's own prompt, with the command DOSPLUG. */
#ifndef HOSTS_DOSBOX_PROMPT_H
#define HOSTS_DOSBOX_PROMPT_H

#include "hosts/remote/machine.h"

/* Checks the options and sets the shell up, before DOSBox starts. */
void prompt_prepare (void);

/* Starts the program that DOSPLUG.COM's command line names, with the shell's drives, directory,
 * environment and redirection. `drive` is the current one, from 0. */
void prompt_start (uint16_t end_segment, uint8_t drive, DosplugRegisters *registers);

#endif
