/* Saves and loads the drives of block drivers.
 *
 * A load cannot ask the driver for sectors. So the state has those that DOS has read or has yet to
 * write, and from them the open files and directories are found again. Each is its number, whether
 * it is written, and its bytes, which the mask of those written follows unless it is whole. One
 * that is to be written more than once comes that often. */
#include <string.h>

#include "core/drivers/block.h"
#include "core/state/snapshot.h"

#define ROWS_OF SavedUnit
const SavedRow unit_rows[] = {
  BYTES ("header", header),
  NUMBER ("number", number),
  BYTES ("bpb", bpb),
  UP_TO ("failure", failure, UINT8_MAX),
  FLAG ("has-foreign-dpb", has_foreign_dpb),
  BLOB ("sectors", sectors, INT32_MAX),
  END_OF_ROWS,
};
#undef ROWS_OF

static void
pack_sector (const SavedUnit *saved, const Sector *sector, bool is_unwritten)
{
  pack_number (saved->sectors, sector->number);
  pack_number (saved->sectors, is_unwritten);
  pack_string (saved->sectors, sector->bytes,
               (size_t) saved->bpb.sector_size * (sector->is_whole ? 1 : 2));
}

static void
pack_if_only_read (void *number G_GNUC_UNUSED, void *sector, void *saved)
{
  if (((Sector *) sector)->is_whole && !((Sector *) sector)->unwritten)
    pack_sector (saved, sector, false);
}

SavedUnit *
unit_save (const Drive *drive)
{
  BlockUnit *unit = drive->unit;
  SavedUnit *saved = g_new (SavedUnit, 1);

  *saved = (SavedUnit){ unit->header,  unit->number,           unit->bpb,
                        unit->failure, drive->has_foreign_dpb, g_string_new (NULL) };
  for (const GList *link = unit->unwritten.head; link; link = link->next)
    pack_sector (saved, link->data, true);
  g_hash_table_foreach (unit->sectors, pack_if_only_read, saved);
  return saved;
}

typedef struct
{
  uint32_t number;
  bool is_written;
  Packed bytes;
} SavedSector;

static SavedSector
unpack_sector (Packed *in, size_t size)
{
  SavedSector sector;

  sector.number = (uint32_t) unpack_number (in, UINT32_MAX);
  sector.is_written = unpack_number (in, true);
  sector.bytes = unpack_string (in, 2 * size);
  if (sector.bytes.left != size && sector.bytes.left != 2 * size)
    unpack_fail (in);
  return sector;
}

bool
unit_is_valid (const SavedUnit *saved)
{
  Packed in = packed_in (saved->sectors);

  if (in.left && !block_bpb_is_usable (&saved->bpb))
    return false;
  while (in.left)
    unpack_sector (&in, saved->bpb.sector_size);
  return !in.failed;
}

Drive
unit_load (Dos *dos, const SavedUnit *saved)
{
  const size_t size = saved->bpb.sector_size;
  Drive drive = block_drive_new (dos, saved->header, saved->number, &saved->bpb);

  drive.has_foreign_dpb = saved->has_foreign_dpb;
  drive.unit->failure = saved->failure;
  for (Packed in = packed_in (saved->sectors); in.left;)
    {
      const SavedSector from = unpack_sector (&in, size);
      Sector *sector = block_sector (drive.unit, from.number);

      sector->is_metadata |= from.is_written; /* or may be: its writes keep their order */
      if (from.is_written)
        block_sector_to_write (drive.unit, from.number);
      memcpy (sector->bytes, from.bytes.next, from.bytes.left);
      sector->is_whole = from.bytes.left == size;
    }
  return drive;
}
