/* Answers the calls on handles that are already open: read, write, seek, duplicate, date, commit
 * and close. */
#include <stdio.h>

#include "core/dos.h"
#include "core/files/handles.h"
#include "core/files/sharing.h"
#include "core/files/transfer.h"
#include "core/tables/lists.h"

enum
{
  STAMP_SECONDS = 0x1F
};

DosError
dos_close_file (Dos *dos, Registers *r)
{
  if (r->bx == HANDLE_INPUT && has_quirk (dos, QUIRK_STDIN_STAYS_OPEN))
    return DOS_OK;
  if (r->bx <= HANDLE_PRINTER && has_quirk (dos, QUIRK_STANDARD_HANDLES_STAY_OPEN))
    return DOS_OK;
  return handle_close (dos, r->bx);
}

typedef DosError (*Transfer) (Dos *dos, OpenFile *file, uint32_t address, uint32_t count,
                              uint32_t *done);

/* DOS normalises the pointer, so the buffer may run on past its segment, but not past 64 KiB from
 * the paragraph that it starts in. */
static DosError
transfer (Dos *dos, Registers *r, Transfer move)
{
  OpenFile *file = handle_lookup (dos, r->bx);
  const uint32_t room = (uint32_t) SEGMENT_SIZE - r->dx % PARAGRAPH;
  uint32_t done = 0;

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;

  const DosError error = move (dos, file, linear (ds_dx (r)), MIN (r->cx, room), &done);

  r->ax = (uint16_t) done;
  return error;
}

DosError
dos_read_file (Dos *dos, Registers *r)
{
  return transfer (dos, r, file_read);
}

DosError
dos_write_file (Dos *dos, Registers *r)
{
  return transfer (dos, r, file_write);
}

DosError
dos_seek_file (Dos *dos, Registers *r)
{
  OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  if (r->al > SEEK_END)
    return DOS_ERROR_INVALID_FUNCTION;
  file_seek (dos, file, r->al, join_words (r->cx, r->dx));
  if (file->device && has_quirk (dos, QUIRK_DEVICES_HAVE_NO_POSITION))
    file->position = 0;
  r->dx = high_word (file->position);
  r->ax = low_word (file->position);
  return DOS_OK;
}

static DosError
duplicate (Dos *dos, Registers *r, uint16_t copy)
{
  OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  handle_set (dos, copy, file_ref (dos, file));
  r->ax = copy;
  return DOS_OK;
}

DosError
dos_duplicate_handle (Dos *dos, Registers *r)
{
  uint16_t copy = 0;

  return handle_find_free (dos, &copy) ? duplicate (dos, r, copy) : DOS_ERROR_TOO_MANY_OPEN_FILES;
}

/* DOS closes the target before it looks at the source, even when they are one handle. */
DosError
dos_redirect_handle (Dos *dos, Registers *r)
{
  handle_close_quietly (dos, r->cx);
  return r->cx < handle_count (dos) ? duplicate (dos, r, r->cx) : DOS_ERROR_INVALID_HANDLE;
}

DosError
dos_get_file_time (Dos *dos, Registers *r)
{
  const OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  r->dx = high_word (file->stamp);
  r->cx = low_word (file->stamp);
  return DOS_OK;
}

DosError
dos_set_file_time (Dos *dos, Registers *r)
{
  OpenFile *file = handle_lookup (dos, r->bx);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  file->stamp = join_words (
      r->dx, has_quirk (dos, QUIRK_CP_M_STAMPS) ? r->cx & (uint16_t) ~STAMP_SECONDS : r->cx);
  file->flags = (uint16_t) ((file->flags & ~FILE_CLEAN) | FILE_DATED);
  file->writer = NULL; /* the next write has the flags to change */
  sharing_spread_stamp (dos, file);
  return DOS_OK;
}

