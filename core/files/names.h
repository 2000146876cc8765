/* File names: as text, and in the blank-padded form that FCBs and directories have. */
#ifndef CORE_FILES_NAMES_H
#define CORE_FILES_NAMES_H

#include "core/calls/calls.h"
#include "hostfs/fs.h"

enum
{
  NAME_BASE_SIZE = 8,
  NAME_EXTENSION_SIZE = 3,
  NAME_TEXT_SIZE = 13
};

static inline bool
is_separator (char character)
{
  return character == '\\' || character == '/';
}

char name_upper (const Dos *dos, char character);
/* Whether an FCB's name may hold it. */
bool name_allows (char character);

/* Reads a component of a path into FCB form: in upper case, cut to 8.3, with '*' spread into '?'.
 * Returns where it stopped, at the first character that cannot be part of it. */
const char *name_scan (const Dos *dos, const char *text, char name[FS_NAME_SIZE]);
/* Whether name_scan dropped any of the characters that it read. */
bool name_was_cut (const char *text, const char *end);
/* For a name that is in 8.3 form already. */
void name_to_fcb (const char *text, char name[FS_NAME_SIZE]);
void name_to_text (const char name[FS_NAME_SIZE], char text[NAME_TEXT_SIZE]);
bool name_is_wild (const char name[FS_NAME_SIZE]);
/* The last component of a path as a program spells it. */
const char *name_in_path (const char *text);

#endif
