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
} SuppliedDrive;

/* ---- errors.c ---- */

DosError supplied_error (DosplugDriveError error);

/* ---- supplied-file.c ---- */

/* The host's path for an entry, as a new string; "" for NULL. */
char *supplied_path (const Entry *entry);
DosError supplied_describe (Entry *entry, Info *info);
/* These two do nothing for NULL, which is the entry of an open file that has been removed. */
DosError supplied_set_attributes (Entry *entry, uint8_t attributes);
DosError supplied_set_stamp (Entry *entry, FsStamp stamp);
DosError supplied_open (Entry *entry, bool write, uint64_t size, Store **store);

#endif
