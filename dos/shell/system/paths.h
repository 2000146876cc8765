/* Taking paths apart and putting them together. A buffer for one has PATH_SIZE bytes, and a path
 * that would not fit fails the command. */
#ifndef DOS_SHELL_SYSTEM_PATHS_H
#define DOS_SHELL_SYSTEM_PATHS_H

#include "system/types.h"

char *path_name (const char *path);      /* the last part */
char *path_extension (const char *path); /* its last dot, or else its end */
char path_drive (const char *path);      /* the current one if none is named */
bool path_is_wild (const char *path);
bool path_is_drive (const char *path); /* such as C: */
bool path_is_directory (const char *path);

/* It must not be read to its end: DOSBox's NUL has none, and DOS Plus's gives an error. */
bool path_is_nul (const char *path);

void path_copy (char *to, const char *path);
void path_append (char *path, const char *text);
void path_enter (char *path, const char *name);    /* adds a part */
void path_set_name (char *path, const char *name); /* replaces the last part */

/* Replaces the last part by `name` as seen through `pattern`: A.TXT and *.BAK give A.BAK. */
void path_set_matching (char *path, const char *pattern, const char *name);

/* The same for the name of the existing file `source`. An alias means nothing in another directory,
 * or with another extension, so the file's long name is used. If that cannot be had, the alias is;
 * this is false if the path then names some other file that has a long name. */
bool path_set_derived (char *path, const char *pattern, const char *source, const char *short_name);

/* Each of these writes a whole path, or is false and sets `dos_error`. */
bool path_full (char *to, const char *path); /* with no . or .. */
bool path_short (char *to,
                 const char *path);          /* of an existing file, for calls without long names */
bool path_true (char *to, const char *path); /* as DOS sees it, through SUBST and the like */

bool path_is_same_file (const char *a, const char *b);

#endif
