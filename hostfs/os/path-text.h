/* Reads OS paths that users have written. The hosts build it too, for the command's options. */
#ifndef HOSTFS_OS_PATH_TEXT_H
#define HOSTFS_OS_PATH_TEXT_H

#include <glib.h>

/* How much of `text` is a path, which ends at any of `separators`. One of those belongs to the path
 * if the name that it is in exists. A relative path starts at `base`, or for NULL at the current
 * directory. */
size_t os_path_length (const char *text, const char *separators, const char *base);

/* Splits a drive's options, or NULL, at their commas, apart from those in the path of `overlay=`.
 */
GStrv os_path_split_options (const char *text, const char *base);

/* The path from the root, as a new string with no "." or "..". A ".." leads where the OS takes it,
 * which after a symbolic link is not where it seems to. Other links stay. */
char *os_path_absolute (const char *path, const char *base);

#endif
