/* A drive as a disk: its geometry, its space and its identity. */
#ifndef CORE_DISKS_DISK_H
#define CORE_DISKS_DISK_H

#include "core/disks/drives.h"
#include "core/guest/guest.h"

enum
{
  MEDIA_FIXED = 0xF8
};

/* BIOS parameter block, as a boot record has it. */
typedef struct PACKED
{
  uint16_t sector_size;
  uint8_t cluster_sectors;
  uint16_t reserved_sectors;
  uint8_t fat_count;
  uint16_t root_entries, few_sectors;
  uint8_t media;
  uint16_t fat_sectors, track_sectors, heads;
  uint32_t hidden_sectors, many_sectors; /* the second when `few_sectors` is 0 */
} Bpb;

Bpb disk_bpb (const FsVolume *volume);
/* By a call's drive number, where 0 is the current drive. `drive` may be NULL. */
DosError disk_volume (Dos *dos, uint8_t number, FsVolume *volume, uint8_t *drive);
/* 440Dh, 0860h. */
DosError disk_get_parameters (Dos *dos, Registers *r);

#endif
