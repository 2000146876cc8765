/* A FAT12 or FAT16 volume in an image file: its layout, its bytes and its allocation table. */
#ifndef HOSTFS_FAT_VOLUME_H
#define HOSTFS_FAT_VOLUME_H

#include "hostfs/fs.h"

enum
{
  FAT_SLOT_SIZE = 32, /* of a directory */
  FAT_FIRST_CLUSTER = 2,
  FAT_PAGE_SIZE = 4096
};

typedef struct
{
  int fd;
  uint64_t start, end; /* of the volume in the file */

  FsVolume facts;
  bool has_serial;
  uint32_t table_offset, root_offset, data_offset; /* from `start`, like every offset here */
  uint32_t cluster_size;

  uint8_t *table; /* the first FAT; NULL while the boot record makes no sense */
  bool is_fat16;
  uint32_t unsaved_start, unsaved_end; /* the bytes of it that have changed */
  uint32_t lowest_free;

  uint8_t page[FAT_PAGE_SIZE]; /* the last one that a directory slot was read from */
  uint64_t page_offset;
  uint32_t page_length;
} FatVolume;

/* ---- boot-record.c ---- */

/* Finds the volume in a file of `size` bytes and loads it. NULL, or what is wrong. */
const char *fat_find (FatVolume *volume, uint64_t size);
/* Reads the boot record and the table again. */
const char *fat_load (FatVolume *volume);
DosError fat_set_serial (FatVolume *volume, uint32_t serial, const char label[FS_NAME_SIZE]);

/* ---- volume.c ---- */

DosError fat_read (FatVolume *volume, uint64_t offset, void *data, uint32_t count);
DosError fat_read_slot (FatVolume *volume, uint64_t offset, void *slot);
DosError fat_write (FatVolume *volume, uint64_t offset, const void *data, uint32_t count);
DosError fat_write_zeros (FatVolume *volume, uint64_t offset, uint32_t count);

uint32_t fat_table_size (const FatVolume *volume);
void fat_count_free (FatVolume *volume);

/* A chain is an array of uint16_t. */
GArray *fat_chain_new (void);
uint16_t fat_chain_first (const GArray *chain); /* 0 if it is empty */
/* Fills `chain` as far as it is sound. GENERAL_FAILURE if it loops or leaves the used clusters. */
DosError fat_chain_read (const FatVolume *volume, uint16_t first, GArray *chain);
/* Frees or adds clusters, as far as there are any, in the table in memory. */
void fat_chain_resize (FatVolume *volume, GArray *chain, uint32_t length);
/* Where a byte of a chain is, and how many of the `count` from there on lie side by side. */
uint64_t fat_chain_locate (const FatVolume *volume, const GArray *chain, uint32_t position,
                           uint32_t *count);
/* Writes what has changed in the table to every copy of it. */
DosError fat_save_table (FatVolume *volume);

#endif
