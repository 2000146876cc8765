/* Puts one disk in a drive: a directory, a FAT image, a ZIP archive or an ISO image. */
#ifndef HOSTS_RUN_DRIVES_DISK_H
#define HOSTS_RUN_DRIVES_DISK_H

#include "hosts/run/session.h"

/* Whether it is a ZIP archive or an ISO image, which the library cannot mount by itself. */
gboolean disk_is_archive (const char *path);
/* Needs the library's drive extension. A failure is kept in the session. */
gboolean disk_insert (Session *session, const DriveOption *disk);

#endif
