/* Looks up, sets and closes the handles in the current process's JFT. */
#include "core/files/handles.h"

#include "core/dos.h"

/* DOS 2's PSP has no pointer, and its table is always its own. */
static bool
has_table_pointer (const Dos *dos)
{
  return guest_far (&dos->guest, PSP_FIELD (current_psp (dos), handles)).segment;
}

uint16_t
handle_count (const Dos *dos)
{
  return has_table_pointer (dos)
             ? guest_word (&dos->guest, PSP_FIELD (current_psp (dos), handle_count))
             : PSP_HANDLES;
}

Far
handle_table (const Dos *dos)
{
  const Far table = guest_far (&dos->guest, PSP_FIELD (current_psp (dos), handles));

  return table.segment ? table : PSP_FIELD (current_psp (dos), own_handles);
}

bool
jft_entry_address (const Dos *dos, uint16_t handle, Far *jft_entry)
{
  *jft_entry = far_add (handle_table (dos), handle);
  return handle < handle_count (dos);
}

OpenFile *
handle_lookup (Dos *dos, uint16_t handle)
{
  Far jft_entry;

  return jft_entry_address (dos, handle, &jft_entry)
             ? file_table_get (dos, guest_byte (&dos->guest, jft_entry))
             : NULL;
}

bool
handle_find_free (const Dos *dos, uint16_t *handle)
{
  const uint16_t size = handle_count (dos);

  *handle = (uint16_t) guest_span (&dos->guest, handle_table (dos), HANDLE_CLOSED, size);
  return *handle < size;
}

void
handle_set (const Dos *dos, uint16_t handle, uint8_t index)
{
  guest_set_byte (&dos->guest, far_add (handle_table (dos), handle), index);
}

DosError
handle_close (Dos *dos, uint16_t handle)
{
  OpenFile *file = handle_lookup (dos, handle);

  if (!file)
    return DOS_ERROR_INVALID_HANDLE;
  handle_set (dos, handle, HANDLE_CLOSED);
  return file_unref (dos, file);
}

void
handle_close_quietly (Dos *dos, uint16_t handle)
{
  if (handle_lookup (dos, handle) && handle_close (dos, handle))
    dos->lost_data = true;
}

void
handle_close_all (Dos *dos)
{
  for (uint16_t handle = handle_count (dos); handle-- > 0;)
    handle_close_quietly (dos, handle);
}
