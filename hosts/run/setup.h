/* Turns a run's options into calls on a new instance. */
#ifndef HOSTS_RUN_SETUP_H
#define HOSTS_RUN_SETUP_H

#include "hosts/run/session.h"

/* Applies the settings and mounts the drives. A failure is kept in the session. */
gboolean setup_instance (Session *session);

#endif
