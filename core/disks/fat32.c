/* Answers the calls that came with FAT32 for disk tools: 7302h and 7304h. */
#include <string.h>

#include "core/disks/disk.h"
#include "core/dos.h"
#include "core/tables/dpb.h"
#include "core/tables/lists.h"
#include "hostfs/device.h"

#define UNCHANGED UINT32_MAX

enum
{
  WITH_POINTERS = 0xF1A6, /* in SI */
  NO_SECTOR = 0xFFFF,
  FIRST_CLUSTER = 2,
  NOT_MIRRORED = 0x80,
  ACTIVE_FAT = 0x0F,
  /* In a boot record. */
  AT_MIRRORING = 0x28,
  AT_ROOT_CLUSTER = 0x2C
};

/* It starts as DOS 4's does. */
typedef struct PACKED
{
  uint8_t drive, unit;
  uint16_t sector_size;
  uint8_t cluster_mask, cluster_shift;
  uint16_t reserved_sectors;
  uint8_t fat_count;
  uint16_t root_entries, old_data_sector, old_last_cluster, old_fat_sectors, root_sector;
  Far driver;
  uint8_t media, flags;
  Far next;
  uint16_t old_next_free;
  uint32_t free_clusters;
  uint16_t mirroring, info_sector, backup_sector;
  uint32_t data_sector, last_cluster, fat_sectors, root_cluster, next_free;
} ExtendedDpb;

typedef enum
{
  FORMAT_SET_COUNTS,
  FORMAT_TAKE_BPB,
  FORMAT_CHANGE_MEDIA,
  FORMAT_MIRRORING,
  FORMAT_ROOT_CLUSTER
} FormatFunction;

typedef struct PACKED
{
  uint16_t size, version;
  uint32_t function, value;
  union PACKED
  {
    uint32_t former;
    Far bpb;
  };
  uint32_t unused[2];
} FormatRequest;

/* A network drive has no DPB. */
static DosError
local_volume (Dos *dos, uint8_t number, FsVolume *volume, uint8_t *drive)
{
  const DosError error = disk_volume (dos, number, volume, drive);

  return !error && dos->drives[*drive].flags & LETTER_NETWORK ? DOS_ERROR_INVALID_DRIVE : error;
}

/* ---- 7302h ---- */

static void
extend_fat16 (ExtendedDpb *dpb, const FsVolume *volume)
{
  dpb->free_clusters = volume->free_clusters;
  dpb->info_sector = dpb->backup_sector = NO_SECTOR;
  dpb->data_sector = dpb->old_data_sector;
  dpb->last_cluster = dpb->old_last_cluster;
  dpb->fat_sectors = dpb->old_fat_sectors;
  dpb->next_free = dpb->old_next_free;
}

static void
extend_fat32 (ExtendedDpb *dpb, const FsFat32 *volume)
{
  dpb->cluster_mask = (uint8_t) (volume->cluster_sectors - 1);
  dpb->cluster_shift = (uint8_t) g_bit_nth_lsf (volume->cluster_sectors, -1);
  dpb->reserved_sectors = volume->reserved_sectors;
  dpb->fat_count = volume->fat_count;
  dpb->root_entries = dpb->old_data_sector = dpb->old_last_cluster = 0;
  dpb->old_fat_sectors = dpb->root_sector = dpb->old_next_free = 0;
  dpb->free_clusters = volume->free_clusters;
  dpb->mirroring = volume->mirroring;
  dpb->info_sector = volume->info_sector ? volume->info_sector : NO_SECTOR;
  dpb->backup_sector = volume->backup_sector ? volume->backup_sector : NO_SECTOR;
  dpb->data_sector = volume->reserved_sectors + volume->fat_count * volume->fat_sectors;
  dpb->last_cluster = volume->clusters + 1;
  dpb->fat_sectors = volume->fat_sectors;
  dpb->root_cluster = volume->root_cluster;
  dpb->next_free = volume->next_free;
}

