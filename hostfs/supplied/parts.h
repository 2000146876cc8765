/* Declares what the files of this folder use of each other. */
#ifndef HOSTFS_SUPPLIED_PARTS_H
#define HOSTFS_SUPPLIED_PARTS_H

#include "hostfs/supplied/supplied.h"

typedef struct
{
  FsDrive drive;
  DosplugFiles files;
  uint32_t serial;
  char boot_label[FS_NAME_SIZE];
  GList *stores;
  uint64_t last_file_number;
} SuppliedDrive;

/* ---- errors.c ---- */

DosError supplied_error (DosplugDriveError error);

/* ---- supplied-file.c ---- */

DosError supplied_describe (SuppliedDrive *supplied, const char *path, Info *info);
DosError supplied_set_attributes (SuppliedDrive *supplied, const char *path, uint8_t attributes);
DosError supplied_set_stamp (SuppliedDrive *supplied, const char *path, FsStamp stamp);
/* `info` is the file's, and gets its id. */
DosError supplied_open (SuppliedDrive *supplied, const char *path, bool write, Store **store,
                        Info *info);
/* Tells open files that a file or directory has moved, or with `to` NULL that it has gone. */
void supplied_moved (SuppliedDrive *supplied, const char *from, const char *to);

#endif
