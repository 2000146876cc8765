/* Converts OS paths to DOS paths, for --host-paths and `dosplug path`. */
#ifndef HOSTS_RUN_OS_PATHS_H
#define HOSTS_RUN_OS_PATHS_H

#include "hosts/run/session.h"

/* The DOS path of a file that exists, or of a new one in a directory that does. NULL if it is on
 * no drive. */
char *os_path_to_dos (const Session *session, const char *path);

/* An argument for --host-paths, with the paths in it converted. A directory that is on no drive is
 * put on a spare one. */
char *os_paths_convert (Session *session, const char *argument);

#endif