DosError
dos_get_extended_dpb (Dos *dos, Registers *r)
{
  ExtendedDpb dpb = { 0 };
  FsVolume volume;
  uint8_t drive = 0;
  const DosError error = r->cx < sizeof (uint16_t) + sizeof dpb
                             ? DOS_ERROR_BAD_LENGTH
                             : local_volume (dos, r->dl, &volume, &drive);

  if (error)
    return error;
  tables_expose (dos);
  dpb_store (dos, LAYOUT_4, drive);
  guest_load (&dos->guest, dpb_address (dos, LAYOUT_4, drive), &dpb,
              offsetof (ExtendedDpb, free_clusters));
  if (volume.is_fat32)
    extend_fat32 (&dpb, &volume.fat32);
  else
    extend_fat16 (&dpb, &volume);
  if (r->si != WITH_POINTERS)
    dpb.driver = dpb.next = far_at (0, 0);
  guest_set_word (&dos->guest, es_di (r), sizeof dpb);
  guest_store (&dos->guest, far_add (es_di (r), sizeof (uint16_t)), &dpb, sizeof dpb);
  return DOS_OK;
}

/* ---- 7304h ---- */

/* In its copy too. */
static DosError
patch_boot_record (Dos *dos, FsDrive *drive, const FsFat32 *volume, size_t at, uint32_t value,
                   size_t size)
{
  uint8_t *sector = dos_scratch (dos);
  FsVolume facts;
  DosError error = fs_volume (drive, &facts);
  const FsSectors boot = { 0, 1, facts.sector_size };
  const FsSectors backup = { volume->backup_sector, 1, facts.sector_size };

  if (!error)
    error = fs_read_sectors (drive, boot, sector);
  memcpy (sector + at, &value, size);
  if (!error && volume->backup_sector && volume->backup_sector < volume->reserved_sectors)
    error = fs_write_sectors (drive, backup, sector);
  return error ? error : fs_write_sectors (drive, boot, sector);
}

static DosError
swap_mirroring (Dos *dos, FsDrive *drive, const FsFat32 *volume, FormatRequest *request)
{
  request->former = volume->mirroring;
  if (request->value == UNCHANGED)
    return DOS_OK;
  if (request->value & ~(uint32_t) (NOT_MIRRORED | ACTIVE_FAT)
      || (request->value & ACTIVE_FAT) >= volume->fat_count)
    return DOS_ERROR_INVALID_PARAMETER;
  return patch_boot_record (dos, drive, volume, AT_MIRRORING, request->value, sizeof (uint16_t));
}

static DosError
swap_root (Dos *dos, FsDrive *drive, const FsFat32 *volume, FormatRequest *request)
{
  request->former = volume->root_cluster;
  if (request->value == UNCHANGED)
    return DOS_OK;
  if (request->value - FIRST_CLUSTER >= volume->clusters)
    return DOS_ERROR_INVALID_PARAMETER;
  return patch_boot_record (dos, drive, volume, AT_ROOT_CLUSTER, request->value, sizeof (uint32_t));
}

static DosError
swap_field (Dos *dos, Registers *r, FormatRequest *request)
{
  FsVolume volume;
  uint8_t drive = 0;
  DosError error = local_volume (dos, r->dl, &volume, &drive);

  if (error || !volume.is_fat32)
    return error ? error : DOS_ERROR_INVALID_PARAMETER;
  error = (request->function == FORMAT_MIRRORING ? swap_mirroring : swap_root) (
      dos, dos->drives[drive].fs, &volume.fat32, request);
  if (!error)
    guest_store (&dos->guest, es_di (r), request, sizeof *request);
  return error;
}

/* The counts of free space are always exact here, so setting them only has them counted again. */
DosError
dos_set_dpb_for_format (Dos *dos, Registers *r)
{
  uint8_t parameters[FS_PARAMETERS_SIZE], drive = 0;
  FormatRequest request;

  if (r->cx < sizeof request)
    return DOS_ERROR_BAD_LENGTH;
  guest_load (&dos->guest, es_di (r), &request, sizeof request);
  if (request.function > FORMAT_ROOT_CLUSTER)
    return DOS_ERROR_INVALID_PARAMETER;
  if (request.function >= FORMAT_MIRRORING)
    return swap_field (dos, r, &request);
  guest_load (&dos->guest, request.bpb, parameters, sizeof parameters);

  const DosError error = drive_numbered (dos, r->dl, &drive);

  return error ? error
               : fs_reload (dos->drives[drive].fs,
                            request.function == FORMAT_TAKE_BPB ? parameters : NULL);
}
