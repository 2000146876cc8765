/* Looks up, sets and closes the handles in the current process's JFT. */
#include "core/files/handles.h"

#include "core/dos.h"

enum
{
  INT_20H = 0x20CD /* the instruction that a PSP starts with */
};

/* DOS 2's PSP has no pointer, and its table is always its own. */
static uint16_t
jft_size (const Dos *dos, uint16_t psp)
{
  return guest_far (&dos->guest, PSP_FIELD (psp, handles)).segment
             ? guest_word (&dos->guest, PSP_FIELD (psp, handle_count))
             : PSP_HANDLES;
}

static Far
jft_address (const Dos *dos, uint16_t psp)
{
  const Far table = guest_far (&dos->guest, PSP_FIELD (psp, handles));

  return table.segment ? table : PSP_FIELD (psp, own_handles);
}

uint16_t
handle_count (const Dos *dos)
{
  return jft_size (dos, current_psp (dos));
}

Far
handle_table (const Dos *dos)
{
  return jft_address (dos, current_psp (dos));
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

static void
free_handles_on (const Dos *dos, uint16_t psp, void *file)
{
  const Far table = jft_address (dos, psp);

  /* A driver or a resident program may own a block that is no longer a PSP. */
  if (psp != current_psp (dos) && guest_word (&dos->guest, far_at (psp, 0)) != INT_20H)
    return;
  for (uint16_t handle = jft_size (dos, psp); handle-- > 0;)
    if (guest_byte (&dos->guest, far_add (table, handle)) == ((OpenFile *) file)->sft_index)
      guest_set_byte (&dos->guest, far_add (table, handle), HANDLE_CLOSED);
}

void
handle_close_everywhere (Dos *dos, OpenFile *file)
{
  memory_visit_psps (dos, free_handles_on, file);
  free_handles_on (dos, current_psp (dos), file);
  file_destroy (dos, file);
}

void
handle_close_all (Dos *dos)
{
  for (uint16_t handle = handle_count (dos); handle-- > 0;)
    handle_close_quietly (dos, handle);
}
