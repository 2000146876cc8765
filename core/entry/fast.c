/* Takes each call from the host, and tries the fast paths first.
 *
 * A fast path moves bytes between the guest's window and a buffer that is ready for them, with no
 * allocation, system call or name look-up. Whenever that is not all there is to do, it declines,
 * and the call's ordinary handler does the work and makes the buffer ready for next time. */
#include "core/entry/fast.h"

#include <stdio.h>
#include <string.h>

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/entry/instance.h"
#include "core/entry/service.h"
#include "core/files/handles.h"

#define DECLINE DOS_PENDING
#define INLINE static inline __attribute__ ((always_inline))

/* The window is known to hold the vectors, since it holds the kernel's data. */
INLINE bool
vector_is (const Dos *dos, uint8_t vector, Far target)
{
  return memcmp (dos->guest.window + linear (vector_address (vector)), &target, sizeof target) == 0;
}

/* handle_lookup, for the usual case of a PSP and a handle table in the window. */
INLINE OpenFile *
file_of (Dos *dos, uint16_t handle)
{
  const Psp *psp = (const Psp *) guest_readable (
      &dos->guest, linear (far_at (dos->kernel.sda_view->psp, 0)), sizeof (Psp));

  if (!psp || handle >= (G_LIKELY (psp->handles.segment) ? psp->handle_count : PSP_HANDLES))
    return NULL;

  const uint8_t *jft_entry
      = G_LIKELY (psp->handles.segment)
            ? guest_readable (&dos->guest, linear (far_add (psp->handles, handle)), 1)
            : &psp->own_handles[handle];

  if (!jft_entry)
    return NULL;
  return G_LIKELY (!tables_are_in_guest (dos)) ? dos->files[*jft_entry]
                                               : file_table_get (dos, *jft_entry);
}

INLINE void
copy (uint8_t *to, const uint8_t *from, uint32_t count)
{
  if (count == 1)
    *to = *from;
  else
    memcpy (to, from, count);
}

/* Takes `count` bytes of the buffer that a file's output goes to; NULL if it is not ready. */
INLINE uint8_t *
claim_room (Dos *dos, OpenFile *file, uint32_t count)
{
  OutputBuffer *output = &dos->output;
  uint8_t *room = NULL;

  if (file->writer)
    room = fs_cached_room (file->writer, file->position, count);
  else if (file->buffered_stream == output->stream && count <= (size_t) (output->end - output->next)
           && (output->stream != DOSPLUG_CONSOLE
               || vector_is (dos, 0x29, dos->kernel.screen_entry)))
    {
      room = output->next;
      output->next += count;
    }
  if (room)
    file->position += count;
  return room;
}

/* Text that moves DOS's idea of the cursor. Tabs, which it would expand, are declined. */
INLINE DosError
write_text (Dos *dos, OpenFile *file, const uint8_t *text, uint32_t count)
{
  const bool has_tab = count == 1 ? *text == '\t' : memchr (text, '\t', count) != NULL;
  uint8_t *room = file && !has_tab ? claim_room (dos, file, count) : NULL;

  if (!room)
    return DECLINE;

  /* What comes before the last carriage return leaves no mark on the column. */
  const uint8_t *next = text + count - 1;
  uint8_t column = dos->column;

  while (next > text && *next != '\r')
    next--;
  for (; next < text + count; next++)
    column = column_after (column, *next);
  dos->column = column;
  copy (room, text, count);
  return DOS_OK;
}

static DosError
fast_write_character (Dos *dos, Registers *r)
{
  const uint8_t character = r->dl;

  if (write_text (dos, file_of (dos, HANDLE_OUTPUT), &character, 1))
    return DECLINE;
  r->ax = (uint16_t) (r->ah << 8 | character);
  return DOS_OK;
}

static DosError
fast_direct_console (Dos *dos, Registers *r)
{
  OpenFile *file = file_of (dos, HANDLE_OUTPUT);
  uint8_t *room = file && r->dl != 0xFF ? claim_room (dos, file, 1) : NULL;

  if (!room)
    return DECLINE;
  *room = r->dl;
  r->ax = (uint16_t) (r->ah << 8 | r->dl);
  return DOS_OK;
}

static DosError
fast_write_string (Dos *dos, Registers *r)
{
  const uint32_t address = linear (ds_dx (r));
  const uint8_t *text = guest_readable (&dos->guest, address, 1);
  const uint8_t *end
      = text ? memchr (text, '$',
                       MIN (dos->guest.readable - address, (uint32_t) SEGMENT_SIZE - r->dx))
             : NULL;

  if (!end || end == text
      || write_text (dos, file_of (dos, HANDLE_OUTPUT), text, (uint32_t) (end - text)))
    return DECLINE;
  r->al = '$';
  return DOS_OK;
}

/* Whether a transfer is neither empty, which has a meaning of its own, nor cut at 64 KiB. */
INLINE bool
is_ordinary (uint16_t count)
{
  return (uint16_t) (count - 1) < SEGMENT_SIZE - PARAGRAPH;
}

