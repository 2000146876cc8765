/* Declares what the files of the FAT backend use of each other. On FAT, an entry's position is the
 * number of its slot in its directory. */
#ifndef HOSTFS_FAT_FAT_DRIVE_H
#define HOSTFS_FAT_FAT_DRIVE_H

#include "hostfs/fat/volume.h"
#include "hostfs/names/listing.h"

/* A directory slot, as it is on the disk: numbers are little-endian. */
typedef struct
{
  char name[FS_NAME_SIZE];
  uint8_t attributes;
  uint8_t letter_case; /* Windows NT's flags */
  uint8_t other_dates[7];
  uint16_t high_cluster; /* in FAT32 alone */
  uint16_t time, date, cluster;
  uint32_t size;
} Slot;
G_STATIC_ASSERT (sizeof (Slot) == FAT_SLOT_SIZE);

typedef struct
{
  FsDrive drive;
  FatVolume volume;
  /* Counts writes by sector, after which all that was read from the volume may be out of date. */
  unsigned revision;
  GList *stores;
  bool has_own_label;     /* from the mount's options, which hides the disk's */
  int32_t label_position; /* in the root, or -1 */
} FatDrive;

static inline FatDrive *
fat_drive_of (const Listing *listing)
{
  return (FatDrive *) listing->drive;
}

/* ---- slot.c: what slots say ---- */

enum
{
  SLOT_END = 0x00, /* as the first byte: this one and all after it are unused */
  SLOT_DELETED = 0xE5,
  LONG_NAME_SLOTS_MAX = 20,
  LONG_NAME_ATTRIBUTES = FS_READ_ONLY | FS_HIDDEN | FS_SYSTEM | FS_VOLUME,
  /* In `letter_case`, and ours: the slot is being moved, so another may have the same clusters.
   * They are never freed through it. */
  SLOT_MOVING = 0x04
};

Slot slot_new (const char name[FS_NAME_SIZE], uint8_t attributes, FsStamp stamp, uint32_t cluster);
uint32_t slot_cluster (const Slot *slot, const FatVolume *volume);
void slot_set_cluster (Slot *slot, const FatVolume *volume, uint32_t cluster);
void slot_set_name (Slot *slot, const char name[FS_NAME_SIZE]);
void slot_get_name (const Slot *slot, char name[FS_NAME_SIZE]);
void slot_set_stamp (Slot *slot, FsStamp stamp);
FsStamp slot_stamp (const Slot *slot);
bool slot_is_long_name (const Slot *slot);

/* Writes the slots that go before `slot` to give it a long name, and returns their number. */
unsigned slot_encode_long_name (const Slot *slot, const char *utf8,
                                Slot parts[LONG_NAME_SLOTS_MAX]);
/* The long name of `slot` in the `*count` parts before it, or NULL. `*count` becomes the number of
 * them, from the last, that belong to it. */
char *slot_decode_long_name (const Slot *slot, const Slot *parts, unsigned *count);
/* The short name as UTF-8, in the letter case that the slot asks for. */
char *slot_spell (const Slot *slot, const Codepage *codepage);

/* ---- fat-directory.c: directories ---- */

DosError fat_refresh (Listing *listing);
void fat_forget (Listing *listing);
/* Where a slot is in the volume. */
uint64_t fat_slot_offset (const Listing *listing, uint32_t position);
DosError fat_read_entry (const Entry *entry, Slot *slot, uint64_t *offset);
/* Writes `slot`, under a draft's names, to free slots. */
DosError fat_write_entry (Entry *draft, Slot *slot);
/* The same, to the slots of `leaving`. CANNOT_MAKE, with nothing written, if they will not do; or
 * if the write could be torn, unless `even_if_torn`. */
DosError fat_overwrite_entry (Entry *draft, Slot *slot, const Entry *leaving, bool even_if_torn);
/* After a failure the entry is still there. */
DosError fat_erase_entry (const Entry *entry);
DosError fat_set_label (FsDrive *drive, const char *label, FsStamp stamp);

/* The first cluster of a directory, as ".." has it. */
DosError fat_directory_cluster (const Listing *listing, uint32_t *cluster);

/* ---- fat-rename.c ---- */

DosError fat_rename (Entry *entry, const Info *info, Entry *draft);

/* ---- fat-file.c: open files ---- */

void fat_describe_slot (FatDrive *fat, const Slot *slot, uint64_t offset, Info *info);
DosError fat_open (Entry *entry, bool write, Store **store, Info *info);
DosError fat_open_slot (FatDrive *fat, const Slot *slot, uint64_t offset, Store **store);
/* Tells open files that a slot has moved and become `slot`, or with 0 and NULL that it has gone.
 * Returns whether any was open; its clusters are then freed at its last close. */
bool fat_slot_moved (FatDrive *fat, uint64_t from, uint64_t to, const Slot *slot);

#endif
