/* Stand-ins for the C library's file functions, through which DOSBox's own DOS gets files that do
 * not exist, is kept from writing to some drives, and shows what its drives and handles are. */
#ifndef HOSTS_DOSBOX_FILES_H
#define HOSTS_DOSBOX_FILES_H

#include "hosts/dosbox/command.h"

#include <stdio.h>

/* What DOSPLUG.COM's survey has shown. */
typedef struct
{
  char *directories[DRIVE_COUNT]; /* or NULL */
  gboolean read_only[DRIVE_COUNT];
  FILE *handles[STANDARD_HANDLES]; /* NULL for a device */
} Surveyed;

extern Surveyed surveyed;

void files_forget_survey (void);

/* DOSBox may not change anything whose path begins with `directory`. */
void files_protect (const char *directory);

#endif