static DosError
fast_read_file (Dos *dos, Registers *r)
{
  const uint32_t address = linear (ds_dx (r));
  const uint16_t count = r->cx;
  OpenFile *file = file_of (dos, r->bx);
  uint8_t *to = guest_writable (&dos->guest, address, count);

  if (!file || !file->reader || !to || !is_ordinary (count))
    return DECLINE;

  const uint8_t *from = fs_cached_bytes (file->reader, file->position, count);

  if (!from)
    return DECLINE;
  file->position += count;
  dos->locus = LOCUS_DISK;
  r->ax = count;
  copy (to, from, count);
  guest_written (&dos->guest, address, count);
  return DOS_OK;
}

static DosError
fast_write_file (Dos *dos, Registers *r)
{
  const uint16_t count = r->cx;
  OpenFile *file = file_of (dos, r->bx);
  const uint8_t *from = guest_readable (&dos->guest, linear (ds_dx (r)), count);

  if (!file || !from || !is_ordinary (count))
    return DECLINE;
  if (G_UNLIKELY (file_is_cooked (file)))
    {
      if (memchr (from, END_OF_FILE, count) || write_text (dos, file, from, count))
        return DECLINE;
      dos->locus = LOCUS_DEVICE;
    }
  else
    {
      uint8_t *room = claim_room (dos, file, count);

      if (!room)
        return DECLINE;
      dos->locus = LOCUS_DISK;
      copy (room, from, count);
    }
  r->ax = count;
  return DOS_OK;
}

static DosError
fast_seek_file (Dos *dos, Registers *r)
{
  OpenFile *file = file_of (dos, r->bx);

  if (!file || file->kind != FILE_DISK || r->al > SEEK_CUR)
    return DECLINE;
  file->position = join_words (r->cx, r->dx) + (r->al == SEEK_CUR ? file->position : 0);
  dos->locus = LOCUS_UNKNOWN;
  r->ax = low_word (file->position);
  r->dx = high_word (file->position);
  return DOS_OK;
}

static FastPath
fast_path_of (const Call *call)
{
  static const struct
  {
    CallId id;
    uint16_t changes;
    Handler run;
  } paths[] = {
    { CALL_write_character, DOSPLUG_AX, fast_write_character },
    { CALL_direct_console, DOSPLUG_AX, fast_direct_console },
    { CALL_write_string, DOSPLUG_AX, fast_write_string },
    { CALL_read_file, DOSPLUG_AX, fast_read_file },
    { CALL_write_file, DOSPLUG_AX, fast_write_file },
    { CALL_seek_file, DOSPLUG_AX | DOSPLUG_DX, fast_seek_file },
  };
  FastPath path = { .clears_carry = call->style == STYLE_CARRY };

  if (call->style == STYLE_SIMPLE)
    {
      path.run = dos_handlers[call - dos_calls];
      path.forgets_locus = call_uses_disk_stack (call);
      path.changes = fields_registers (call->out);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (paths); i++)
    if (call == &dos_calls[paths[i].id])
      {
        path.run = paths[i].run;
        path.changes = paths[i].changes;
      }
  if (path.run)
    path.reads = (uint16_t) (DOSPLUG_AX | fields_registers (call->in) | fields_registers (call->out)
                             | (path.clears_carry ? DOSPLUG_FLAGS : 0));
  return path;
}

void
fast_fill_tables (Dos *dos)
{
  for (int ah = 0; ah < 256; ah++)
    dos->reads[ah] = DOSPLUG_ALL_REGISTERS;
  for (CallId id = 0; id < CALL_COUNT; id++)
    {
      dos->fast_paths[id] = fast_path_of (&dos_calls[id]);
      if (dos->fast_paths[id].run)
        dos->reads[dos_calls[id].ah] = dos->fast_paths[id].reads;
    }
}

INLINE void
note_done (Dos *dos, const FastPath *path, Registers *r)
{
  r->changed = path->changes;
  if (path->forgets_locus)
    dos->locus = LOCUS_UNKNOWN;
  if (G_UNLIKELY (dos->borrowed))
    file_table_return_all (dos);
}

INLINE bool
try_short_cut (Dos *dos, Registers *r)
{
  const FastPath *path = &dos->fast[r->ah];

  if (!path->run || r->missing & path->reads || !vector_is (dos, 0x21, dos->kernel.entry)
      || path->run (dos, r))
    return false;
  note_done (dos, path, r);
  if (r->flags & path->clears_carry)
    {
      set_flag (r, FLAG_CARRY, false);
      r->changed |= DOSPLUG_FLAGS;
    }
  return true;
}

INLINE bool
try_trap (Dos *dos, Registers *r)
{
  const FastPath *path = &dos->fast[r->ah];
  const Far flags = far_at (r->ss, r->sp + offsetof (InterruptFrame, flags));
  const uint8_t *low_flags = guest_readable (&dos->guest, linear (flags), 1);

  if (!path->run || r->missing || !far_equal (far_at (r->cs, r->ip), dos->kernel.trap) || !low_flags
      || path->run (dos, r))
    return false;
  note_done (dos, path, r);
  if (*low_flags & path->clears_carry)
    guest_set_byte (&dos->guest, flags, (uint8_t) (*low_flags & ~FLAG_CARRY));
  return true;
}

_Static_assert(FLAG_CARRY == true, "clears_carry serves as a mask");

DosplugResult
dos_service (Dos *dos, uint8_t vector, Registers *r)
{
  if (vector == 0x21 ? try_short_cut (dos, r) : vector == DOSPLUG_TRAP && try_trap (dos, r))
    return DOSPLUG_DONE;
  return service_in_full (dos, vector, r);
}
