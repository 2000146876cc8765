/* Makes program segment prefixes, and keeps track of the current one: 26h, 50h, 51h, 55h and
 * 62h. */
#include "core/process/psp.h"

#include <string.h>

#include "core/dos.h"
#include "core/files/handles.h"
#include "core/guest/builder.h"
#include "core/guest/stack.h"

enum
{
  CALL_5_PARAGRAPH = 0x0C,
  LARGEST_ROOM = 0x0FFF,
  ANCESTOR_LIMIT = 64
};

static uint16_t
version_of (const Dos *dos)
{
  return (uint16_t) (dos->personality->profile.minor << 8 | dos->personality->profile.major);
}

/* The far call at PSP:0005h must have the room in the segment as its offset, as CP/M programs
 * expect. Its segment is then whatever makes it reach the jump at 0000:00C0. */
static void
finish (const Dos *dos, Psp *psp, uint16_t segment, uint16_t end_segment)
{
  const uint16_t room
      = (uint16_t) (MIN ((uint16_t) (end_segment - segment), LARGEST_ROOM)
                    - (has_quirk (dos, QUIRK_WHOLE_SEGMENT_IN_PSP) ? 0 : PSP_PARAGRAPHS));
  const bool is_fixed = has_quirk (dos, QUIRK_FIXED_HANDLE_TABLE);

  psp->signature = PSP_SIGNATURE;
  memcpy (psp->dispatch_code, "\xCD\x21\xCB", sizeof psp->dispatch_code);
  psp->end_segment = end_segment;
  psp->call5_opcode = 0x9A;
  psp->call5_target = far_at ((uint16_t) (CALL_5_PARAGRAPH - room), (size_t) room * PARAGRAPH);
  guest_load (&dos->guest, vector_address (0x22), &psp->vectors, sizeof psp->vectors);
  psp->handle_count = is_fixed ? 0 : PSP_HANDLES;
  psp->handles = is_fixed ? far_at (0, 0) : PSP_FIELD (segment, own_handles);
  psp->previous = is_fixed ? far_at (0, 0) : FAR_END;
  if (has_quirk (dos, QUIRK_VERSION_IN_PSP))
    psp->version = version_of (dos);
  guest_store (&dos->guest, far_at (segment, 0), psp, sizeof *psp);
}

void
psp_set_current (const Dos *dos, uint16_t segment)
{
  guest_set_word (&dos->guest, SDA_FIELD (dos, psp), segment);
}

void
psp_make_shell (Dos *dos, uint16_t segment, uint16_t environment)
{
  Psp psp = { .parent = segment, .environment = environment, .tail = "\r" };

  memset (psp.own_handles, HANDLE_CLOSED, sizeof psp.own_handles);
  finish (dos, &psp, segment, (uint16_t) (segment + PSP_PARAGRAPHS));
  psp_set_current (dos, segment);
}

void
psp_make_child (Dos *dos, uint16_t segment, uint16_t end_segment)
{
  Psp psp;

  guest_load (&dos->guest, far_at (current_psp (dos), 0), &psp, sizeof psp);
  psp.parent = current_psp (dos);
  for (uint16_t handle = 0; handle < PSP_HANDLES; handle++)
    {
      OpenFile *file = handle_lookup (dos, handle);

      psp.own_handles[handle]
          = file && !(file->flags & FILE_PRIVATE) ? file_ref (dos, file) : HANDLE_CLOSED;
    }
  finish (dos, &psp, segment, end_segment);
  psp_set_current (dos, segment);
}

void
psp_save_caller (const Dos *dos, const Registers *r)
{
  Registers saved = *r;

  push_caller_frame (dos, &saved);
  guest_set_far (&dos->guest, PSP_FIELD (current_psp (dos), stack), stack_top (&saved));
}

static void
update (const Dos *dos, uint16_t psp)
{
  const Guest *guest = &dos->guest;

  if (has_quirk (dos, QUIRK_VERSION_IN_PSP)
      && guest_word (guest, PSP_FIELD (psp, version)) != version_of (dos))
    guest_set_word (guest, PSP_FIELD (psp, version), version_of (dos));
  if (!has_quirk (dos, QUIRK_FIXED_HANDLE_TABLE)
      && !guest_far (guest, PSP_FIELD (psp, handles)).segment)
    {
      guest_set_word (guest, PSP_FIELD (psp, handle_count), PSP_HANDLES);
      guest_set_far (guest, PSP_FIELD (psp, handles), PSP_FIELD (psp, own_handles));
    }
}

void
psp_follow_switch (const Dos *dos)
{
  uint16_t psp = current_psp (dos);

  for (int i = 0; i < ANCESTOR_LIMIT && guest_word (&dos->guest, far_at (psp, 0)) == PSP_SIGNATURE;
       i++)
    {
      const uint16_t parent = guest_word (&dos->guest, PSP_FIELD (psp, parent));

      update (dos, psp);
      if (parent == psp)
        break;
      psp = parent;
    }
}

/* It copies the PSP at the caller's CS, and the handles without counting them. */
DosError
dos_copy_psp (Dos *dos, Registers *r)
{
  Psp psp;

  guest_load (&dos->guest, far_at (r->cs, 0), &psp, sizeof psp);
  if (psp.handles.segment)
    guest_load (&dos->guest, psp.handles, psp.own_handles, sizeof psp.own_handles);
  finish (dos, &psp, r->dx, psp.end_segment);
  return DOS_OK;
}

DosError
dos_make_child_psp (Dos *dos, Registers *r)
{
  psp_save_caller (dos, r);
  psp_make_child (dos, r->dx, r->si);
  return DOS_OK;
}

DosError
dos_set_psp (Dos *dos, Registers *r)
{
  psp_set_current (dos, r->bx);
  return DOS_OK;
}

DosError
dos_get_psp (Dos *dos, Registers *r)
{
  r->bx = current_psp (dos);
  return DOS_OK;
}

DosError
dos_get_process (Dos *dos, Registers *r)
{
  return dos_get_psp (dos, r);
}
