/* What passes between the command and the adapter that it puts into an emulator's process. */
#ifndef HOSTS_REMOTE_HANDOVER_H
#define HOSTS_REMOTE_HANDOVER_H

#include <stdint.h>

/* Environment variables. */
#define HANDOVER_OPTIONS "DOSPLUG_HANDOVER_OPTIONS" /* the run's options, as text */
#define HANDOVER_REPORT "DOSPLUG_HANDOVER_REPORT"   /* the path of the Report */

/* In shared memory. The command reads it once the emulator has gone. */
typedef struct
{
  int32_t finished;     /* the adapter ended the process, whose exit status is the run's */
  char last_words[240]; /* the emulator's last line of output */
} Report;

#endif
