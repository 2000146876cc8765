/* Declares the calls that the core makes on drives: directories, overlays, FAT volumes, and those
 * that the host supplies.
 *
 * A path is in the guest's code page, starts at the drive's root, and has no drive letter, no "."
 * or ".." and no wildcard: "" is the root and "SRC\\MAIN.C" a file. A component names an entry by
 * its short name or, in any letter case, by its long one. Making an entry whose name is not an
 * upper-case 8.3 name gives it that long name and an alias.
 *
 * A missing last component is FILE_NOT_FOUND; a missing earlier one, or one that is no directory,
 * is PATH_NOT_FOUND. Any change to a read-only drive is ACCESS_DENIED.
 */
#ifndef HOSTFS_FS_H
#define HOSTFS_FS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "dosplug-drive.h"
#include "hostfs/dos-error.h"
#include "hostfs/files/window.h"
#include "hostfs/names/codepage.h"

typedef struct Fs Fs; /* an instance's drives, open files and caches */
typedef struct FsDrive FsDrive;
typedef struct Link FsLink;
typedef struct FsHandle FsHandle; /* one opening of a file; it has no position */

enum
{
  FS_NAME_SIZE = 11,
  FS_LONG_NAME_SIZE = 256,
  FS_PATH_SIZE = 261,
  FS_SECTOR_SIZE = 512
};

enum
{
  FS_READ_ONLY = 0x01,
  FS_HIDDEN = 0x02,
  FS_SYSTEM = 0x04,
  FS_VOLUME = 0x08,
  FS_DIRECTORY = 0x10,
  FS_ARCHIVE = 0x20
};

/* A DOS date in the high half and a DOS time in the low half, in local time. */
typedef uint32_t FsStamp;
/* As an argument: the OS's present time, at the OS's precision. */
#define FS_STAMP_NOW ((FsStamp) 0xFFFFFFFF)

typedef struct
{
  char name[FS_NAME_SIZE]; /* 8 and 3, padded with blanks */
  uint8_t attributes;
  FsStamp stamp;
  uint32_t size;
  uint16_t cluster;                  /* the first one on an image, or its low half; else 0 */
  char long_name[FS_LONG_NAME_SIZE]; /* as spelled on the drive; the short name if there is none */
} FsEntry;

/* ---- Instances ---- */

/* `codepage` is borrowed. Sharing modes and locks always bind between instances, and with `share`
 * between the handles of this one too. */
Fs *fs_new (const Codepage *codepage, bool share);
void fs_free (Fs *fs); /* after every handle is closed and every drive unmounted */

/* Writes all cached data to the drives. A failure is kept for the file's next write, commit or
 * close, and the first one is also returned. */
DosError fs_flush (Fs *fs);
/* fs_flush, and forgets cached data that another process may have changed. */
void fs_tick (Fs *fs);

/* Data that a write had accepted, and that could not be stored. */
typedef struct
{
  char *file; /* the first that lost any, as C:\DIR\NAME in UTF-8 */
  DosError cause;
  bool has_others;
} FsLoss;
/* NULL if nothing has been lost in the instance's life. A guest that was told makes no difference:
 * few look at what a close returns, and none can write the data again. */
const FsLoss *fs_loss (const Fs *fs);
/* Records the failure of a write whose caller cannot be told. */
void fs_note_loss (FsHandle *handle, DosError cause);

/* ---- Drives ---- */

/* What only a FAT32 volume has, or has too many of for FsVolume's fields. */
typedef struct
{
  uint32_t clusters, free_clusters, next_free, root_cluster, fat_sectors, total_sectors;
  uint16_t reserved_sectors, mirroring, info_sector, backup_sector;
  uint8_t cluster_sectors, fat_count;
} FsFat32;

/* A drive that is not FAT12 or FAT16 is described as a FAT16 disk of under 2 GiB, with no more free
 * space than it has. */
typedef struct
{
  uint16_t sector_size, reserved_sectors, root_entries, fat_sectors, track_sectors, heads;
  uint8_t cluster_sectors, fat_count, media;
  uint32_t total_sectors, hidden_sectors;
  uint16_t clusters, free_clusters;
  uint64_t total_bytes, free_bytes; /* the true figures */
  uint32_t serial;
  char label[FS_NAME_SIZE]; /* of the boot record; "NO NAME    " if there is none */
  bool is_image, is_read_only, is_fat32;
  FsFat32 fat32;
} FsVolume;

/* `options` is NULL or as for the ABI's mount. The error is one line for the user, with the code
 * G_FILE_ERROR_NOENT when the path is missing. */
FsDrive *fs_mount (Fs *fs, const char *os_path, const char *options, GError **error);
/* After a failure none of the host's callbacks has been called. */
FsDrive *fs_mount_files (Fs *fs, const DosplugFiles *files, const char *options, GError **error);
FsDrive *fs_mount_disk (Fs *fs, const DosplugDisk *disk, const char *options, GError **error);
FsDrive *fs_mount_nothing (Fs *fs); /* a drive with no disk in it */
void fs_unmount (FsDrive *drive);   /* after its handles are closed */

