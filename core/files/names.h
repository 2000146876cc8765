/* Reads file names as programs spell them in paths. The rules of 8.3 names, which the drives need
 * too, are in hostfs/names/name-rules.h. */
#ifndef CORE_FILES_NAMES_H
#define CORE_FILES_NAMES_H

#include "core/calls/calls.h"
#include "hostfs/names/name-rules.h"

static inline bool
is_separator (char character)
{
  return character == '\\' || character == '/';
}

char name_upper (const Dos *dos, char character);

/* Reads a component of a path into FCB form: in upper case, cut to 8.3, with '*' spread into '?'.
 * Returns where it stopped, at the first character that cannot be part of it. */
const char *name_scan (const Dos *dos, const char *text, char name[FS_NAME_SIZE]);
/* Whether name_scan dropped any of the characters that it read. */
bool name_was_cut (const char *text, const char *end);
/* The last component of a path as a program spells it. */
const char *name_in_path (const char *text);

#endif
