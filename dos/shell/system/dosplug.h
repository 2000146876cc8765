/* dosplug's own calls on INT 2Fh. On any other DOS each is false, with ERROR_NO_SUCH_CALL. */
#ifndef DOS_SHELL_SYSTEM_DOSPLUG_H
#define DOS_SHELL_SYSTEM_DOSPLUG_H

#include "system/dos.h"

/* The name of the personality. */
bool dosplug_personality (char *name);

/* Converts text to the code page, where it lies. ERROR_BAD_FORMAT if it is not UTF-8, and
 * ERROR_BAD_DATA if the code page lacks one of its characters. */
bool dosplug_convert_utf8 (char *text);

/* `name` is the last part of `path`, made from the alias of `source`, and needs room for any short
 * name. It becomes the one that stands there for the source's long name, which a file that is made
 * under it gets. ERROR_FILE_EXISTS if it must stay, and is another file's alias. */
bool dosplug_name_copy (const char *source, const char *path, char *name);

#endif
