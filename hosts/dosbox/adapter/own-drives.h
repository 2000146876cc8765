/* Learns what the drives and handles of DOSBox's own DOS are to the OS, by making calls that
 * reach the C library. */
#ifndef HOSTS_DOSBOX_ADAPTER_OWN_DRIVES_H
#define HOSTS_DOSBOX_ADAPTER_OWN_DRIVES_H

#include "hosts/dosbox/adapter/command.h"

#include <stdio.h>

enum
{
  HANDLE_IS_DEVICE = -1,
  HANDLE_IS_NUL = -2
};

/* These three are for a call sequence. */

/* The drive, with `ro` as its options if DOSBox cannot write there, or `cdrom` and its label;
 * NULL if it is neither a directory nor an ISO image. */
DriveOption *own_drives_identify (char letter);
/* The descriptor of a handle's file, at the handle's position; or one of the two above. */
int own_drives_file_of_handle (uint16_t handle);
/* With its drive, in the guest's code page. Free it. */
char *own_drives_current_directory (void);

/* For files.c. A seek is on a stream or on a descriptor. */
void own_drives_note_open (const char *path, gboolean writes);
void own_drives_note_seek (FILE *file, int fd);

#endif
