/* Checks a block driver's disk before a call uses it, and writes the call's changes to it
 * afterwards. */
#include "core/drivers/block.h"

#include <string.h>

#include "core/drivers/int24.h"
#include "core/tables/dpb.h"
#include "core/tables/lists.h"

static void
change_disk (const Drive *drive, const Bpb *bpb)
{
  uint8_t parameters[FS_PARAMETERS_SIZE] = { 0 };

  block_forget (drive->unit);
  block_note_work (drive->unit->dos);
  drive->unit->bpb = *bpb;
  if (bpb->few_sectors) /* then it may be the short one of DOS 2 and 3 */
    drive->unit->bpb.hidden_sectors = drive->unit->bpb.many_sectors = 0;
  memcpy (parameters, &drive->unit->bpb, sizeof *bpb);
  fs_reload (drive->fs, parameters);
}

Drive
block_drive_new (Dos *dos, Far header, uint8_t number, const Bpb *bpb)
{
  BlockUnit *unit = block_unit_new (dos, header, number);
  const Drive drive = { .fs = fs_mount_device (dos_file_system (dos), &unit->device, NULL, NULL),
                        .flags = LETTER_PHYSICAL,
                        .unit = unit };

  if (bpb)
    change_disk (&drive, bpb);
  return drive;
}

/* ---- The media check ---- */

enum
{
  FILES_AND_FCBS = FILE_NUMBER_LIMIT + FCB_LIMIT
};

/* The file at `index`, among those of handles and then of FCBs, if it is on this drive. */
static const OpenFile *
file_on (const Dos *dos, uint8_t drive, unsigned index)
{
  const OpenFile *file = index < FILE_NUMBER_LIMIT
                             ? dos->files[index]
                             : dos->fcbs.files[index - FILE_NUMBER_LIMIT].file;

  return file && file->kind == FILE_DISK && file->drive == drive ? file : NULL;
}

static bool
is_in_use (const Dos *dos, uint8_t drive)
{
  for (unsigned index = 0; index < FILES_AND_FCBS; index++)
    if (file_on (dos, drive, index))
      return true;
  return dos->drives[drive].unit->unwritten.length;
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
  DosError error = reads_fat ? block_request (unit, COMMAND_READ, 1, 1, fat) : DOS_OK;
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

  journal_keep (dos, &is_new, sizeof is_new);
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
  if (drive->unit->failure)
    block_note_work (dos);
  if (drive->unit->failure && !is_in_use (dos, letter->drive))
    change_disk (drive, &(Bpb){ 0 });
  return error != DOS_PENDING;
}

void
block_begin_run (Dos *dos)
{
  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    {
      BlockUnit *unit = dos->drives[drive].unit;

      if (!unit)
        continue;
      unit->read_failure = DOS_OK;
      if (block_bpb_is_usable (&unit->bpb))
        unit->failure = DOS_OK;
      block_fetch_wanted (unit);
    }
}

DosError
block_cause_of (Dos *dos, DosError error)
{
  for (uint8_t drive = 0; drive < DRIVE_COUNT && !error_is_of_device (error); drive++)
    {
      const BlockUnit *unit = dos->drives[drive].unit;

      if (unit && (unit->read_failure || (unit->failure && dos->call.checked_drives & 1U << drive)))
        {
          fault_in_directory (dos, drive);
          return unit->read_failure ? unit->read_failure : unit->failure;
        }
    }
  return error;
}

/* ---- After the call ---- */

static DosError
write_back (Dos *dos, uint8_t drive)
{
  BlockUnit *unit = dos->drives[drive].unit;
  const Fault fault = { .flags = FAULT_WRITE | FAULT_IN_DATA | FAULT_MAY_IGNORE,
                        .drive = drive,
                        .device = unit->header };

  while (unit->unwritten.length)
    {
      uint32_t count = 0;
      const DosError error = block_write_oldest (unit, &count);

      if (error && error != DOS_PENDING)
        int24_set_error (dos, &fault, error);

      const Int24Answer answer = error ? call_int24 (dos, &fault, error) : ANSWER_IGNORE;

      if (guest_call_is_pending (dos))
        return DOS_PENDING;
      journal_forget (dos, 0);
      if (answer == ANSWER_RETRY)
        continue;
      /* What comes later may count on metadata, so none of it is written without that. */
      if (answer != ANSWER_IGNORE || (error && block_oldest_are_metadata (unit, count)))
        {
          const Bpb bpb = unit->bpb;

          change_disk (&dos->drives[drive], &bpb);
          return answer == ANSWER_ABORT  ? DOS_ERROR_FAIL_ON_INT24
                 : answer == ANSWER_FAIL ? error
                                         : DOS_OK;
        }
      dos->lost_data |= error != DOS_OK;
      block_drop_oldest (unit, count);
    }
  return DOS_OK;
}

/* A close cannot wait, since much else may be half done by then, as when a program ends. So what it
 * will read is fetched now. If that fails, the close does. */
static void
prepare_next_call (Dos *dos, uint8_t drive)
{
  BlockUnit *unit = dos->drives[drive].unit;
  const Bpb bpb = unit->bpb;

  if (block_trim (unit) && !is_in_use (dos, drive))
    change_disk (&dos->drives[drive], &bpb);
  for (unsigned index = 0; index < FILES_AND_FCBS && !guest_call_is_pending (dos); index++)
    if (file_on (dos, drive, index))
      {
        fs_prepare_close (file_on (dos, drive, index)->handle);
        unit->read_failure = DOS_OK;
      }
}

DosError
block_end_calls (Dos *dos)
{
  if (!dos->guest_calls.has_block_work)
    return DOS_OK;
  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    {
      const DosError error = dos->drives[drive].unit ? write_back (dos, drive) : DOS_OK;

      if (error)
        return error;
    }
  for (uint8_t drive = 0; drive < DRIVE_COUNT; drive++)
    if (dos->drives[drive].unit)
      prepare_next_call (dos, drive);
  if (guest_call_is_pending (dos))
    return DOS_PENDING;
  dos->guest_calls.has_block_work = false;
  dos_update_fast_paths (dos);
  return DOS_OK;
}
