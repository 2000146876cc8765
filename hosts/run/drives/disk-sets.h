/* What --drive can name beyond the library's own kinds: archives, and sets of disks. */
#ifndef HOSTS_RUN_DRIVES_DISK_SETS_H
#define HOSTS_RUN_DRIVES_DISK_SETS_H

#include "hosts/run/session.h"

/* Makes a drive of a directory, an image, an archive, or a set of those with '+' between. A failure
 * is kept in the session. */
gboolean disks_mount (Session *session, char letter, const char *path, const char *options);
/* Puts the next disk of each set in its drive, and says so. */
void disks_step (Session *session);

/* The paths of a set; or just the one, if it exists as it is spelled. */
GStrv disks_of_set (const char *path);

#endif
