/* Gives the FAT code the sectors of a block device driver in guest memory.
 *
 * The FAT code must not be stopped half-way through a change. It reads all that it needs first, and
 * a read that has to ask the driver is pending. Its writes go no further than the sectors that are
 * kept here, and reach the driver in order when the call has ended. */
#include "core/drivers/block.h"

#include <string.h>

#include "core/dos.h"
#include "core/drivers/int24.h"
#include "core/tables/dpb.h"
#include "core/tables/lists.h"

enum
{
  SMALLEST_SECTOR = 32,
  KEPT_SECTORS = 4096,
  LONG_SECTOR = 0xFFFF
};

bool
block_bpb_is_usable (const Bpb *bpb)
{
  const unsigned size = bpb->sector_size;

  return size >= SMALLEST_SECTOR && size <= TRANSFER_SIZE && !(size & (size - 1));
}

Sector *
block_sector (BlockUnit *unit, uint32_t number)
{
  Sector *sector = g_hash_table_lookup (unit->sectors, GUINT_TO_POINTER (number));

  if (!sector)
    {
      sector = g_malloc0 (sizeof *sector + 2 * (size_t) unit->bpb.sector_size);
      sector->number = number;
      g_hash_table_insert (unit->sectors, GUINT_TO_POINTER (number), sector);
    }
  return sector;
}

static void
forget_sectors (BlockUnit *unit)
{
  g_queue_clear (&unit->written);
  g_hash_table_remove_all (unit->sectors);
}

static DosError
move_sectors (BlockUnit *unit, DriverCommand command, uint32_t first, uint32_t count, uint8_t *data)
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

/* Makes sectors whole, from `first` on and as many up to `last` as one request can bring. */
static DosError
fetch (BlockUnit *unit, uint32_t first, uint32_t last)
{
  const uint32_t size = unit->bpb.sector_size, mark = journal_mark (unit->dos);
  const uint32_t count = MIN (last - first, TRANSFER_SIZE / size - 1) + 1;
  uint8_t data[TRANSFER_SIZE] = { 0 };
  const DosError error = move_sectors (unit, COMMAND_READ, first, count, data);

  if (error)
    return error;
  journal_forget (unit->dos, mark);
  for (uint32_t i = 0; i < count; i++)
    {
      Sector *sector = block_sector (unit, first + i);

      for (uint32_t at = 0; at < size && !sector->is_whole; at++)
        if (!sector->bytes[size + at])
          sector->bytes[at] = data[i * size + at];
      sector->is_whole = true;
    }
  return DOS_OK;
}

static DosError
check_range (const BlockUnit *unit, uint64_t first, uint32_t count)
{
  const uint64_t sectors = unit->bpb.few_sectors ? unit->bpb.few_sectors : unit->bpb.many_sectors;

  if (unit->failure || !block_bpb_is_usable (&unit->bpb))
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
        error = fetch (unit, sector->number, (uint32_t) ((first + count - 1) / size));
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
      Sector *sector = block_sector (unit, (uint32_t) ((first + done) / size));

      step = MIN (count - done, size - offset);
      memcpy (sector->bytes + offset, (const uint8_t *) data + done, step);
      memset (sector->bytes + size + offset, 1, step);
      sector->is_whole |= !memchr (sector->bytes + size, 0, size);
      if (!sector->is_written)
        g_queue_push_tail (&unit->written, sector);
      sector->is_written = unit->dos->guest_calls.has_writes = true;
    }
  dos_update_fast_paths (unit->dos);
  return error;
}

static void
close_unit (FsDevice *device)
{
  BlockUnit *unit = (BlockUnit *) device;

  unit->dos->lost_data |= unit->written.length != 0;
  forget_sectors (unit);
  g_hash_table_unref (unit->sectors);
  g_free (unit);
}

