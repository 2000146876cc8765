/* Deleting, renaming and attributes, for paths, FCBs and long names alike. */
#ifndef CORE_FILES_DELETE_RENAME_H
#define CORE_FILES_DELETE_RENAME_H

#include "core/files/paths.h"

/* Each entry that fits the path's pattern and these search attributes. */
DosError entries_delete (Dos *dos, Path *path, uint8_t attributes);
/* A '?' in the new name keeps the old name's character. */
DosError entries_rename (Dos *dos, Path *from, Path *to, uint8_t attributes);

/* The steps of those, on one entry that has been found. */
DosError entry_delete (Dos *dos, const Path *path, const FsEntry *entry);
DosError entry_rename (Dos *dos, const Path *from, Path *to);
/* Deletes an array of FsEntry from the path's directory. It succeeds if any was deleted, and sets
 * `refused` if one may not be. Any other error ends it. */
DosError entries_delete_found (Dos *dos, Path *path, GArray *found, bool *refused);

DosError entry_set_attributes (Dos *dos, Path *path, uint16_t attributes);

#endif
