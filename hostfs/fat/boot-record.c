/* Reads a volume's layout from its boot record, or guesses it for a floppy that has no BPB. */
#include <stddef.h>
#include <string.h>

#include "hostfs/fat/volume.h"

typedef struct __attribute__ ((packed))
{
  uint8_t unit, flags, signature;
  uint32_t serial;
  char label[FS_NAME_SIZE];
} Identity;

typedef struct __attribute__ ((packed))
{
  uint8_t jump[3], maker[8];
  uint16_t sector_size;
  uint8_t cluster_sectors;
  uint16_t reserved_sectors;
  uint8_t fat_count;
  uint16_t root_entries, small_total;
  uint8_t media;
  uint16_t fat_sectors, track_sectors, heads;
  uint32_t hidden_sectors, large_total;
  union
  {
    Identity identity;
    struct __attribute__ ((packed))
    {
      uint32_t fat_sectors;
      uint16_t mirroring, version;
      uint32_t root_cluster;
      uint16_t info_sector, backup_sector;
      uint8_t reserved[12];
      Identity identity;
    } fat32;
  };
} BootRecord;

/* FAT32's summary of its free space. */
typedef struct
{
  uint32_t signature;
  uint8_t reserved[480];
  uint32_t second_signature, free_clusters, next_free;
} InfoSector;

enum
{
  SERIAL_SIGNATURE = 0x29,
  INFO_SIGNATURE = 0x41615252,
  INFO_SECOND_SIGNATURE = 0x61417272,
  LOWEST_MEDIA = 0xF0,
  SECTOR_SIZE_MIN = 128,
  SECTOR_SIZE_MAX = 8192,
  FAT_COUNT_MAX = 4,
  FAT12_CLUSTERS_MAX = 4084,
  FAT12_CLUSTERS_MAX_BY_MISTAKE = 4086, /* some formatters draw the line here */
  FAT16_CLUSTERS_MAX = 65525,
  FAT32_CLUSTERS_MAX = 1 << 26 /* ours: the table takes 256 MiB of memory */
};

DosError
fat_refuse (FatVolume *volume, const char *fault)
{
  volume->fault = fault;
  return DOS_ERROR_NOT_DOS_DISK;
}

/* ---- From parameters to a layout ---- */

static bool
is_power_of_two (unsigned number)
{
  return number && !(number & (number - 1));
}

static bool
has_sector_size (const BootRecord *boot)
{
  unsigned size = GUINT16_FROM_LE (boot->sector_size);

  return size >= SECTOR_SIZE_MIN && size <= SECTOR_SIZE_MAX && is_power_of_two (size);
}

static void
take_identity (FatLayout *layout, const BootRecord *boot)
{
  const Identity *identity = layout->facts.is_fat32 ? &boot->fat32.identity : &boot->identity;

  if (identity->signature != SERIAL_SIGNATURE)
    {
      if (boot->small_total) /* before DOS 3.31 this field had 16 bits */
        layout->facts.hidden_sectors &= UINT16_MAX;
      return;
    }
  layout->serial_offset
      = (uint32_t) ((const char *) identity - (const char *) boot) + offsetof (Identity, serial);
  layout->facts.serial = GUINT32_FROM_LE (identity->serial);
  memcpy (layout->facts.label, identity->label, FS_NAME_SIZE);
}

static void
take_parameters (FatLayout *layout, const BootRecord *boot)
{
  FsVolume *facts = &layout->facts;

  *layout = (FatLayout){ 0 };
  *facts = (FsVolume){ .sector_size = GUINT16_FROM_LE (boot->sector_size),
                       .cluster_sectors = boot->cluster_sectors,
                       .reserved_sectors = GUINT16_FROM_LE (boot->reserved_sectors),
                       .fat_count = boot->fat_count,
                       .root_entries = GUINT16_FROM_LE (boot->root_entries),
                       .total_sectors = boot->small_total ? GUINT16_FROM_LE (boot->small_total)
                                                          : GUINT32_FROM_LE (boot->large_total),
                       .media = boot->media,
                       .fat_sectors = GUINT16_FROM_LE (boot->fat_sectors),
                       .track_sectors = GUINT16_FROM_LE (boot->track_sectors),
                       .heads = GUINT16_FROM_LE (boot->heads),
                       .hidden_sectors = GUINT32_FROM_LE (boot->hidden_sectors),
                       .label = "NO NAME    ",
                       .is_image = true,
                       .is_fat32 = !boot->fat_sectors && !boot->root_entries };
  if (facts->is_fat32)
    facts->fat32 = (FsFat32){ .root_cluster = GUINT32_FROM_LE (boot->fat32.root_cluster),
                              .fat_sectors = GUINT32_FROM_LE (boot->fat32.fat_sectors),
                              .total_sectors = facts->total_sectors,
                              .reserved_sectors = facts->reserved_sectors,
                              .mirroring = GUINT16_FROM_LE (boot->fat32.mirroring),
                              .info_sector = GUINT16_FROM_LE (boot->fat32.info_sector),
                              .backup_sector = GUINT16_FROM_LE (boot->fat32.backup_sector),
                              .cluster_sectors = facts->cluster_sectors,
                              .fat_count = facts->fat_count };
  take_identity (layout, boot);
}

