/* Holds the sectors of a block driver's unit, and gives them to the FAT code.
 *
 * The FAT code must not be stopped half-way through a change. It reads all that it needs first, and
 * a read that has to ask the driver is pending. A sector of a FAT or a directory that has been read
 * once stays, so no later read of it waits. Writes go no further than this cache, and reach the
 * driver in order when the call has ended. */
#include "core/drivers/block-cache.h"

#include <string.h>

enum
{
  SMALLEST_SECTOR = 32,
  MANY_SECTORS = 4096,
  LONG_SECTOR = 0xFFFF
};

typedef struct
{
  uint32_t first, last;
} SectorRange;

bool
block_bpb_is_usable (const Bpb *bpb)
{
  const unsigned size = bpb->sector_size;

  return size >= SMALLEST_SECTOR && size <= TRANSFER_SIZE && !(size & (size - 1));
}

void
block_note_work (Dos *dos)
{
  dos->guest_calls.has_block_work = true;
  dos_update_fast_paths (dos);
}

static size_t
sector_bytes (const BlockUnit *unit)
{
  return sizeof (Sector) + 2 * (size_t) unit->bpb.sector_size;
}

Sector *
block_sector (BlockUnit *unit, uint32_t number)
{
  const Bpb *bpb = &unit->bpb;
  Sector *sector = g_hash_table_lookup (unit->sectors, GUINT_TO_POINTER (number));

  if (sector)
    return sector;
  sector = g_malloc0 (sector_bytes (unit));
  sector->number = number;
  sector->is_metadata
      = number < bpb->reserved_sectors + (uint32_t) bpb->fat_count * bpb->fat_sectors;
  g_hash_table_insert (unit->sectors, GUINT_TO_POINTER (number), sector);
  if (g_hash_table_size (unit->sectors) > unit->trim_at)
    block_note_work (unit->dos);
  return sector;
}

/* The FAT code orders its writes so that the disk is sound after each. A file's contents may reach
 * the disk early, but a change to metadata must not overtake what was written before it. */
Sector *
block_sector_to_write (BlockUnit *unit, uint32_t number)
{
  Sector *sector = block_sector (unit, number);

  if (sector->unwritten && sector->unwritten->next && sector->is_metadata)
    {
      GList *place = g_steal_pointer (&sector->unwritten);

      place->data = g_memdup2 (sector, sector_bytes (unit));
    }
  if (!sector->unwritten)
    {
      g_queue_push_tail (&unit->unwritten, sector);
      sector->unwritten = unit->unwritten.tail;
    }
  block_note_work (unit->dos);
  return sector;
}

bool
block_oldest_are_metadata (const BlockUnit *unit, uint32_t count)
{
  for (const GList *link = unit->unwritten.head; count; link = link->next, count--)
    if (((const Sector *) link->data)->is_metadata)
      return true;
  return false;
}

void
block_drop_oldest (BlockUnit *unit, uint32_t count)
{
  for (; count; count--)
    {
      Sector *sector = g_queue_pop_head (&unit->unwritten);

      if (sector->unwritten)
        sector->unwritten = NULL;
      else
        g_free (sector); /* a copy */
    }
}

void
block_forget (BlockUnit *unit)
{
  unit->dos->lost_data |= unit->unwritten.length != 0;
  block_drop_oldest (unit, unit->unwritten.length);
  g_hash_table_remove_all (unit->sectors);
  g_array_set_size (unit->wanted, 0);
  unit->trim_at = MANY_SECTORS;
}

static gboolean
may_drop (void *number G_GNUC_UNUSED, void *data, void *context G_GNUC_UNUSED)
{
  const Sector *sector = data;

  return !sector->is_metadata && !sector->unwritten;
}

bool
block_trim (BlockUnit *unit)
{
  if (g_hash_table_size (unit->sectors) <= unit->trim_at)
    return false;
  g_hash_table_foreach_remove (unit->sectors, may_drop, NULL);
  unit->trim_at = g_hash_table_size (unit->sectors) + MANY_SECTORS;
  return g_hash_table_size (unit->sectors) > MANY_SECTORS;
}

/* ---- Requests ---- */

