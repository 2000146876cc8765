/* Directories, for short and long names alike. */
#ifndef CORE_FILES_DIRECTORIES_H
#define CORE_FILES_DIRECTORIES_H

#include "core/files/paths.h"

DosError directory_make (Dos *dos, Path *path);
/* For these two, the path's components are short names. */
DosError directory_remove (Dos *dos, Path *path);
DosError directory_change (Dos *dos, Path *path);

/* Changes each current directory that is, or is in, a directory that has been renamed. */
void directory_follow_rename (Dos *dos, const Path *from, const Path *to);

#endif
