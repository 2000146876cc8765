/* Declares a device: a disk with a FAT volume, whose owner reads and writes its sectors. */
#ifndef HOSTFS_DEVICE_H
#define HOSTFS_DEVICE_H

#include "hostfs/fs.h"

typedef struct FsDevice FsDevice;

/* An error passes up unchanged, and nothing is concluded from it. With `may_wait`, a read can
 * answer DOS_PENDING, "not yet": a call that returns that has changed nothing that it would change
 * twice, and is to be made again. Such a device has sectors of one byte, so that no write needs a
 * read. */
struct FsDevice
{
  DosError (*read) (FsDevice *device, uint64_t first, uint32_t count, void *data);
  DosError (*write) (FsDevice *device, uint64_t first, uint32_t count, const void *data);
  DosError (*commit) (FsDevice *device); /* may be NULL */
  void (*close) (FsDevice *device);      /* and free */
  /* Is told which bytes are a directory's. No later read of them may wait. May be NULL.
   */
  void (*keep) (FsDevice *device, uint64_t first, uint32_t count);

  uint32_t sector_size; /* a power of two, which need not be the volume's; an image file's is 1 */
  uint64_t sectors;     /* UINT32_MAX will do if only the volume knows */
  bool is_read_only;
  bool can_grow; /* a write beyond `sectors` is allowed, and raises it */
  bool may_wait;

  /* Makes sure that a later write of these sectors will not find the OS's disk full. NULL if the
   * device has all its space. */
  bool (*reserve) (FsDevice *device, uint64_t first, uint32_t count);
};

enum
{
  FS_PARAMETERS_SIZE = 53 /* of a BIOS parameter block, with FAT32's part */
};

/* Takes over `device`, even on failure. Nothing is read until the first use. */
FsDrive *fs_mount_device (Fs *fs, FsDevice *device, const char *options, GError **error);

/* Forgets all that was read from a volume. `parameters`, unless NULL, stand in for those of its
 * boot record until that is written. NOT_SUPPORTED for a directory, which needs none of this. */
DosError fs_reload (FsDrive *drive, const uint8_t parameters[FS_PARAMETERS_SIZE]);

#endif
