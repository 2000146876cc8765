/* dosplug's drive extension: a host's own drives, and changing disks.  SPDX-License-Identifier: MIT
 *
 * The rules of dosplug.h hold here too. DOS buffers, so a callback may run during any call on the
 * instance, `tick`, `flush` and `destroy` included. */
#ifndef DOSPLUG_DRIVE_H
#define DOSPLUG_DRIVE_H

#include "dosplug.h"

#define DOSPLUG_DRIVE "dosplug.drive/1"

/* What a callback returns: DOS's own codes. Those from 13h to 1Fh go to INT 24h. */
typedef enum DosplugDriveError
{
  DOSPLUG_DRIVE_OK = 0x00,
  DOSPLUG_DRIVE_NOT_FOUND = 0x02,
  DOSPLUG_DRIVE_TOO_MANY_FILES = 0x04,
  DOSPLUG_DRIVE_DENIED = 0x05,
  DOSPLUG_DRIVE_WRITE_PROTECTED = 0x13,
  DOSPLUG_DRIVE_NOT_READY = 0x15,
  DOSPLUG_DRIVE_BAD_SECTOR = 0x1B,
  DOSPLUG_DRIVE_WRITE_FAULT = 0x1D,
  DOSPLUG_DRIVE_READ_FAULT = 0x1E,
  DOSPLUG_DRIVE_FAILED = 0x1F, /* which any unknown value counts as */
  DOSPLUG_DRIVE_FULL = 0x27,
  DOSPLUG_DRIVE_EXISTS = 0x50
} DosplugDriveError;

/* ---- A drive by files ---- */

enum
{
  DOSPLUG_FILE_READ_ONLY = 0x01,
  DOSPLUG_FILE_HIDDEN = 0x02,
  DOSPLUG_FILE_SYSTEM = 0x04,
  DOSPLUG_FILE_DIRECTORY = 0x10,
  DOSPLUG_FILE_ARCHIVE = 0x20
};

/* This structure is fixed. */
typedef struct DosplugFileInfo
{
  uint64_t size;
  uint32_t stamp;      /* a DOS date in the high half, and a DOS time in the low half */
  uint32_t attributes; /* DOSPLUG_FILE_* */
} DosplugFileInfo;

/* `short_name` is the 8.3 name to show, or NULL to leave that to DOS. */
typedef void (*DosplugAddName) (void *list, const char *name, const char *short_name);

enum
{
  /* Nothing but DOS changes the drive, so a directory need be listed only once. With `space`,
   * it also lets DOS buffer writes, since it can then be sure that they will fit. */
  DOSPLUG_FILES_UNSHARED = 0x01
};

/* A path is names with '/' between, and the root is "". Each name is spelled as `list` gave it, or
 * is a new one; none is "." or "..". DOS sees to letter case, short names, wildcards, attributes,
 * sharing and locks. */
typedef struct DosplugFiles
{
  uint32_t size;
  uint32_t flags; /* DOSPLUG_FILES_* */
  void *context;
  uint32_t serial;

  /* All that a read-only drive needs. `read` falls short only at the end of the file. A file may be
   * open several times, and may be renamed or removed while it is. */
  DosplugDriveError (*list) (void *context, const char *path, DosplugAddName add, void *list);
  DosplugDriveError (*describe) (void *context, const char *path, DosplugFileInfo *info);
  DosplugDriveError (*open) (void *context, const char *path, uint32_t for_writing, void **file);
  DosplugDriveError (*read) (void *context, void *file, uint32_t position, void *data,
                             uint32_t count, uint32_t *done);
  DosplugDriveError (*close) (void *context, void *file);

  /* All of these, or none. `make` makes an empty file, or a directory. `write` and `resize` fill a
   * gap with zeros; `write` falls short only with an error. The three give the file the present
   * time. `remove` takes a file or an empty directory. */
  DosplugDriveError (*make) (void *context, const char *path, uint32_t is_directory);
  DosplugDriveError (*write) (void *context, void *file, uint32_t position, const void *data,
                              uint32_t count, uint32_t *done);
  DosplugDriveError (*resize) (void *context, void *file, uint32_t size);
  DosplugDriveError (*remove) (void *context, const char *path);
  DosplugDriveError (*rename) (void *context, const char *from, const char *to);

  /* Each may be NULL. Without the first two, attributes and dates are accepted and not kept. */
  DosplugDriveError (*set_attributes) (void *context, const char *path, uint32_t attributes);
  DosplugDriveError (*set_stamp) (void *context, const char *path, uint32_t stamp);
  DosplugDriveError (*commit) (void *context, void *file);
  void (*space) (void *context, uint64_t *total_bytes, uint64_t *free_bytes);
  /* The disc itself, in units of 512 bytes, for a CD-ROM's programs that read it through MSCDEX. */
  DosplugDriveError (*read_sectors) (void *context, uint64_t first, uint32_t count, void *data);
  void (*release) (void *context); /* the last callback, after every file is closed */
} DosplugFiles;

/* ---- A drive by sectors ---- */

/* A floppy, a volume or a whole hard disk with partitions. DOS reads it as FAT12, FAT16 or FAT32,
 * from the first time that a program uses it. */
typedef struct DosplugDisk
{
  uint32_t size;
  uint32_t sector_size; /* a power of two, from 128 to 8192 */
  uint64_t sectors;
  void *context;

  DosplugDriveError (*read) (void *context, uint64_t first, uint32_t count, void *data);
  /* The rest may be NULL. Without `write`, the disk is read-only. */
  DosplugDriveError (*write) (void *context, uint64_t first, uint32_t count, const void *data);
  DosplugDriveError (*commit) (void *context);
  void (*release) (void *context); /* the last callback */
} DosplugDisk;

/* ---- The extension ---- */

/* Each may be called before `start`, or at any time between two calls of `service`.
 *
 * When a disk leaves, what is buffered for it is written out. Files that are open on it stay open,
 * and each use of one goes to INT 24h, as "not ready" or "invalid disk change", until that disk is
 * back. */
typedef struct DosplugDriveApi
{
  uint32_t size;

  /* Puts a disk in a drive, in place of any that is there; the drive is made if need be. `path` and
   * `options` are as for `mount`. A table is copied. After a failure the drive is as it was, and
   * no callback is made, not even `release`. */
  DosplugStatus (*insert_path) (Dosplug *dos, char letter, const char *path, const char *options);
  DosplugStatus (*insert_files) (Dosplug *dos, char letter, const DosplugFiles *files,
                                 const char *options);
  DosplugStatus (*insert_disk) (Dosplug *dos, char letter, const DosplugDisk *disk,
                                const char *options);
  /* Leaves a drive with no disk in it; the drive is made if need be. */
  DosplugStatus (*eject) (Dosplug *dos, char letter);
  /* Takes the letter away too. */
  DosplugStatus (*unmount) (Dosplug *dos, char letter);
  /* Says that the host has changed a disk itself, as through INT 13h, so that DOS reads it again.
   * Call `flush` before such a change. */
  DosplugStatus (*changed) (Dosplug *dos, char letter);
} DosplugDriveApi;

#endif
