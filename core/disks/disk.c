/* Reports a drive's geometry, free space and serial number: 1Bh, 1Ch, 36h, 69h and 7303h. */
#include "core/disks/disk.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/redirector.h"
#include "core/files/paths.h"
#include "core/tables/dpb.h"

enum
{
  FAT12_CLUSTERS = 4085
};

typedef struct PACKED
{
  uint16_t level;
  uint32_t serial;
  char label[FS_NAME_SIZE], file_system[8];
} MediaId;

typedef struct PACKED
{
  uint8_t kind;
  uint16_t attributes, cylinders;
  uint8_t medium;
  Bpb bpb;
} DeviceParameters;

typedef struct PACKED
{
  uint16_t size, version;
  uint32_t cluster_sectors, sector_size, free_clusters, clusters;
  uint32_t free_sectors, sectors, free_units, units;
  uint8_t unused[8];
} LargeSpace;

DosError
disk_volume (Dos *dos, uint8_t number, FsVolume *volume, uint8_t *drive)
{
  uint8_t found = 0;
  const DosError error = drive_numbered (dos, number, &found);

  if (error)
    return error;
  if (drive)
    *drive = found;
  fault_in_directory (dos, found);
  dos->call.fault.failure = DOS_ERROR_INVALID_DRIVE;
  return fs_volume (dos->drives[found].fs, volume);
}

/* DOS 1 kept each FAT in memory, and none was longer than this. A directory has only the two
 * entries that every FAT starts with. */
static Far
copy_fat (Dos *dos, uint8_t drive, const FsVolume *volume)
{
  uint8_t fat[TRANSFER_SIZE] = { volume->media, 0xFF, 0xFF };

  if (volume->is_image && volume->sector_size <= sizeof fat)
    fs_read_sectors (dos->drives[drive].fs,
                     (FsSectors){ volume->reserved_sectors,
                                  (uint32_t) sizeof fat / volume->sector_size,
                                  volume->sector_size },
                     fat);
  guest_store (&dos->guest, TABLE_FIELD (dos, transfer), fat, sizeof fat);
  return TABLE_FIELD (dos, transfer);
}

static bool
is_remote (const Dos *dos, uint8_t number, uint8_t *letter)
{
  Letter state;

  return !letter_numbered (dos, number, letter) && letter_load (dos, *letter, &state)
         && state.is_remote;
}

static DosError
get_remote_allocation (Dos *dos, Registers *r, uint8_t letter)
{
  const Far media = far_add (KERNEL_FIELD (dos, media), letter);
  Registers space = *r;
  const DosError error = redirect_get_space (dos, letter, &space);

  if (error)
    return error;
  guest_set_byte (&dos->guest, media, space.ah);
  r->al = space.al;
  r->cx = space.cx;
  r->dx = space.dx;
  r->ds = media.segment;
  r->bx = media.offset;
  return DOS_OK;
}

static DosError
get_allocation (Dos *dos, Registers *r, uint8_t number)
{
  FsVolume volume;
  uint8_t drive = 0;

  if (is_remote (dos, number, &drive))
    return get_remote_allocation (dos, r, drive);

  const DosError error = disk_volume (dos, number, &volume, &drive);

  if (error)
    return error;

  const Far media = has_quirk (dos, QUIRK_WHOLE_FAT_POINTER)
                        ? copy_fat (dos, drive, &volume)
                        : far_add (KERNEL_FIELD (dos, media), drive);

  guest_set_byte (&dos->guest, media, volume.media);
  r->al = volume.cluster_sectors;
  r->cx = volume.sector_size;
  r->dx = volume.clusters;
  r->ds = media.segment;
  r->bx = media.offset;
  return DOS_OK;
}

DosError
dos_get_current_allocation (Dos *dos, Registers *r)
{
  return get_allocation (dos, r, 0);
}

DosError
dos_get_allocation (Dos *dos, Registers *r)
{
  return get_allocation (dos, r, r->dl);
}

