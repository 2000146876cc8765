/* Paths with long names. */
#ifndef CORE_LONG_NAMES_LONG_PATHS_H
#define CORE_LONG_NAMES_LONG_PATHS_H

#include "core/files/paths.h"

/* Every component stays as it was spelled. */
DosError long_path_parse_as_spelled (Dos *dos, Far name, Path *path);
/* The directories become their short names, as the rest of DOS has them, and the last component
 * stays as it was spelled. */
DosError long_path_parse (Dos *dos, Far name, Path *path);
/* For something that must exist: every component becomes its short name. ACCESS_DENIED, with
 * `path->device` set, for a device. */
DosError long_path_find (Dos *dos, Far name, Path *path, FsEntry *entry);
/* Turns each component of a path that exists into its long name. */
DosError long_path_lengthen (Dos *dos, Path *path);

/* Whether a name fits a pattern in which '*' is any run of characters, in any letter case. */
bool long_name_fits (const Dos *dos, const char *pattern, const char *name);

#endif
