/* Enforces sharing modes and locks: between runs always, and between the handles of one run if it
 * has SHARE. docs/drives.md gives the rules. */
#ifndef HOSTFS_FILES_SHARE_H
#define HOSTFS_FILES_SHARE_H

#include "hostfs/files/file.h"

/* ---- share.c: open modes ---- */

/* Checks a handle that has just joined its file against all others, and shows its mode to other
 * runs. One that replaces the file is checked as a writer, whatever its access. */
typedef enum
{
  SHARE_OPEN,
  SHARE_REPLACE,
  SHARE_REOPEN /* as FsOpen's `is_reopening` */
} ShareEntry;
DosError share_enter (FsHandle *handle, uint8_t attributes, ShareEntry how);
/* Before the first write through a handle that was opened with `may_only_read`. */
DosError share_start_writing (FsHandle *handle);
/* Drops the mode and the locks of a handle that has just left its file. */
void share_leave (FsHandle *handle);
/* Whether the file is open in a way that forbids deleting or renaming it. */
bool share_is_open (Entry *entry, const Info *info);

/* ---- locks.c: locks on bytes ---- */

/* Whether a lock keeps `handle` and its process from any of these bytes. */
bool locks_are_in_way (const FsHandle *handle, uint32_t position, uint32_t count);
/* For a handle that is moved in memory. */
void locks_pass (const FsHandle *from, const FsHandle *to);
void share_visit_locks (const FsHandle *handle,
                        void (*visit) (uint32_t position, uint32_t count, uint16_t process,
                                       void *context),
                        void *context);

/* ---- coherence.c: keeping the cache true while other runs use the files ---- */

/* Decides again whether the file may be cached. */
void share_review (File *file);
/* The same, when the modes that other runs have it open in are known. */
void share_review_with (File *file, Modes others);
/* Goes on with an overlay's copy of the file, if another run has made one. */
void share_follow_copy (File *file);
/* One lock guards several files, such as a table, its index and its memos. So these two act on each
 * file that is open in any of `modes`, and that another run may use. */
void share_flush_files (Fs *fs, Modes modes);  /* before other runs are let in */
void share_forget_files (Fs *fs, Modes modes); /* once they are kept out */

#endif