DosError
dos_get_free_space (Dos *dos, Registers *r)
{
  FsVolume volume;
  uint8_t letter = 0;

  if (is_remote (dos, r->dl, &letter))
    {
      const DosError error = redirect_get_space (dos, letter, r);

      r->ah = 0;
      return error;
    }

  const DosError error = disk_volume (dos, r->dl, &volume, NULL);

  if (error)
    return error;
  r->ax = volume.cluster_sectors;
  r->bx = volume.free_clusters;
  r->cx = volume.sector_size;
  r->dx = volume.clusters;
  return DOS_OK;
}

static uint32_t
count_in (uint64_t bytes, uint32_t unit)
{
  return (uint32_t) MIN (bytes / unit, UINT32_MAX);
}

DosError
dos_get_large_free_space (Dos *dos, Registers *r)
{
  char root[PATH_SIZE];
  const char *text = root;
  FsVolume volume;

  guest_string (&dos->guest, ds_dx (r), root, sizeof root);

  const uint8_t drive = path_take_drive (dos, &text);
  const DosError error = letter_exists (dos, drive)
                             ? disk_volume (dos, (uint8_t) (drive + 1), &volume, NULL)
                             : DOS_ERROR_INVALID_DRIVE;

  if (error || r->cx < sizeof (LargeSpace))
    return error ? error : DOS_ERROR_INVALID_PARAMETER;

  if (volume.is_fat32)
    volume.cluster_sectors = volume.fat32.cluster_sectors;

  const uint32_t cluster = (uint32_t) volume.cluster_sectors * volume.sector_size;
  LargeSpace space = { .size = sizeof space,
                       .cluster_sectors = volume.cluster_sectors,
                       .sector_size = volume.sector_size,
                       .free_sectors = count_in (volume.free_bytes, volume.sector_size),
                       .sectors = count_in (volume.total_bytes, volume.sector_size) };

  space.free_clusters = space.free_units = count_in (volume.free_bytes, cluster);
  space.clusters = space.units = count_in (volume.total_bytes, cluster);
  guest_store (&dos->guest, es_di (r), &space, sizeof space);
  return DOS_OK;
}

DosError
dos_get_media_id (Dos *dos, Registers *r)
{
  FsVolume volume;
  const DosError error = disk_volume (dos, r->bl, &volume, NULL);

  if (error)
    return error;

  MediaId id = { .serial = volume.serial };

  memcpy (id.label, volume.label, sizeof id.label);
  memcpy (id.file_system,
          volume.is_fat32                    ? "FAT32   "
          : volume.clusters < FAT12_CLUSTERS ? "FAT12   "
                                             : "FAT16   ",
          sizeof id.file_system);
  guest_store (&dos->guest, ds_dx (r), &id, sizeof id);
  return DOS_OK;
}

DosError
dos_set_media_id (Dos *dos, Registers *r)
{
  MediaId id;
  uint8_t drive = 0;
  const DosError error = drive_numbered (dos, r->bl, &drive);

  guest_load (&dos->guest, ds_dx (r), &id, sizeof id);
  return error ? error : fs_set_serial (dos->drives[drive].fs, id.serial, id.label);
}

static uint8_t
kind_of_drive (const FsVolume *volume)
{
  enum
  {
    KIB_360,
    KIB_1200,
    KIB_720,
    FIXED = 5,
    OTHER = 7
  };

  if (volume->media == MEDIA_FIXED)
    return FIXED;
  if (volume->total_sectors <= 720)
    return KIB_360;
  if (volume->total_sectors <= 1440)
    return KIB_720;
  return volume->total_sectors == 2400 ? KIB_1200 : OTHER;
}

DosError
disk_get_parameters (Dos *dos, Registers *r)
{
  FsVolume volume;
  const DosError error = disk_volume (dos, r->bl, &volume, NULL);

  if (error)
    return error;

  const uint32_t cylinder = MAX ((uint32_t) volume.track_sectors * volume.heads, 1);
  const DeviceParameters parameters
      = { .kind = kind_of_drive (&volume),
          .attributes = volume.media == MEDIA_FIXED,
          .cylinders
          = (uint16_t) ((volume.hidden_sectors + volume.total_sectors + cylinder - 1) / cylinder),
          .bpb = bpb_of_volume (&volume) };

  guest_store (&dos->guest, far_add (ds_dx (r), 1), &parameters, sizeof parameters);
  return DOS_OK;
}