static void
change_disk (const Drive *drive, const Bpb *bpb)
{
  uint8_t parameters[FS_PARAMETERS_SIZE] = { 0 };

  drive->unit->dos->lost_data |= drive->unit->written.length != 0;
  forget_sectors (drive->unit);
  drive->unit->bpb = *bpb;
  if (bpb->few_sectors) /* then it may be the short one of DOS 2 and 3 */
    drive->unit->bpb.hidden_sectors = drive->unit->bpb.many_sectors = 0;
  memcpy (parameters, &drive->unit->bpb, sizeof *bpb);
  fs_reload (drive->fs, parameters);
}

Drive
block_drive_new (Dos *dos, Far header, uint8_t number, const Bpb *bpb)
{
  BlockUnit *unit = g_new (BlockUnit, 1);

  *unit = (BlockUnit){ .device = { .read = read_bytes,
                                   .write = write_bytes,
                                   .close = close_unit,
                                   .sector_size = 1,
                                   .sectors = UINT32_MAX,
                                   .may_wait = true },
                       .dos = dos,
                       .header = header,
                       .number = number,
                       .sectors = g_hash_table_new_full (NULL, NULL, NULL, g_free) };

  const Drive drive = { .fs = fs_mount_device (dos_file_system (dos), &unit->device, NULL, NULL),
                        .flags = LETTER_PHYSICAL,
                        .unit = unit };

  if (bpb)
    change_disk (&drive, bpb);
  return drive;
}

/* ---- The media check ---- */

static bool
is_in_use (const Dos *dos, uint8_t drive)
{
  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    if (dos->files[number] && dos->files[number]->kind == FILE_DISK
        && dos->files[number]->drive == drive)
      return true;
  for (const FcbFile *cached = dos->fcbs.files; cached < dos->fcbs.files + FCB_LIMIT; cached++)
    if (cached->file && cached->file->kind == FILE_DISK && cached->file->drive == drive)
      return true;
  return dos->drives[drive].unit->written.length;
}

/* A driver that follows IBM tells the disk by the start of its FAT, which DOS reads for it. */
static DosError
build_bpb (Dos *dos, uint8_t drive)
{
  BlockUnit *unit = dos->drives[drive].unit;
  uint8_t fat[TRANSFER_SIZE] = { 0 };
  DriverCall call
      = { .header = unit->header,
          .request
          = { .unit = unit->number, .command = COMMAND_BUILD_BPB, .build.media = unit->bpb.media },
          .data = { .data = fat, .size = sizeof fat } };
  const bool reads_fat = !(driver_attributes (dos, unit->header) & DEVICE_IS_NOT_IBM)
                         && block_bpb_is_usable (&unit->bpb);
  DosError error = reads_fat ? move_sectors (unit, COMMAND_READ, 1, 1, fat) : DOS_OK;
  Bpb bpb;

  if (!error)
    error = driver_call (dos, &call);
  if (error || !call.is_fresh)
    return error;
  guest_load (&dos->guest, call.request.build.bpb, &bpb, sizeof bpb);
  change_disk (&dos->drives[drive], &bpb);
  tables_update_drive (dos, drive);
  return DOS_OK;
}

/* As on DOS, a driver that cannot tell is taken to have a new disk unless the old one is in use. */
static DosError
check_media (Dos *dos, uint8_t drive)
{
  BlockUnit *unit = dos->drives[drive].unit;
  DriverCall call = { .header = unit->header,
                      .request = { .unit = unit->number,
                                   .command = COMMAND_CHECK_MEDIA,
                                   .check.media = unit->bpb.media } };
  const DosError error = driver_call (dos, &call);

  if (error)
    return error;

  const int8_t unchanged = call.request.check.unchanged;
  uint8_t is_new /* not a bool, since a journal may come from a saved state */
      = unchanged < 0 || !unit->bpb.sector_size || (!unchanged && !is_in_use (dos, drive));

  if (journal_keep (dos, &is_new, sizeof is_new) && !unit->written.length
      && g_hash_table_size (unit->sectors) > KEPT_SECTORS)
    forget_sectors (unit);
  return is_new ? build_bpb (dos, drive) : DOS_OK;
}

