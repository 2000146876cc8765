/* Mounts a run's drives. A failure is kept in the session. */
#ifndef HOSTS_RUN_DRIVES_MOUNTS_H
#define HOSTS_RUN_DRIVES_MOUNTS_H

#include "hosts/run/session.h"

/* Those of the options, C: if they lack it, and the tools. */
gboolean mounts_add_drives (Session *session);
/* A private RAM disk for TMP and TEMP, unless the options set both. */
gboolean mounts_add_scratch (Session *session);
/* Puts a directory on the highest free letter below Z:, and perhaps at the end of PATH. */
gboolean mounts_add_spare (Session *session, const char *directory, gboolean on_path);
gboolean mounts_have_spare (const Session *session);

#endif
