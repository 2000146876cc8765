/* What SHARE.EXE adds, as far as the core decides it. The drives keep the modes and locks. */
#ifndef CORE_FILES_SHARING_H
#define CORE_FILES_SHARING_H

#include "core/files/file-table.h"
#include "core/files/paths.h"

/* Before a file is deleted or renamed: as SHARE does, closes it if all its opens are the current
 * process's own in compatibility mode, and makes a violation critical, to fail with `failure`. */
void sharing_close_own_opens (Dos *dos, const Path *path, DosError failure);
/* Before its attributes are changed: closes them likewise, and gives SHARING_VIOLATION if it is
 * still open. */
DosError sharing_check_alone (Dos *dos, const Path *path);
/* Before a file is read, written or locked: says which process does so. */
void sharing_use (const Dos *dos, const OpenFile *file);
/* Gives the other opens of a file the date and time that 5701h has set. */
void sharing_spread_stamp (Dos *dos, const OpenFile *file);

#endif
