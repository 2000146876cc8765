/* FAT disks in memory, in formats that any DOS from 2.0 on knows. */
#ifndef HOSTS_QEMU_LAUNCHER_SCRATCH_DISKS_H
#define HOSTS_QEMU_LAUNCHER_SCRATCH_DISKS_H

#include "hosts/run/drives/fat-format.h"

typedef struct
{
  uint16_t cylinders, heads, sectors;
} DiskGeometry;

/* A hard disk with one partition. */
typedef struct
{
  char *path; /* which the emulator can open too */
  DiskGeometry geometry;
  FatFormat format;
} ScratchDisk;

/* The path of an empty floppy: the largest standard one that is no larger than `size`, or else the
 * smallest. */
char *scratch_disks_new_floppy (uint64_t size, GError **error);

/* Makes an empty one, which has room to spare beyond `load` bytes. */
gboolean scratch_disk_init (ScratchDisk *disk, uint64_t load, GError **error);
void scratch_disk_clear (ScratchDisk *disk);
/* Copies it to a new sparse file, in the first that has room of the directory for temporary files,
 * the home directory and the current one. Returns the file's path. */
char *scratch_disk_save (const ScratchDisk *disk, GError **error);

#endif
