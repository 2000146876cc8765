/* The drive on which DOSBox finds DOSPLUG.COM. It is an installed directory, which the adapter
 * protects from writes. */
#ifndef HOSTS_DOSBOX_HOME_H
#define HOSTS_DOSBOX_HOME_H

#include "hosts/run/options/options.h"

#define HOME_DIRECTORY "hosts/dosbox/dosbox-drive" /* in the build tree */
#define HOME_COMMAND "DOSPLUG.COM"
#define HOME_SETUP_SWITCH "/SETUP" /* has it prepare the prompt */

/* Environment variables for the adapter. */
#define HOME_VARIABLE "DOSPLUG_HANDOVER_DRIVE" /* the drive's letter */
#define FORK_VARIABLE "DOSPLUG_HANDOVER_FORK"  /* the host's name for what this DOSBox is */

#endif