/* Replaces `old`, which it unmounts, with a drive that has just been mounted; or for NULL, with one
 * that has no disk, where all is NOT_READY. Returns the replacement.
 *
 * Handles stay open, and fail with WRONG_DISK until their own disk is back. Searches find nothing
 * until then, when the disk has its directory ids and aliases again. */
FsDrive *fs_change_disk (FsDrive *old, FsDrive *next);
/* The short path on this disk of the directory that had the short path `former` on the last one. */
DosError fs_find_directory_again (FsDrive *drive, const char *former, char path[FS_PATH_SIZE]);

typedef struct
{
  char label[FS_NAME_SIZE + 1];
  uint32_t serial;
} FsDiskName;
/* The disk that the last WRONG_DISK asks for. */
FsDiskName fs_wanted_disk (const FsDrive *drive);
bool fs_has_open_files (const FsDrive *drive);
/* Whether the handle's disk is out, or its file could not be reopened when a state was loaded. */
bool fs_is_offline (const FsHandle *handle);

void fs_set_letter (FsDrive *drive, char letter); /* for FsLoss */
bool fs_is_cdrom (const FsDrive *drive);
DosError fs_volume (FsDrive *drive, FsVolume *volume);
DosError fs_set_serial (FsDrive *drive, uint32_t serial, const char label[FS_NAME_SIZE]);
/* Makes, renames or (with NULL) removes the label in the root directory. On an OS directory it
 * lasts while the drive is mounted. */
DosError fs_set_label (FsDrive *drive, const char *label, FsStamp stamp);

/* The caller gives the sectors' size, since a write to the boot record can change the volume's. */
typedef struct
{
  uint32_t first, count, size;
} FsSectors;
/* NOT_SUPPORTED if the drive has none; WRITE_PROTECT; SECTOR_NOT_FOUND. */
DosError fs_read_sectors (FsDrive *drive, FsSectors sectors, void *data);
DosError fs_write_sectors (FsDrive *drive, FsSectors sectors, const void *data);

/* The short path of an OS file or directory on this drive, as a new string; or NULL. */
char *fs_path_of_os_file (FsDrive *drive, const char *os_path);

/* ---- Names ---- */

/* For calls that take only short names: the one that stands for `text`, a long name in `directory`.
 * That is the alias of an entry that has the name, or had it last. With the option long-names any
 * other name gets an alias too, and an entry that is made under it has the long name. */
bool fs_short_name (FsDrive *drive, const char *directory, const char *text,
                    char name[FS_NAME_SIZE]);
/* Names a copy of `source` in `directory`. `text` is made from the source's short name, and `name`
 * gets the one that stands there for the long name, changed in the same way. An entry that is then
 * made under it gets that long name. If none can be carried this is INVALID_DATA, or FILE_EXISTS if
 * `text` is another file's alias. */
DosError fs_name_copy (FsDrive *from, const char *source, FsDrive *to, const char *directory,
                       const char *text, char name[FS_NAME_SIZE]);

/* The root is a directory with a blank name. An open file shows its present size. */
DosError fs_stat (FsDrive *drive, const char *path, FsEntry *entry);
DosError fs_set_attributes (FsDrive *drive, const char *path, uint8_t attributes);
DosError fs_set_stamp (FsDrive *drive, const char *path, FsStamp stamp);
/* FILE_EXISTS if the name is taken. */
DosError fs_make_directory (FsDrive *drive, const char *path, FsStamp stamp);
/* ACCESS_DENIED if it is not empty or not a directory. */
DosError fs_remove_directory (FsDrive *drive, const char *path);
/* ACCESS_DENIED for a directory. The read-only attribute is the caller's to check.
 * SHARING_VIOLATION if another run is using the file, or with `share`, this one; without, its
 * handles go on working. */
DosError fs_remove (FsDrive *drive, const char *path);
/* Files and directories, to any directory. FILE_EXISTS if another entry has the name, or the two
 * paths are spelled alike; SHARING_VIOLATION as for fs_remove. */
DosError fs_rename (FsDrive *drive, const char *from, const char *to);
/* The same, where the last component of `to` is what a wildcard pattern made of the entry's short
 * name. If that is an alias, the same change is made to the long name. */
DosError fs_rename_by_pattern (FsDrive *drive, const char *from, const char *to);
/* While this is on, a new name in capitals is spelled so on the drive, as any other is spelled as
 * given; and fs_rename can give an entry its own short name. */
void fs_keep_case (Fs *fs, bool on);

/* A search is these eight bytes and nothing else, so the guest can copy or abandon it. Any value is
 * safe to pass. Entries keep their positions while others come and go. */
typedef struct
{
  uint32_t directory; /* names one directory for as long as the drive is mounted */
  uint32_t position;
} FsCursor;

/* PATH_NOT_FOUND unless `path` is a directory. */
DosError fs_search_start (FsDrive *drive, const char *path, FsCursor *cursor);
/* The next entry whose short name fits `pattern` ('?' fits anything), whatever its attributes:
 * "." and ".." come first outside the root, and the label is an entry of the root. NO_MORE_FILES at
 * the end. A pattern without '?' costs a look-up, not a scan. Entries made after a search's first
 * step are left out of it, so that it ends. */
