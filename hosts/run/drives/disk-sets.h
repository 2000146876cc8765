/* Sets of disks: several paths for one drive, with '+' between. */
#ifndef HOSTS_RUN_DRIVES_DISK_SETS_H
#define HOSTS_RUN_DRIVES_DISK_SETS_H

#include "hosts/run/session.h"

/* Makes a drive of a set, with its first disk in. A failure is kept in the session. */
gboolean disk_sets_add (Session *session, const DriveOption *drive, GStrv paths);
/* Puts the next disk of each set in its drive, and says so. */
void disk_sets_next (Session *session);

#endif