DosError
block_request (BlockUnit *unit, DriverCommand command, uint32_t first, uint32_t count,
               uint8_t *data)
{
  const bool is_long = first + count > LONG_SECTOR
                       || (unit->bpb.many_sectors > LONG_SECTOR && !unit->bpb.few_sectors);
  DriverCall call = { .header = unit->header,
                      .request = { .unit = unit->number,
                                   .command = (uint8_t) command,
                                   .transfer = { .media = unit->bpb.media,
                                                 .count = (uint16_t) count,
                                                 .sector = is_long ? LONG_SECTOR : (uint16_t) first,
                                                 .long_sector = first } },
                      .data = { .data = data, .size = count * unit->bpb.sector_size } };

  if (is_long && !(driver_attributes (unit->dos, unit->header) & DEVICE_TAKES_LONG_SECTORS))
    return DOS_ERROR_SECTOR_NOT_FOUND;
  return driver_call (unit->dos, &call);
}

static void
make_whole (Sector *sector, const uint8_t *on_disk, uint32_t size)
{
  for (uint32_t at = 0; at < size && !sector->is_whole; at++)
    if (!sector->bytes[size + at])
      sector->bytes[at] = on_disk[at];
  sector->is_whole = true;
}

/* Makes sectors whole, as many from the start of the range as one request can bring. */
static DosError
fetch (BlockUnit *unit, SectorRange range)
{
  const uint32_t size = unit->bpb.sector_size, mark = journal_mark (unit->dos);
  const uint32_t count = MIN (range.last - range.first, TRANSFER_SIZE / size - 1) + 1;
  uint8_t data[TRANSFER_SIZE] = { 0 };
  const DosError error = block_request (unit, COMMAND_READ, range.first, count, data);
  Sector *oldest = g_queue_peek_head (&unit->unwritten);

  if (error)
    return error;
  journal_forget (unit->dos, mark);
  for (uint32_t i = 0; i < count; i++)
    make_whole (block_sector (unit, range.first + i), data + (size_t) i * size, size);
  if (oldest && oldest->number == range.first) /* it may be a copy */
    make_whole (oldest, data, size);
  return DOS_OK;
}

DosError
block_write_oldest (BlockUnit *unit, uint32_t *count)
{
  const uint32_t size = unit->bpb.sector_size;
  const Sector *first = g_queue_peek_head (&unit->unwritten);
  const DosError error
      = first->is_whole ? DOS_OK : fetch (unit, (SectorRange){ first->number, first->number });
  uint8_t data[TRANSFER_SIZE];

  *count = 1;
  if (error)
    return error;
  memcpy (data, first->bytes, size);
  for (const GList *link = unit->unwritten.head->next; link && *count < TRANSFER_SIZE / size;
       link = link->next)
    {
      const Sector *sector = link->data;

      if (!sector->is_whole || sector->number != first->number + *count)
        break;
      memcpy (data + (size_t) (*count)++ * size, sector->bytes, size);
    }
  return block_request (unit, COMMAND_WRITE, first->number, *count, data);
}

/* Where the driver cannot be asked, as in a close, a sector that is not here is a failure. */
static DosError
fetch_or_want (BlockUnit *unit, SectorRange range)
{
  const GuestCall *out = &unit->dos->call.guest_call;
  const bool was_pending = guest_call_is_pending (unit->dos);
  const DosError error = unit->read_failure ? unit->read_failure : fetch (unit, range);

  if (error && error != DOS_PENDING)
    {
      block_note_work (unit->dos);
      return unit->read_failure = error;
    }
  if (!guest_call_is_pending (unit->dos))
    return error == DOS_PENDING ? DOS_ERROR_READ_FAULT : error;
  if (!was_pending)
    {
      g_array_set_size (unit->wanted, 0);
      unit->wanted_tag = out->tag;
    }
  if (unit->wanted_tag == out->tag)
    g_array_append_val (unit->wanted, range);
  return DOS_PENDING;
}

/* The requests come after all that the journal has, as they would in the handler. So a failure
 * stays at its end, where the handler finds it if it does need that sector. */
