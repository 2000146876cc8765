/* Defines a FAT12, FAT16 or FAT32 volume on a device: its layout, bytes and allocation table. */
#ifndef HOSTFS_FAT_VOLUME_H
#define HOSTFS_FAT_VOLUME_H

#include "hostfs/device.h"

enum
{
  FAT_SLOT_SIZE = 32, /* of a directory */
  FAT_FIRST_CLUSTER = 2,
  FAT_PAGE_SIZE = 4096,
  FAT_NOT_MIRRORED = 0x80, /* in FAT32's flags: only the FAT in FAT_ACTIVE is in use */
  FAT_ACTIVE = 0x0F
};

/* The layout that a boot record gives. Offsets are from the volume's start. */
typedef struct
{
  FsVolume facts;
  unsigned bits; /* 12, 16 or 32 */
  uint32_t clusters, cluster_size;
  uint32_t root_cluster; /* FAT32's */
  uint64_t size;
  uint64_t table_offset, table_stride; /* of the first FAT in use, and from that to the next */
  unsigned table_copies;
  uint64_t root_offset, data_offset;
  uint32_t serial_offset; /* in the boot record; 0 if it has none */
  uint32_t backup_offset; /* of a copy of the boot record; or 0 */
  uint32_t free_offset;   /* of FAT32's count of free clusters; or 0 */
} FatLayout;

typedef struct
{
  FsDevice *device;
  unsigned partition; /* as the option gives it */
  bool is_located;
  uint64_t start, end; /* of the room that it has on the device, which an image may not fill */
  uint8_t *parameters; /* that stand in for the boot record's; or NULL */
  const char *fault;   /* why it is NOT_DOS_DISK */

  FatLayout layout;
  uint8_t *table;  /* one FAT; NULL until the volume has been loaded */
  GArray *unsaved; /* the ranges of it that have changed */
  uint32_t free_clusters, lowest_free;

  uint8_t page[FAT_PAGE_SIZE]; /* the last one that a directory slot was read from */
  uint64_t page_offset;
  uint32_t page_length;
} FatVolume;

/* ---- bytes.c: a device at any offset and of any length ---- */

uint64_t bytes_size (const FsDevice *device);
DosError bytes_read (FsDevice *device, uint64_t offset, void *data, uint32_t count);
DosError bytes_write (FsDevice *device, uint64_t offset, const void *data, uint32_t count);

/* ---- partitions.c ---- */

/* Finds and loads the volume, unless that has been done. */
DosError fat_ready (FatVolume *volume);

/* ---- boot-record.c ---- */

/* Reads the boot record at the volume's start, and the table. */
DosError fat_load (FatVolume *volume);
void fat_unload (FatVolume *volume);
/* Sets `fault`, and returns NOT_DOS_DISK. */
DosError fat_refuse (FatVolume *volume, const char *fault);
DosError fat_set_serial (FatVolume *volume, uint32_t serial, const char label[FS_NAME_SIZE]);

/* ---- volume.c ---- */

/* How many of the volume's bytes the device holds. */
uint64_t fat_present (const FatVolume *volume);
/* SECTOR_NOT_FOUND beyond those. */
DosError fat_read (FatVolume *volume, uint64_t offset, void *data, uint32_t count);
/* Zeros beyond those. */
DosError fat_read_padded (FatVolume *volume, uint64_t offset, void *data, uint32_t count);
/* Tells the device that bytes which have just been read or written are a directory's. */
void fat_keep (const FatVolume *volume, uint64_t offset, uint32_t count);
/* How much is read with a slot: on a device that may wait, only its own sector. */
uint32_t fat_page_size (const FatVolume *volume);
DosError fat_read_slot (FatVolume *volume, uint64_t offset, void *slot);
DosError fat_write (FatVolume *volume, uint64_t offset, const void *data, uint32_t count);
DosError fat_write_zeros (FatVolume *volume, uint64_t offset, uint32_t count);
/* Makes sure that a later write there will not find the OS's disk full. */
bool fat_reserve (FatVolume *volume, uint64_t offset, uint32_t count);
/* Whether two bytes are in one sector. Only a write within a sector is never torn. */
bool fat_in_one_sector (const FatVolume *volume, uint64_t offset, uint64_t other);

/* ---- table.c ---- */

uint64_t fat_table_size (const FatLayout *layout);
DosError fat_read_table (FatVolume *volume);
/* Whether a cluster that is in use lies wholly beyond the device's end. */
bool fat_lacks_data (const FatVolume *volume);

/* A chain is an array of uint32_t. */
GArray *fat_chain_new (void);
uint32_t fat_chain_first (const GArray *chain); /* 0 if it is empty */
/* A chain ends at any value that is not a cluster. GENERAL_FAILURE if it loops, or `first` is
 * neither a cluster nor 0. */
DosError fat_chain_read (const FatVolume *volume, uint32_t first, GArray *chain);
/* The same for a file of that size. */
DosError fat_chain_read_file (const FatVolume *volume, uint32_t first, uint32_t size,
                              GArray *chain);
uint32_t fat_clusters_for (const FatVolume *volume, uint64_t size);

/* A chain grows in three steps: propose clusters, write their contents, and link them. Whatever
 * write to the table is the last, no chain in use leads to a free cluster. */

/* Adds free clusters to the array alone, until it has `length` or there are no more. */
void fat_chain_propose (FatVolume *volume, GArray *chain, uint32_t length);
/* Makes the clusters after the first `linked` part of the chain. On failure the array drops them.
 */
DosError fat_chain_link (FatVolume *volume, GArray *chain, uint32_t linked);
/* Frees the clusters after the first `length`. Those that it cannot free are lost, which harms no
 * file. */
void fat_chain_cut (FatVolume *volume, GArray *chain, uint32_t length);
/* As fat_reserve, for the clusters from `first` on, and their entries in the table. */
bool fat_chain_reserve (FatVolume *volume, const GArray *chain, uint32_t first, uint32_t count);
/* Where a byte of a chain is, and how many of the `count` from there on lie side by side. */
uint64_t fat_chain_locate (const FatVolume *volume, const GArray *chain, uint32_t position,
                           uint32_t *count);

#endif