/* DOS 4.00 has the calls, but no file of its has such attributes: the list is a count of 0. */
DosError
dos_get_extended_attributes (Dos *dos, Registers *r)
{
  if (!handle_lookup (dos, r->bx))
    return DOS_ERROR_INVALID_HANDLE;
  if (r->cx >= sizeof (uint16_t))
    guest_set_word (&dos->guest, es_di (r), 0);
  r->cx = sizeof (uint16_t);
  return DOS_OK;
}

DosError
dos_list_extended_attributes (Dos *dos, Registers *r)
{
  return dos_get_extended_attributes (dos, r);
}

DosError
dos_set_extended_attributes (Dos *dos, Registers *r)
{
  return handle_lookup (dos, r->bx) ? DOS_OK : DOS_ERROR_INVALID_HANDLE;
}

DosError
dos_commit_file (Dos *dos, Registers *r)
{
  OpenFile *file = handle_lookup (dos, r->bx);

  return file ? file_commit (dos, file) : DOS_ERROR_INVALID_HANDLE;
}

DosError
dos_commit_file_again (Dos *dos, Registers *r)
{
  r->ah = dos_calls[CALL_commit_file].ah;
  return dos_commit_file (dos, r);
}

DosError
dos_commit_all_files (Dos *dos, Registers *r G_GNUC_UNUSED)
{
  DosError first = DOS_OK;

  for (uint8_t number = 0; number < FILE_NUMBER_LIMIT; number++)
    {
      OpenFile *file = file_by_number (dos, number);
      const DosError error = file ? file_commit (dos, file) : DOS_OK;

      first = first ? first : error;
    }
  return first;
}

/* Up to 20 handles fit in the PSP; a longer table is a block of its own, at offset 0. */
DosError
dos_set_handle_count (Dos *dos, Registers *r)
{
  const uint16_t psp = current_psp (dos), size = handle_count (dos),
                 wanted = MAX (r->bx, PSP_HANDLES);
  const Far old = handle_table (dos);
  uint16_t block = 0, largest = 0;

  if (wanted == size || (wanted < size && has_quirk (dos, QUIRK_HANDLE_TABLE_ONLY_GROWS)))
    return DOS_OK;
  for (uint16_t handle = wanted; handle < size; handle++)
    if (guest_byte (&dos->guest, far_add (old, handle)) != HANDLE_CLOSED)
      return DOS_ERROR_TOO_MANY_OPEN_FILES;
  if (wanted == UINT16_MAX)
    return DOS_ERROR_INVALID_FUNCTION;
  if (wanted > PSP_HANDLES && memory_allocate (dos, paragraphs_for (wanted), &block, &largest))
    return DOS_ERROR_NOT_ENOUGH_MEMORY;

  const Far table = block ? far_at (block, 0) : PSP_FIELD (psp, own_handles);
  const uint16_t kept = MIN (size, wanted);

  guest_load (&dos->guest, old, dos_scratch (dos), kept);
  guest_store (&dos->guest, table, dos->scratch, kept);
  guest_fill (&dos->guest, far_add (table, kept), HANDLE_CLOSED, (size_t) (wanted - kept));
  if (old.offset == 0)
    memory_free (dos, old.segment);
  guest_set_far (&dos->guest, PSP_FIELD (psp, handles), table);
  guest_set_word (&dos->guest, PSP_FIELD (psp, handle_count), wanted);
  return DOS_OK;
}

DosError
dos_get_file_entry (Dos *dos, Registers *r)
{
  Far at;

  tables_expose (dos);
  if (!tables_are_in_guest (dos) || !sft_find (dos, dos->tables.active_layout, r->bx, &at))
    return DOS_ERROR_INVALID_HANDLE;
  r->es = at.segment;
  r->di = at.offset;
  return DOS_OK;
}

DosError
dos_get_handle_entry (Dos *dos, Registers *r)
{
  Far jft_entry;

  if (!jft_entry_address (dos, r->bx, &jft_entry))
    return DOS_ERROR_INVALID_HANDLE;
  r->es = jft_entry.segment;
  r->di = jft_entry.offset;
  return DOS_OK;
}
