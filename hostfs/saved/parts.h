/* Declares what the files of this folder use of each other. */
#ifndef HOSTFS_SAVED_PARTS_H
#define HOSTFS_SAVED_PARTS_H

#include "hostfs/files/file.h"
#include "hostfs/saved/saved.h"

/* ---- saved-path.c ---- */

/* Adds a path's next component to its long names. `spelling` is NULL if it is not known. */
void long_names_add (GString *long_names, const FsDrive *drive, const char name[FS_NAME_SIZE],
                     const char *spelling);
/* Those of an entry's path, as a new string; NULL if it has none. */
GString *long_names_of (const Entry *entry);
/* The short path that the drive now has for what had the path `former`, with these long names. It
 * checks only the components that have one. */
DosError path_find_again (FsDrive *drive, const char *former, Packed long_names,
                          char path[FS_PATH_SIZE]);

/* ---- fingerprint.c ---- */

/* For both, `stamp` is that of the file's entry. */
FsFingerprint fingerprint_take (File *file, FsStamp stamp);
bool fingerprint_matches (File *file, FsStamp stamp, const FsFingerprint *before);

/* ---- saved-file.c ---- */

/* All that it takes to find a handle's file again. The handle must not be offline. */
void file_describe (FsHandle *handle, FsSavedFile *saved);
/* Opens it again, with its sharing mode and locks. There is a handle only with FS_REOPENED. */
FsReopening file_find_again (FsDrive *drive, const FsSavedFile *saved, bool even_if_changed,
                             FsHandle **handle);

/* ---- saved-drive.c ---- */

GString *listings_save (FsDrive *drive);
bool listings_are_valid (Packed saved, uint32_t last_id);
/* No file of the drive may be open. */
void listings_restore (FsDrive *drive, Packed saved, uint32_t last_id);
/* The long names that a short path had in saved listings, as a new string. */
GString *listings_long_names (const FsDrive *drive, Packed saved, const char *path);

/* ---- For disk changes ---- */

/* An item of a drive's `former_disks`. */
typedef struct
{
  uint64_t key;
  Packed listings;
} FormerDisk;

FormerDisk unpack_disk (Packed *in);

DosError drive_read_disk_name (FsDrive *drive, FsDiskName *name);
/* Reopens an offline handle, if its drive has the disk and the file as it was left. */
void handle_bring_online (FsHandle *handle);

#endif
