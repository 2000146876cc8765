/* Converts DOS paths to OS paths, for --cwd and `dosplug path`. */
#ifndef HOSTS_RUN_DOS_PATHS_H
#define HOSTS_RUN_DOS_PATHS_H

#include "hosts/run/session.h"

gboolean dos_path_has_drive (const char *path);

/* The guest's directory, from its drive letter on. Free it. */
char *dos_directory (const Session *session);

/* The file need not exist. NULL unless its drive is a directory. */
char *dos_path_to_os (const Session *session, const char *path);

#endif
