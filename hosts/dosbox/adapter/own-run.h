/* `--dos host` in a DOSBox: its drives and streams, for hosts/external/adapter/own-dos.h. */
#ifndef HOSTS_DOSBOX_ADAPTER_OWN_RUN_H
#define HOSTS_DOSBOX_ADAPTER_OWN_RUN_H

#include "hosts/external/adapter/emulated-pc.h"

/* At DOSPLUG.COM's start. */
void own_run_start (gboolean is_direct, DosplugRegisters *registers);

#endif
