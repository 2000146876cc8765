/* Saves and restores drives and open files, for a state; a disk change keeps the same. None of it
 * is trusted when it comes back: it can only name files that a guest could. */
#ifndef HOSTFS_SAVED_SAVED_H
#define HOSTFS_SAVED_SAVED_H

#include "hostfs/fs.h"
#include "hostfs/saved/packing.h"

/* ---- Drives ---- */

typedef struct
{
  /* What the guest's searches, FCBs and short names rely on: the ids of directories, the order of
   * their entries, and aliases. */
  GString *listings;
  uint32_t last_listing;
  GString *former_disks; /* the same, for the disks that have been taken out of the drive */

  /* For a drive that cannot store these. */
  bool has_label, has_serial;
  char label[FS_NAME_SIZE], boot_label[FS_NAME_SIZE];
  FsStamp label_stamp;
  uint32_t serial;
} FsSavedDrive;

void fs_save_drive (FsDrive *drive, FsSavedDrive *saved);
bool fs_saved_drive_is_valid (const FsSavedDrive *saved);
/* No file of the drive may be open. What has come and gone since the save stays so. */
void fs_restore_drive (FsDrive *drive, const FsSavedDrive *saved);

/* ---- Open files ---- */

enum
{
  FS_SAVED_FORMER_MAX = 64 * 1024
};

/* What tells a file from a changed one. */
typedef struct
{
  uint32_t size;
  uint64_t digest;   /* of all of a small file, or the two ends of a large one */
  uint64_t modified; /* of a large one only */
  uint64_t whole;    /* a digest of all of a large one, in place of its time; or 0 */
  FsStamp stamp;     /* in place of all three: if it was unreadable, or offline in an older state */
} FsFingerprint;

typedef struct
{
  char path[FS_PATH_SIZE];
  GString *long_names; /* what the aliases in it stand for (saved-path.c) */
  bool is_gone;        /* the path did not lead to it even then */
  bool is_read_only, readers_agree, may_only_read;
  uint16_t process;
  FsAccess access;
  FsSharing sharing;
  FsFingerprint fingerprint;
  GString *locks;  /* positions, counts and processes */
  GString *former; /* the bytes that it reads in place of the file's (files/former.h); or NULL */

  /* Its disk was out of the drive. If it is gone too, or has no path, it was lost already. */
  bool is_offline;
  FsDiskName disk;
} FsSavedFile;

typedef enum
{
  FS_REOPENED,
  FS_FILE_GONE,
  FS_FILE_CHANGED,
  FS_FILE_REFUSED /* another process has locked it, or it cannot be opened in that mode */
} FsReopening;

/* Call it before fs_save_drive. */
void fs_save_file (FsHandle *handle, FsSavedFile *saved);
/* Always gives a handle. If the file cannot be had, all but closing that fails. */
FsReopening fs_restore_file (FsDrive *drive, const FsSavedFile *saved, bool even_if_changed,
                             FsHandle **handle);
/* Whether nothing has been written to it since one of those two. */
bool fs_is_as_saved (const FsHandle *handle);

#endif
