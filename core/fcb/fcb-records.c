/* Reads and writes records by FCB: 14h, 15h, 21h to 24h, 27h and 28h. */
#include "core/dos.h"
#include "core/files/search.h"
#include "core/files/transfer.h"

enum
{
  READS = 0x01,
  RANDOM = 0x02, /* at the random record, not the current one */
  BLOCK = 0x04,  /* CX records, after which the random record moves on */
  LARGE_RECORD = 64
};

static uint32_t
current_record (const Fcb *fcb)
{
  return (uint32_t) fcb->block * FCB_BLOCK_RECORDS + (fcb->record % FCB_BLOCK_RECORDS);
}

static void
set_current_record (Fcb *fcb, uint32_t record)
{
  fcb->block = (uint16_t) (record / FCB_BLOCK_RECORDS);
  fcb->record = record % FCB_BLOCK_RECORDS;
}

/* With large records the field has three bytes, as in CP/M, and the fourth is the program's. */
static uint32_t
random_mask (const Fcb *fcb)
{
  return fcb->record_size < LARGE_RECORD ? UINT32_MAX : 0x00FFFFFF;
}

static void
set_random_record (Fcb *fcb, uint32_t record)
{
  fcb->random_record = (fcb->random_record & ~random_mask (fcb)) | (record & random_mask (fcb));
}

/* To an FCB, a file is as long as the FCB says. */
static DosError
read_bytes (Dos *dos, const Fcb *fcb, OpenFile *file, uint32_t count, uint32_t *done)
{
  if (file_is_stored (file))
    count = file->position < fcb->size ? MIN (count, fcb->size - file->position) : 0;
  return file_read (dos, file, linear (current_dta (dos)), count, done);
}

static DosError
write_bytes (Dos *dos, Fcb *fcb, FcbFile *cached, uint32_t count, uint32_t *done)
{
  OpenFile *file = cached->file;
  const DosError error = file_write (dos, file, linear (current_dta (dos)), count, done);

  if (error)
    return error;
  if (file_is_stored (file) && (count == 0 || (*done && file->position > fcb->size)))
    cached->size = fcb->size = count ? file->position : file_size (file);
  file->stamp = clock_stamp (dos);
  fcb->date = high_word (file->stamp);
  fcb->time = low_word (file->stamp);
  fcb->link.flags |= LINK_WRITTEN;
  return DOS_OK;
}

/* What one call is to move, and what came of it. */
typedef struct
{
  unsigned how;
  uint32_t record, count;
  uint8_t status;
} Transfer;

static DosError
move (Dos *dos, FcbRef *ref, Transfer *transfer)
{
  const uint32_t size = ref->fcb.record_size, wanted = transfer->count * size;
  FcbFile *cached = NULL;
  uint32_t done = 0;
  DosError error = (transfer->how & READS ? fcb_file : fcb_file_to_write) (dos, ref, &cached);

  if (error)
    return error;
  cached->file->position = transfer->record * size;
  error = transfer->how & READS ? read_bytes (dos, &ref->fcb, cached->file, wanted, &done)
                                : write_bytes (dos, &ref->fcb, cached, wanted, &done);
  if (error)
    return error;
  transfer->count = done / size;
  transfer->record += (done + size - 1) / size;
  if (done < wanted && (transfer->how & READS || file_is_stored (cached->file)))
    transfer->status = FCB_AT_END;
  if (done % size && transfer->how & READS)
    {
      guest_fill (&dos->guest, far_add (current_dta (dos), done), 0, size - done % size);
      transfer->count++;
      transfer->status = FCB_PARTIAL;
    }
  return DOS_OK;
}

static DosError
transfer_records (Dos *dos, Registers *r, unsigned how)
{
  const uint32_t room
      = MIN ((uint32_t) SEGMENT_SIZE - current_dta (dos).offset, (uint32_t) UINT16_MAX);
  Transfer transfer = { .how = how, .count = how & BLOCK ? r->cx : 1 };
  FcbRef ref;
  Fcb *fcb = &ref.fcb;

  fcb_load (dos, ds_dx (r), &ref);
  fcb->record_size = fcb_record_size (fcb);
  transfer.record = how & RANDOM ? fcb->random_record & random_mask (fcb) : current_record (fcb);
  set_current_record (fcb, transfer.record);

  /* What would run past the end of the DTA's segment is left out. */
  if (transfer.count * fcb->record_size + current_dta (dos).offset > UINT16_MAX)
    {
      transfer.count = room / fcb->record_size;
      transfer.status = FCB_WRAPPED;
    }

  const DosError error
      = transfer.count || transfer.status == FCB_DONE ? move (dos, &ref, &transfer) : DOS_OK;

  if (!error && (!(how & RANDOM) || how & BLOCK))
    set_current_record (fcb, transfer.record);
  if (!error && how & BLOCK)
    {
      set_random_record (fcb, transfer.record);
      r->cx = (uint16_t) transfer.count;
    }
  fcb_store (dos, &ref);
  r->al = transfer.status;
  return error;
}

DosError
dos_fcb_read (Dos *dos, Registers *r)
{
  return transfer_records (dos, r, READS);
}

DosError
dos_fcb_write (Dos *dos, Registers *r)
{
  return transfer_records (dos, r, 0);
}

DosError
dos_fcb_read_random (Dos *dos, Registers *r)
{
  return transfer_records (dos, r, READS | RANDOM);
}

DosError
dos_fcb_write_random (Dos *dos, Registers *r)
{
  return transfer_records (dos, r, RANDOM);
}

DosError
dos_fcb_read_block (Dos *dos, Registers *r)
{
  return transfer_records (dos, r, READS | RANDOM | BLOCK);
}

DosError
dos_fcb_write_block (Dos *dos, Registers *r)
{
  return transfer_records (dos, r, RANDOM | BLOCK);
}

DosError
dos_fcb_set_random (Dos *dos, Registers *r)
{
  FcbRef ref;

  fcb_load (dos, ds_dx (r), &ref);
  set_random_record (&ref.fcb, current_record (&ref.fcb));
  fcb_store (dos, &ref);
  return DOS_OK;
}

/* The count's fourth byte is written only when it is needed. */
DosError
dos_fcb_get_size (Dos *dos, Registers *r)
{
  SearchState search;
  FsEntry entry;
  FcbRef ref;
  Path path;

  fcb_load (dos, ds_dx (r), &ref);

  DosError error = fcb_path (dos, ref.fcb.drive, ref.fcb.name, &path);

  if (!error)
    error = search_first_path (dos, &path, ref.attributes, &search, &entry);
  if (error || path.device)
    return error ? error : DOS_ERROR_FILE_NOT_FOUND;

  const uint16_t size = fcb_record_size (&ref.fcb);
  const uint32_t records = entry.size / size + (entry.size % size != 0);

  ref.fcb.random_record = records | (records >> 24 ? 0 : ref.fcb.random_record & 0xFF000000);
  fcb_store (dos, &ref);
  return DOS_OK;
}
