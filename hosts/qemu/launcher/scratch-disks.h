/* Empty FAT disks in memory, in formats that any DOS from 2.0 on knows. */
#ifndef HOSTS_QEMU_LAUNCHER_SCRATCH_DISKS_H
#define HOSTS_QEMU_LAUNCHER_SCRATCH_DISKS_H

#include <glib.h>
#include <stdint.h>

typedef struct
{
  uint16_t cylinders, heads, sectors;
} DiskGeometry;

/* Each returns a path that the emulator can open too. */

/* The largest standard floppy that is no larger than `size`, or else the smallest. */
char *scratch_disks_new_floppy (uint64_t size, GError **error);
/* A hard disk with one partition, which has room to spare beyond `load` bytes. */
char *scratch_disks_new_fixed (uint64_t load, DiskGeometry *geometry, GError **error);

#endif
