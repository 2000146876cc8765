/* Lists the drives that are CD-ROMs, and reads their sectors. */
#include "core/disks/cdrom.h"

#include <string.h>

#include "core/dos.h"

enum
{
  PARTS_OF_A_SECTOR = CD_SECTOR_SIZE / FS_SECTOR_SIZE,
  FULL_DISC = 74 * 60 * 75, /* sectors in 74 minutes */
  SEGMENT_SECTORS = SEGMENT_SIZE / CD_SECTOR_SIZE
};

/* A volume descriptor's types, and the offsets of its fields. */
enum
{
  PRIMARY = 1,
  TERMINATOR = 0xFF,
  AT_STANDARD = 1,
  AT_SYSTEM = 8,
  AT_LABEL = 40,
  AT_UNUSED = 72,
  AT_SECTOR_COUNT = 80,
  AT_SET_SIZE = 120,
  AT_SET_NUMBER = 124,
  AT_SECTOR_SIZE = 128,
  AT_NAMES = 190,
  AT_DATES = 813
};

bool
cdrom_is_drive (const Dos *dos, unsigned drive)
{
  return drive < DRIVE_COUNT && dos->drives[drive].fs && fs_is_cdrom (dos->drives[drive].fs);
}

uint8_t
cdrom_list (const Dos *dos, uint8_t drives[])
{
  uint8_t count = 0;

  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    if (cdrom_is_drive (dos, drive))
      drives[count++] = drive;
  return count;
}

uint32_t
cdrom_sector_count (const Dos *dos, uint8_t drive)
{
  uint8_t part[FS_SECTOR_SIZE];
  uint32_t count = FULL_DISC;

  if (!fs_read_sectors (dos->drives[drive].fs,
                        (FsSectors){ CD_FIRST_DESCRIPTOR * PARTS_OF_A_SECTOR, 1, FS_SECTOR_SIZE },
                        part))
    memcpy (&count, part + AT_SECTOR_COUNT, sizeof count);
  return count;
}

static void
copy_label (FsDrive *drive, uint8_t *label)
{
  FsCursor cursor;
  FsEntry entry;

  if (fs_search_start (drive, "", &cursor))
    return;
  while (fs_search_next (drive, &cursor, "???????????", &entry) == DOS_OK)
    if (entry.attributes & FS_VOLUME)
      {
        memcpy (label, entry.name, sizeof entry.name);
        return;
      }
}

static void
make_descriptor (FsDrive *drive, uint8_t type, uint8_t data[CD_SECTOR_SIZE])
{
  static const uint8_t standard[] = { 'C', 'D', '0', '0', '1', 1 };

  data[0] = type;
  memcpy (data + AT_STANDARD, standard, sizeof standard);
  if (type != PRIMARY)
    return;
  memset (data + AT_SYSTEM, ' ', AT_UNUSED - AT_SYSTEM);
  memset (data + AT_NAMES, ' ', AT_DATES - AT_NAMES);
  copy_label (drive, data + AT_LABEL);
  cdrom_put_number (data + AT_SECTOR_COUNT, FULL_DISC, 4);
  cdrom_put_number (data + AT_SET_SIZE, 1, 2);
  cdrom_put_number (data + AT_SET_NUMBER, 1, 2);
  cdrom_put_number (data + AT_SECTOR_SIZE, CD_SECTOR_SIZE, 2);
}

DosError
cdrom_read_sector (const Dos *dos, uint8_t drive, uint32_t sector, uint8_t data[CD_SECTOR_SIZE])
{
  FsDrive *fs = dos->drives[drive].fs;
  const DosError error
      = sector > UINT32_MAX / PARTS_OF_A_SECTOR
            ? DOS_ERROR_SECTOR_NOT_FOUND
            : fs_read_sectors (
                fs, (FsSectors){ sector * PARTS_OF_A_SECTOR, PARTS_OF_A_SECTOR, FS_SECTOR_SIZE },
                data);

  if (error != DOS_ERROR_NOT_SUPPORTED)
    return error;
  memset (data, 0, CD_SECTOR_SIZE);
  if (sector == CD_FIRST_DESCRIPTOR || sector == CD_FIRST_DESCRIPTOR + 1)
    make_descriptor (fs, sector == CD_FIRST_DESCRIPTOR ? PRIMARY : TERMINATOR, data);
  return sector < FULL_DISC ? DOS_OK : DOS_ERROR_SECTOR_NOT_FOUND;
}

/* The buffer may be longer than a segment, but not than memory. */
DosError
cdrom_read_to_guest (const Dos *dos, uint8_t drive, uint32_t first, uint16_t count, Far buffer)
{
  uint8_t data[CD_SECTOR_SIZE];

  if (count > SEGMENT_SECTORS * PARAGRAPH)
    return DOS_ERROR_SECTOR_NOT_FOUND;
  for (uint32_t i = 0; i < count; i++)
    {
      const DosError error = cdrom_read_sector (dos, drive, first + i, data);

      if (error)
        return error;
      guest_write (&dos->guest, linear (buffer) + i * CD_SECTOR_SIZE, data, sizeof data);
    }
  return DOS_OK;
}
