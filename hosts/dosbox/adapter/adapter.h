/* Receives the two directory names by which DOSPLUG.COM reaches the adapter through MKDIR. */
#ifndef HOSTS_DOSBOX_ADAPTER_ADAPTER_H
#define HOSTS_DOSBOX_ADAPTER_ADAPTER_H

#include <glib.h>

/* FALSE if the path is neither of them. */
gboolean adapter_on_mkdir (const char *path);

#endif
