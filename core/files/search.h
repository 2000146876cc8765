/* Searching a directory by pattern and attributes. */
#ifndef CORE_FILES_SEARCH_H
#define CORE_FILES_SEARCH_H

#include "core/files/paths.h"
#include "core/guest/layouts.h"

enum
{
  ATTRIBUTES_CHANGEABLE = FS_READ_ONLY | FS_HIDDEN | FS_SYSTEM | FS_ARCHIVE,
  ATTRIBUTES_ANY_FILE = FS_HIDDEN | FS_SYSTEM,
  ATTRIBUTES_ANY_ENTRY = ATTRIBUTES_ANY_FILE | FS_DIRECTORY,
  ATTRIBUTE_DEVICE = 0x40
};

/* Hidden files, system files and directories are seen only by those who ask for them. */
static inline bool
attributes_admit (uint8_t asked, uint8_t found)
{
  return !(found & ~asked & ATTRIBUTES_ANY_ENTRY);
}

/* What a path names, or FILE_NOT_FOUND for a device. It reaches the path first. */
DosError entry_find (Dos *dos, Path *path, FsEntry *entry);

/* Both end with NO_MORE_FILES. A device is found once. */
DosError search_first (Dos *dos, Path *path, uint8_t attributes, SearchState *search,
                       FsEntry *entry);
DosError search_next (Dos *dos, SearchState *search, FsEntry *entry);
/* For calls that work on what they find: FILE_NOT_FOUND if there is nothing, and otherwise the
 * path's last component becomes the entry's name. */
DosError search_first_path (Dos *dos, Path *path, uint8_t attributes, SearchState *search,
                            FsEntry *entry);
/* Adds `first`, and all that the search still finds, to an array of FsEntry. A call that changes
 * what it finds does this before any change, so that a search that fails or waits leaves none. */
DosError search_collect (Dos *dos, SearchState *search, const FsEntry *first, GArray *found);
/* Makes the entry's name the path's last component. False if it is then too long. */
bool path_name_entry (Path *path, const FsEntry *entry);

/* For calls that work on one file. A wildcard is an error, unless this DOS takes the first that
 * fits. */
DosError search_one (Dos *dos, Path *path);

#endif
