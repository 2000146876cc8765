/* Implements a drive with no disk in it, on which every call is NOT_READY. */
#include "hostfs/empty/empty.h"

static DosError
refresh (Listing *listing G_GNUC_UNUSED)
{
  return DOS_ERROR_NOT_READY;
}

static DosError
describe_volume (FsDrive *drive G_GNUC_UNUSED, FsVolume *volume G_GNUC_UNUSED)
{
  return DOS_ERROR_NOT_READY;
}

static DosError
set_serial (FsDrive *drive G_GNUC_UNUSED, uint32_t serial G_GNUC_UNUSED,
            const char label[FS_NAME_SIZE] G_GNUC_UNUSED)
{
  return DOS_ERROR_NOT_READY;
}

static DosError
set_label (FsDrive *drive G_GNUC_UNUSED, const char *label G_GNUC_UNUSED,
           FsStamp stamp G_GNUC_UNUSED)
{
  return DOS_ERROR_NOT_READY;
}

static void
unmount (FsDrive *drive)
{
  g_free (drive);
}

FsDrive *
empty_drive_new (void)
{
  /* It never has an entry, and so needs none of the calls on one. */
  static const Backend backend = { .refresh = refresh,
                                   .volume = describe_volume,
                                   .set_serial = set_serial,
                                   .unmount = unmount,
                                   .set_label = set_label };
  FsDrive *drive = g_new0 (FsDrive, 1);

  drive->backend = &backend;
  return drive;
}