void
block_fetch_wanted (BlockUnit *unit)
{
  Dos *dos = unit->dos;
  DosError error = DOS_OK;

  if (!unit->wanted->len || !dos->call.has_answer || dos->call.guest_call.tag != unit->wanted_tag)
    return;
  journal_seek (dos, UINT32_MAX);
  while (unit->wanted->len && !error)
    {
      SectorRange *range = &g_array_index (unit->wanted, SectorRange, 0);

      if (!block_sector (unit, range->first)->is_whole)
        error = fetch (unit, *range);
      else if (range->first++ == range->last)
        g_array_remove_index (unit->wanted, 0);
    }
  journal_seek (dos, 0);
  unit->wanted_tag = dos->call.guest_call.tag;
  if (error != DOS_PENDING)
    g_array_set_size (unit->wanted, 0);
}

/* ---- The device ---- */

static DosError
check_range (const BlockUnit *unit, uint64_t first, uint32_t count)
{
  const uint64_t sectors = unit->bpb.few_sectors ? unit->bpb.few_sectors : unit->bpb.many_sectors;

  /* A close, a save or a load can go on with the sectors that are here. */
  if ((unit->failure && unit->dos->call.can_call_guest) || !block_bpb_is_usable (&unit->bpb))
    return unit->failure ? unit->failure : DOS_ERROR_NOT_DOS_DISK;
  return first + count > sectors * unit->bpb.sector_size ? DOS_ERROR_SECTOR_NOT_FOUND : DOS_OK;
}

static DosError
read_bytes (FsDevice *device, uint64_t first, uint32_t count, void *data)
{
  BlockUnit *unit = (BlockUnit *) device;
  const uint32_t size = unit->bpb.sector_size;
  DosError error = check_range (unit, first, count);

  for (uint32_t done = 0, step = 0; done < count && !error; done += step)
    {
      const uint32_t offset = (uint32_t) ((first + done) % size);
      const Sector *sector = block_sector (unit, (uint32_t) ((first + done) / size));

      step = MIN (count - done, size - offset);
      if (!sector->is_whole)
        error = fetch_or_want (
            unit, (SectorRange){ sector->number, (uint32_t) ((first + count - 1) / size) });
      memcpy ((uint8_t *) data + done, sector->bytes + offset, step);
    }
  return error;
}

static DosError
write_bytes (FsDevice *device, uint64_t first, uint32_t count, const void *data)
{
  BlockUnit *unit = (BlockUnit *) device;
  const uint32_t size = unit->bpb.sector_size;
  const DosError error = check_range (unit, first, count);

  for (uint32_t done = 0, step = 0; done < count && !error; done += step)
    {
      const uint32_t offset = (uint32_t) ((first + done) % size);
      Sector *sector = block_sector_to_write (unit, (uint32_t) ((first + done) / size));

      step = MIN (count - done, size - offset);
      memcpy (sector->bytes + offset, (const uint8_t *) data + done, step);
      memset (sector->bytes + size + offset, 1, step);
      sector->is_whole |= !memchr (sector->bytes + size, 0, size);
    }
  return error;
}

static void
keep_bytes (FsDevice *device, uint64_t first, uint32_t count)
{
  BlockUnit *unit = (BlockUnit *) device;
  const uint32_t size = unit->bpb.sector_size;

  for (uint64_t number = first / size; number * size < first + count; number++)
    block_sector (unit, (uint32_t) number)->is_metadata = true;
}

static void
close_unit (FsDevice *device)
{
  BlockUnit *unit = (BlockUnit *) device;

  block_forget (unit);
  g_hash_table_unref (unit->sectors);
  g_array_unref (unit->wanted);
  g_free (unit);
}

BlockUnit *
block_unit_new (Dos *dos, Far header, uint8_t number)
{
  BlockUnit *unit = g_new (BlockUnit, 1);

  *unit = (BlockUnit){ .device = { .read = read_bytes,
                                   .write = write_bytes,
                                   .keep = keep_bytes,
                                   .close = close_unit,
                                   .sector_size = 1,
                                   .sectors = UINT32_MAX,
                                   .may_wait = true },
                       .dos = dos,
                       .header = header,
                       .number = number,
                       .sectors = g_hash_table_new_full (NULL, NULL, NULL, g_free),
                       .trim_at = MANY_SECTORS,
                       .wanted = g_array_new (FALSE, FALSE, sizeof (SectorRange)) };
  return unit;
}