static const char *
locate_areas (FatLayout *layout)
{
  const FsVolume *facts = &layout->facts;
  const uint64_t sector = facts->sector_size;

  if (!is_power_of_two (facts->cluster_sectors))
    return "impossible geometry: the sectors per cluster are not a power of two";
  if (!facts->reserved_sectors)
    return "impossible geometry: no reserved sectors";
  layout->table_stride = (facts->is_fat32 ? facts->fat32.fat_sectors : facts->fat_sectors) * sector;
  if (!facts->fat_count || facts->fat_count > FAT_COUNT_MAX || !layout->table_stride)
    return "impossible geometry: the number or size of the FATs";
  if (!facts->root_entries && !facts->is_fat32)
    return "impossible geometry: no root directory";

  layout->size = facts->total_sectors * sector;
  layout->cluster_size = (uint32_t) (facts->cluster_sectors * sector);
  layout->table_offset = facts->reserved_sectors * sector;
  layout->table_copies = facts->fat_count;
  layout->root_offset = layout->table_offset + facts->fat_count * layout->table_stride;
  layout->data_offset
      = layout->root_offset
        + ((uint64_t) facts->root_entries * FAT_SLOT_SIZE + sector - 1) / sector * sector;
  if (layout->size < layout->data_offset + layout->cluster_size)
    return "impossible geometry: no room for data";
  layout->clusters = (uint32_t) ((layout->size - layout->data_offset) / layout->cluster_size);
  return NULL;
}

static const char *
choose_small_table (FatLayout *layout)
{
  if (layout->clusters > FAT16_CLUSTERS_MAX)
    return "impossible geometry: too many clusters for FAT16";
  layout->facts.clusters = (uint16_t) layout->clusters;
  layout->bits = layout->clusters > FAT12_CLUSTERS_MAX ? 16 : 12;
  if (layout->clusters <= FAT12_CLUSTERS_MAX_BY_MISTAKE
      && fat_table_size (layout) > layout->table_stride)
    layout->bits = 12;
  return NULL;
}

/* The offset of a sector that FAT32 keeps among the reserved ones; 0 if there is none. */
static uint32_t
reserved_offset (const FatLayout *layout, uint16_t sector)
{
  return sector < layout->facts.reserved_sectors ? (uint32_t) sector * layout->facts.sector_size
                                                 : 0;
}

static const char *
choose_large_table (FatLayout *layout, const BootRecord *boot)
{
  FsFat32 *facts = &layout->facts.fat32;

  if (boot->fat32.version)
    return "it is a later version of FAT32 than 0.0";
  if (layout->clusters > FAT32_CLUSTERS_MAX)
    return "it has more than 67,108,864 clusters";
  if (facts->root_cluster - FAT_FIRST_CLUSTER >= layout->clusters)
    return "impossible geometry: the root directory's cluster is not on the volume";
  if (facts->mirroring & FAT_NOT_MIRRORED)
    {
      if ((facts->mirroring & FAT_ACTIVE) >= facts->fat_count)
        return "impossible geometry: the active FAT is not one of the FATs";
      layout->table_offset += (facts->mirroring & FAT_ACTIVE) * layout->table_stride;
      layout->table_copies = 1;
    }
  facts->clusters = layout->clusters;
  layout->bits = 32;
  layout->root_cluster = facts->root_cluster;
  layout->backup_offset = reserved_offset (layout, facts->backup_sector);
  return NULL;
}

