/* dosplug's own calls on INT 2Fh. On any other DOS each is false, with ERROR_NO_SUCH_CALL. */
#ifndef DOS_SHELL_SYSTEM_DOSPLUG_H
#define DOS_SHELL_SYSTEM_DOSPLUG_H

#include "system/dos.h"

/* The name of the personality. */
bool dosplug_personality (char *name);

/* Converts text to the code page, where it lies. ERROR_BAD_FORMAT if it is not UTF-8, and
 * ERROR_BAD_DATA if the code page lacks one of its characters. */
bool dosplug_convert_utf8 (char *text);

/* The long name of a file. ERROR_BAD_DATA if it cannot be spelled in the code page. */
bool dosplug_long_name (const char *path, char *name);

/* The short name that stands for a long one in the directory that `path` is in. A file that is made
 * under it gets the long name. */
bool dosplug_reserve_alias (const char *path, const char *name, char *alias);

#endif
