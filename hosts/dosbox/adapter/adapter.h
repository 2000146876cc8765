/* The adapter's ear for the two names that DOSPLUG.COM gives to MKDIR. */
#ifndef HOSTS_DOSBOX_ADAPTER_ADAPTER_H
#define HOSTS_DOSBOX_ADAPTER_ADAPTER_H

#include <glib.h>

/* FALSE if the path is neither of them. */
gboolean adapter_hear_mkdir (const char *path);

#endif