DosError fs_search_next (FsDrive *drive, FsCursor *cursor, const char pattern[FS_NAME_SIZE],
                         FsEntry *entry);
/* The short path of a cursor's directory. */
DosError fs_directory_path (FsDrive *drive, uint32_t directory, char path[FS_PATH_SIZE]);

/* ---- Files ---- */

/* The values are those of the fields of a DOS open mode. */
typedef enum
{
  FS_ACCESS_READ,
  FS_ACCESS_WRITE,
  FS_ACCESS_BOTH
} FsAccess;
typedef enum
{
  FS_COMPATIBLE,
  FS_DENY_ALL,
  FS_DENY_WRITE,
  FS_DENY_READ,
  FS_DENY_NONE
} FsSharing;

typedef struct
{
  FsAccess access;
  FsSharing sharing;
  enum
  {
    FS_EXISTING_OPEN,
    FS_EXISTING_REPLACE,
    FS_EXISTING_FAIL
  } existing;
  bool create;        /* if it is missing */
  uint8_t attributes; /* of a new or replaced file, which is writable through this handle anyway */
  FsStamp stamp;      /* likewise */
  bool readers_agree; /* DOS 7: to other modes than its own, compatibility mode is deny-write */
  bool may_only_read; /* an FCB: to other runs it is a reader until its first write */
  bool is_reopening;  /* it has stood with the other opens before, so only deny modes count */
} FsOpen;

/* Fills `entry` and `created`. ACCESS_DENIED for a directory, and for writing or replacing a
 * read-only file; FILE_EXISTS; SHARING_VIOLATION, before anything is replaced. The other handles
 * of a file that is replaced read its former bytes until they write; ACCESS_DENIED if those cannot
 * be kept. */
DosError fs_open (FsDrive *drive, const char *path, const FsOpen *how, FsHandle **handle,
                  FsEntry *entry, bool *created);
/* On a device that may wait: reads all that fs_update_entry and fs_close will need. */
void fs_prepare_close (FsHandle *handle);
/* Writes the cached data, drops the handle's locks and frees it, even on failure. */
DosError fs_close (FsHandle *handle);

/* SHARING_VIOLATION if fs_remove would give that. `handle` is one of this run's on the file, or
 * NULL. */
DosError fs_find_open (FsDrive *drive, const char *path, FsHandle **handle);
bool fs_is_open_in_other_run (const FsHandle *handle);

/* Which file a handle is on. All three go by the file, not by the name that it was opened under. */
bool fs_is_same_file (const FsHandle *a, const FsHandle *b);
/* A number that no other file of the drive has. A rename or a first write may change it. */
uint64_t fs_file_index (const FsHandle *handle);
/* The short path that the file has now, or had last; for showing. */
void fs_handle_path (const FsHandle *handle, char path[FS_PATH_SIZE]);

/* The entry that a handle was opened by, which can be followed after the handle is closed. */
FsLink *fs_keep_link (const FsHandle *handle);
/* The short path that the entry has now. False once it, or its disk, has gone. */
bool fs_link_path (const FsLink *link, char path[FS_PATH_SIZE]);
void fs_release_link (FsLink *link);

/* Lets a handle that was opened for reading write too. It keeps its sharing mode and its locks, and
 * fails as an open for writing in that mode would. */
DosError fs_allow_writing (FsHandle *handle);

/* The access mode is the caller's to check. `done` falls short at the end of the file, and on a
 * full disk, and neither is an error. LOCK_VIOLATION if another handle has locked any of it. */
DosError fs_read (FsHandle *handle, uint32_t position, void *data, uint32_t count, uint32_t *done);
DosError fs_write (FsHandle *handle, uint32_t position, const void *data, uint32_t count,
                   uint32_t *done);
uint32_t fs_size (FsHandle *handle);
DosError fs_resize (FsHandle *handle, uint32_t size);

/* Writes the cached data and dates the file; with `archive`, also sets that attribute. The core
 * calls it before it closes or commits a handle that was written to or dated. */
DosError fs_update_entry (FsHandle *handle, FsStamp stamp, bool archive);
DosError fs_commit (FsHandle *handle); /* down to the disk */

/* LOCK_VIOLATION for an overlap with another run's lock, or with `share` any of this run's, even
 * the handle's own; and for an unlock that is not exactly one of its locks. What another run wrote
 * to any open file before it unlocked can be read after a lock. */
DosError fs_lock (FsHandle *handle, uint32_t position, uint32_t count);
DosError fs_unlock (FsHandle *handle, uint32_t position, uint32_t count);
void fs_unlock_all (FsHandle *handle);
uint32_t fs_count_locks (const FsHandle *handle);
/* Says which process uses the handle from now on. A lock is that of one handle and one process: it
 * blocks any other pair, which cannot release it either. */
void fs_use_as (FsHandle *handle, uint16_t process);

/* The fast paths, fs_cached_bytes and fs_cached_room, are in hostfs/files/window.h. */

#endif
