/* Reports why a path cannot be a drive, in one line for the user. */
#ifndef HOSTFS_REFUSAL_H
#define HOSTFS_REFUSAL_H

#include <glib.h>
#include <stdbool.h>

/* Both set "PATH: why" and return false. The first takes the reason from errno. */
bool refuse_from_errno (GError **error, const char *path);
bool refuse (GError **error, const char *path, const char *format, ...) G_GNUC_PRINTF (3, 4);

#endif