static void
attach_foreign_dpb (Dos *dos, const Letter *letter)
{
  Drive *drive = &dos->drives[letter->drive];
  uint8_t number = 0;
  const Far header = dpb_driver (dos, dos->tables.active_layout, letter->dpb, &number);

  if (drive->fs && far_equal (drive->unit->header, header) && drive->unit->number == number)
    return;
  if (!drive->fs)
    *drive = block_drive_new (dos, header, number, NULL);
  change_disk (drive, &(Bpb){ 0 });
  drive->unit->header = header;
  drive->unit->number = number;
  drive->has_foreign_dpb = true;
}

bool
block_make_ready (Dos *dos, const Letter *letter)
{
  if (letter->drive >= DRIVE_COUNT)
    return false;

  const Drive *drive = &dos->drives[letter->drive];

  if (letter->has_foreign_dpb && (!drive->fs || drive->has_foreign_dpb))
    attach_foreign_dpb (dos, letter);
  if (!drive->unit || dos->call.checked_drives & 1U << letter->drive)
    return drive->fs;
  dos->call.checked_drives |= 1U << letter->drive;

  /* A failure shows at the first read, by when the call has said where it is working. */
  const DosError error = check_media (dos, letter->drive);

  drive->unit->failure = error == DOS_PENDING ? DOS_OK : error;
  if (drive->unit->failure && !is_in_use (dos, letter->drive))
    change_disk (drive, &(Bpb){ 0 });
  return error != DOS_PENDING;
}

/* ---- Writing back ---- */

/* The oldest written sector, and those after it that follow it on the disk. */
static DosError
write_oldest (BlockUnit *unit, uint32_t *count)
{
  const uint32_t size = unit->bpb.sector_size;
  const Sector *first = g_queue_peek_head (&unit->written);
  const DosError error = first->is_whole ? DOS_OK : fetch (unit, first->number, first->number);
  uint8_t data[TRANSFER_SIZE];

  *count = 0;
  for (const GList *link = unit->written.head; link && *count < TRANSFER_SIZE / size;
       link = link->next)
    {
      const Sector *sector = link->data;

      if (*count && (!sector->is_whole || sector->number != first->number + *count))
        break;
      memcpy (data + (size_t) (*count)++ * size, sector->bytes, size);
    }
  return error ? error : move_sectors (unit, COMMAND_WRITE, first->number, *count, data);
}

static DosError
write_back_drive (Dos *dos, uint8_t drive)
{
  BlockUnit *unit = dos->drives[drive].unit;

  while (unit->written.length)
    {
      const Fault fault = { .flags = FAULT_WRITE | FAULT_IN_DATA | FAULT_MAY_IGNORE,
                            .drive = drive,
                            .device = unit->header };
      uint32_t count = 0;
      const DosError error = write_oldest (unit, &count);
      const Int24Answer answer = error ? call_int24 (dos, &fault, error) : ANSWER_IGNORE;

      if (guest_call_is_pending (dos))
        return DOS_PENDING;
      journal_forget (dos, 0);
      if (answer == ANSWER_FAIL || answer == ANSWER_ABORT)
        {
          const Bpb bpb = unit->bpb;

          change_disk (&dos->drives[drive], &bpb);
          return answer == ANSWER_ABORT ? DOS_ERROR_FAIL_ON_INT24 : error;
        }
      for (; answer == ANSWER_IGNORE && count; count--)
        ((Sector *) g_queue_pop_head (&unit->written))->is_written = false;
    }
  return DOS_OK;
}

DosError
block_write_back (Dos *dos)
{
  for (uint8_t drive = 0; drive < DRIVE_COUNT && dos->guest_calls.has_writes; drive++)
    {
      const DosError error = dos->drives[drive].unit ? write_back_drive (dos, drive) : DOS_OK;

      if (error)
        return error;
    }
  dos->guest_calls.has_writes = false;
  dos_update_fast_paths (dos);
  return DOS_OK;
}