/* NULL, or what is wrong. */
static const char *
lay_out (FatLayout *layout, const BootRecord *boot)
{
  if (!has_sector_size (boot))
    return "its boot record gives no sector size from 128 to 8192 bytes, and it is no standard "
           "floppy";
  take_parameters (layout, boot);

  const char *fault = locate_areas (layout);
  if (!fault)
    fault
        = layout->facts.is_fat32 ? choose_large_table (layout, boot) : choose_small_table (layout);
  if (!fault && fat_table_size (layout) > layout->table_stride)
    return "impossible geometry: the FAT is too small for the clusters";
  return fault;
}

/* ---- Floppies with no parameters ---- */

typedef struct
{
  uint8_t media, tracks, heads, track_sectors;
  uint16_t sector_size;
  uint8_t cluster_sectors, reserved_sectors, fat_sectors, root_entries;
} Floppy;

/* The first byte of the FAT tells which kind one is; of those that share it, the smaller is first.
 */
/* clang-format off */
static const Floppy floppies[] = {
  { 0xFE, 40, 1,  8,  512, 1, 1, 1,  64 }, /* 160 KiB */
  { 0xFC, 40, 1,  9,  512, 1, 1, 2,  64 }, /* 180 */
  { 0xFE, 77, 1, 26,  128, 4, 1, 6,  68 }, /* 250, 8 inches */
  { 0xFF, 40, 2,  8,  512, 2, 1, 1, 112 }, /* 320 */
  { 0xFA, 80, 1,  8,  512, 2, 1, 1, 112 }, /* 320 */
  { 0xFD, 40, 2,  9,  512, 2, 1, 2, 112 }, /* 360 */
  { 0xF8, 80, 1,  9,  512, 2, 1, 2, 112 }, /* 360 */
  { 0xFD, 77, 2, 26,  128, 4, 4, 6,  68 }, /* 500, 8 inches */
  { 0xFB, 80, 2,  8,  512, 2, 1, 2, 112 }, /* 640 */
  { 0xF9, 80, 2,  9,  512, 2, 1, 3, 112 }, /* 720 */
  { 0xF9, 80, 2, 15,  512, 1, 1, 7, 224 }, /* 1200 */
  { 0xFE, 77, 2,  8, 1024, 1, 1, 2, 192 }, /* 1232, 8 inches */
  { 0xF0, 80, 2, 18,  512, 1, 1, 9, 224 }, /* 1440 */
  { 0xF0, 80, 2, 36,  512, 2, 1, 9, 240 }, /* 2880 */
};
/* clang-format on */

static uint16_t
sectors_of (const Floppy *floppy)
{
  return (uint16_t) (floppy->tracks * floppy->heads * floppy->track_sectors);
}

static BootRecord
parameters_of (const Floppy *floppy)
{
  return (BootRecord){ .sector_size = GUINT16_TO_LE (floppy->sector_size),
                       .cluster_sectors = floppy->cluster_sectors,
                       .reserved_sectors = GUINT16_TO_LE (floppy->reserved_sectors),
                       .fat_count = 2,
                       .root_entries = GUINT16_TO_LE (floppy->root_entries),
                       .small_total = GUINT16_TO_LE (sectors_of (floppy)),
                       .media = floppy->media,
                       .fat_sectors = GUINT16_TO_LE (floppy->fat_sectors),
                       .track_sectors = GUINT16_TO_LE (floppy->track_sectors),
                       .heads = GUINT16_TO_LE (floppy->heads) };
}

/* How well a kind fits, from 0 for not at all. An image may be cut short or have a short tail, and
 * then the offset of the second FAT tells the kinds apart. */
static DosError
rate (FatVolume *volume, const Floppy *floppy, unsigned *rating)
{
  const uint8_t wanted[] = { floppy->media, 0xFF, 0xFF };
  const uint32_t start = (uint32_t) floppy->reserved_sectors * floppy->sector_size;
  const uint64_t size = (uint64_t) sectors_of (floppy) * floppy->sector_size;
  uint8_t first[sizeof wanted], second[sizeof wanted];
  DosError error = fat_read_padded (volume, start, first, sizeof first);

  *rating = 0;
  if (error || first[0] != floppy->media)
    return error;
  error = fat_read_padded (volume, start + (uint32_t) floppy->fat_sectors * floppy->sector_size,
                           second, sizeof second);
  if (fat_present (volume) == size)
    *rating = 2;
  else if (memcmp (first, wanted, sizeof wanted) == 0
           && memcmp (second, wanted, sizeof wanted) == 0)
    *rating = fat_present (volume) < size + size / 2;
  return error;
}

