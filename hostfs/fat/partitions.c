/* Finds the volume on a device, reading its partition tables if it has any. */
#include <string.h>

#include "hostfs/fat/volume.h"

typedef struct __attribute__ ((packed))
{
  uint8_t status, first_chs[3], type, last_chs[3];
  uint32_t first, count;
} Row;

enum
{
  TABLE_ROWS = 4,
  TABLE_SIGNATURE = 0xAA55,
  PARTITIONS_MAX = 64, /* which also ends a chain of tables that loops */
  TYPE_GPT = 0xEE
};

typedef struct __attribute__ ((packed))
{
  uint8_t code[446];
  Row rows[TABLE_ROWS];
  uint16_t signature;
} Table;

typedef struct
{
  uint8_t type; /* 0 if there is none */
  uint64_t start, size;
} Partition;

/* By number, less one: the four primary ones, and then the logical drives. */
typedef struct
{
  Partition all[PARTITIONS_MAX];
  unsigned count;
} Partitions;

static const char visible_types[] = "\x01\x04\x06\x0B\x0C\x0E";
/* The same hidden, then those that DR DOS has secured, and EFI's. */
static const char hidden_types[] = "\x11\x14\x16\x1B\x1C\x1E\xC1\xC4\xC6\xEF";
static const char extended_types[] = "\x05\x0F\x15\x1F\x85\xC5";

static bool
is_one_of (const char *types, uint8_t type)
{
  return type && strchr (types, type);
}

/* The partitions of the table at `offset`, whose starts count from there; none if it is no table.
 */
static DosError
read_table (FsDevice *device, uint64_t offset, Partition found[TABLE_ROWS])
{
  const uint64_t sector = MAX (device->sector_size, FS_SECTOR_SIZE);
  Table table = { 0 };
  DosError error = offset + sizeof table <= bytes_size (device)
                       ? bytes_read (device, offset, &table, sizeof table)
                       : DOS_OK;

  for (unsigned i = 0; i < TABLE_ROWS; i++)
    {
      const Row *row = &table.rows[i];
      bool is_sound = GUINT16_FROM_LE (table.signature) == TABLE_SIGNATURE && !(row->status & 0x7F)
                      && row->first && row->count;

      found[i] = (Partition){ is_sound ? row->type : 0, GUINT32_FROM_LE (row->first) * sector,
                              GUINT32_FROM_LE (row->count) * sector };
    }
  return error;
}

/* Each table has one logical drive, and a link that counts from the start of the first table. */
static DosError
add_logical_drives (FsDevice *device, uint64_t first_table, Partitions *partitions)
{
  uint64_t next = first_table;

  for (unsigned step = 0; next && step < PARTITIONS_MAX; step++)
    {
      const uint64_t table = next;
      Partition found[TABLE_ROWS];
      DosError error = read_table (device, table, found);

      if (error)
        return error;
      next = 0;
      for (const Partition *row = found; row < found + TABLE_ROWS; row++)
        if (is_one_of (extended_types, row->type))
          next = first_table + row->start;
        else if (row->type && partitions->count < PARTITIONS_MAX)
          partitions->all[partitions->count++]
              = (Partition){ row->type, table + row->start, row->size };
    }
  return DOS_OK;
}

static DosError
list_partitions (FsDevice *device, Partitions *partitions)
{
  DosError error = read_table (device, 0, partitions->all);

  partitions->count = TABLE_ROWS;
  for (unsigned i = 0; i < TABLE_ROWS && !error; i++)
    if (is_one_of (extended_types, partitions->all[i].type))
      error = add_logical_drives (device, partitions->all[i].start, partitions);
  return error;
}

static DosError
load_partition (FatVolume *volume, const Partition *partition)
{
  if (partition->start >= bytes_size (volume->device))
    return fat_refuse (volume, "it is truncated: its partition starts beyond its end");
  volume->start = partition->start;
  volume->end = partition->start + partition->size;
  return fat_load (volume);
}

static DosError
load_numbered (FatVolume *volume, const Partitions *partitions, unsigned number)
{
  if (number > partitions->count || !partitions->all[number - 1].type)
    return fat_refuse (volume,
                       "it has no partition of that number (1 to 4 are primary, 5 and up logical)");
  if (is_one_of (extended_types, partitions->all[number - 1].type))
    return fat_refuse (volume, "that is an extended partition, whose logical drives count from 5");
  return load_partition (volume, &partitions->all[number - 1]);
}

/* The first that holds a volume, a visible one before a hidden one. Failing all, the first's fault.
 */
static DosError
load_first (FatVolume *volume, const Partitions *partitions)
{
  const char *const kinds[] = { visible_types, hidden_types };
  const char *fault = NULL;

  for (size_t kind = 0; kind < G_N_ELEMENTS (kinds); kind++)
    for (unsigned i = 0; i < partitions->count; i++)
      if (is_one_of (kinds[kind], partitions->all[i].type))
        {
          DosError error = load_partition (volume, &partitions->all[i]);

          if (error != DOS_ERROR_NOT_DOS_DISK)
            return error;
          fault = fault ? fault : volume->fault;
        }
  for (unsigned i = 0; i < TABLE_ROWS && !fault; i++)
    if (partitions->all[i].type == TYPE_GPT)
      fault = "it has a GUID partition table, which DOS cannot read";
    else if (partitions->all[i].type)
      fault = "none of its partitions has a FAT type; partition=N takes one of any type";
  return fat_refuse (volume, fault ? fault : volume->fault);
}

/* Whether sector 0 has a partition table, rather than the code or text of a boot record. Only its
 * own volume knows the size of a device that may wait, and it is never a whole hard disk. */
static DosError
has_partitions (FsDevice *device, bool *has_any)
{
  Partition found[TABLE_ROWS] = { 0 };
  const DosError error = device->may_wait ? DOS_OK : read_table (device, 0, found);

  *has_any = false;
  for (const Partition *row = found; row < found + TABLE_ROWS; row++)
    *has_any |= row->type && row->start < bytes_size (device)
                && (row->start + row->size <= bytes_size (device) || row->type == TYPE_GPT
                    || is_one_of (visible_types, row->type));
  return error;
}

/* A disk that was formatted whole and partitioned later keeps its old parameters in sector 0. So a
 * partition table goes before them, even if none of its partitions is of use. */
static DosError
find (FatVolume *volume)
{
  Partitions partitions;
  bool is_partitioned = volume->partition;
  DosError error = is_partitioned ? DOS_OK : has_partitions (volume->device, &is_partitioned);

  volume->start = 0;
  volume->end = UINT64_MAX;
  if (!error && !is_partitioned && (error = fat_load (volume)) != DOS_ERROR_NOT_DOS_DISK)
    return error;
  if (!error || error == DOS_ERROR_NOT_DOS_DISK)
    error = list_partitions (volume->device, &partitions);
  if (error)
    return error;
  return volume->partition ? load_numbered (volume, &partitions, volume->partition)
                           : load_first (volume, &partitions);
}

DosError
fat_ready (FatVolume *volume)
{
  if (volume->table)
    return DOS_OK;

  DosError error = volume->is_located ? fat_load (volume) : find (volume);
  volume->is_located |= !error;
  return error;
}
