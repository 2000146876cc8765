/* Paths of this machine, as the guest must spell them. */
#ifndef HOSTS_RUN_UNIX_PATHS_H
#define HOSTS_RUN_UNIX_PATHS_H

#include "hosts/run/session.h"

/* The DOS path of a file that exists, or of a new one in a directory that does. NULL if it is on
 * no drive. */
char *host_path_to_dos (const Session *session, const char *path);

/* Called with a directory that is on no drive, to put it on one. */
typedef gboolean (*MountSpare) (Session *session, const char *directory);

/* An argument for --host-paths, with the paths in it converted. */
char *host_paths_convert (Session *session, const char *argument, MountSpare mount_spare);

#endif