/* Leaves `boot` as it is if no kind fits. */
static DosError
guess_parameters (FatVolume *volume, BootRecord *boot)
{
  unsigned best = 0, rating = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (floppies); i++)
    {
      DosError error = rate (volume, &floppies[i], &rating);

      if (error)
        return error;
      if (rating > best)
        *boot = parameters_of (&floppies[i]);
      best = MAX (best, rating);
    }
  return DOS_OK;
}

/* ---- Loading ---- */

/* Whether the boot record has a BPB. Unless it starts with a jump, the BPB must also be valid: in
 * DOS 1 those bytes are code, which may look like one. */
static bool
has_parameters (const BootRecord *boot)
{
  FatLayout trial;

  return has_sector_size (boot) && boot->media >= LOWEST_MEDIA
         && (boot->jump[0] == 0xEB || boot->jump[0] == 0xE9 || !lay_out (&trial, boot));
}

static DosError
find_summary (FatVolume *volume)
{
  FatLayout *layout = &volume->layout;
  uint32_t offset = reserved_offset (layout, layout->facts.fat32.info_sector);
  InfoSector info;

  if (!offset || layout->facts.sector_size < sizeof info)
    return DOS_OK;

  DosError error = fat_read (volume, offset, &info, sizeof info);
  if (!error && GUINT32_FROM_LE (info.signature) == INFO_SIGNATURE
      && GUINT32_FROM_LE (info.second_signature) == INFO_SECOND_SIGNATURE)
    layout->free_offset = offset + offsetof (InfoSector, free_clusters);
  return error;
}

void
fat_unload (FatVolume *volume)
{
  g_clear_pointer (&volume->table, g_free);
  g_clear_pointer (&volume->unsaved, g_array_unref);
  volume->free_clusters = volume->page_length = 0;
}

DosError
fat_load (FatVolume *volume)
{
  FatLayout *layout = &volume->layout;
  BootRecord boot;

  if (fat_present (volume) < FS_SECTOR_SIZE)
    return fat_refuse (volume, "it is too short to hold a boot record");

  DosError error = fat_read (volume, 0, &boot, sizeof boot);
  if (!error && volume->parameters)
    {
      uint8_t *parameters = (uint8_t *) &boot + offsetof (BootRecord, sector_size);

      memcpy (parameters, volume->parameters,
              offsetof (BootRecord, identity) - offsetof (BootRecord, sector_size));
      if (!boot.fat_sectors)
        memcpy (parameters, volume->parameters, FS_PARAMETERS_SIZE);
    }
  else if (!error && !has_parameters (&boot))
    error = guess_parameters (volume, &boot);
  if (error)
    return error;

  const char *fault = lay_out (layout, &boot);
  if (fault)
    return fat_refuse (volume, fault);
  if (layout->table_offset + fat_table_size (layout) > fat_present (volume))
    return fat_refuse (volume, "it is truncated: it ends before its FAT does");
  error = find_summary (volume);
  return error ? error : fat_read_table (volume);
}

DosError
fat_set_serial (FatVolume *volume, uint32_t serial, const char label[FS_NAME_SIZE])
{
  FatLayout *layout = &volume->layout;
  Identity identity = { .serial = GUINT32_TO_LE (serial) };
  const uint8_t *bytes = (const uint8_t *) &identity + offsetof (Identity, serial);
  const uint32_t count = sizeof identity - offsetof (Identity, serial);

  if (!layout->serial_offset)
    return DOS_ERROR_ACCESS_DENIED;
  memcpy (identity.label, label, FS_NAME_SIZE);

  DosError error = fat_write (volume, layout->serial_offset, bytes, count);
  if (!error && layout->backup_offset)
    error = fat_write (volume, layout->backup_offset + layout->serial_offset, bytes, count);
  if (error)
    return error;
  layout->facts.serial = serial;
  memcpy (layout->facts.label, label, FS_NAME_SIZE);
  return DOS_OK;
}
