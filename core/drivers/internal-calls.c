/* Answers INT 2Fh 12xxh, DOS's internal calls for redirectors and its own utilities. Many take an
 * argument in the word on top of the caller's stack. */
#include <string.h>

#include "core/calls/errors.h"
#include "core/drivers/int24.h"
#include "core/drivers/work-area.h"
#include "core/files/handles.h"
#include "core/files/names.h"
#include "core/guest/builder.h"
#include "core/guest/stack.h"
#include "core/process/terminate.h"
#include "core/tables/cds.h"
#include "core/tables/lists.h"

enum
{
  BUSY_ENTRY = 0xFFFF,
  UNCHANGED = 0xFF
};

static uint16_t
stacked (const Dos *dos, const Registers *r)
{
  return guest_word (&dos->guest, stack_top (r));
}

/* ---- Text and numbers ---- */

static char
normalized (const Dos *dos, char character)
{
  return is_separator (character) ? '\\' : name_upper (dos, character);
}

static void
load_normalized (const Dos *dos, Far from, char text[PATH_SIZE])
{
  guest_string (&dos->guest, from, text, PATH_SIZE);
  for (; *text; text++)
    *text = normalized (dos, *text);
}

DosError
dos_normalize_separator (Dos *dos, Registers *r)
{
  const char character = (char) stacked (dos, r);

  r->al = is_separator (character) ? '\\' : (uint8_t) character;
  set_flag (r, FLAG_ZERO, is_separator (character));
  return DOS_OK;
}

DosError
dos_upper_stacked (Dos *dos, Registers *r)
{
  r->al = (uint8_t) name_upper (dos, (char) stacked (dos, r));
  return DOS_OK;
}

DosError
dos_normalize_name (Dos *dos, Registers *r)
{
  char text[PATH_SIZE];

  load_normalized (dos, ds_si (r), text);
  guest_set_string (&dos->guest, es_di (r), text);
  r->si = (uint16_t) (r->si + strlen (text) + 1);
  r->di = (uint16_t) (r->di + strlen (text) + 1);
  return DOS_OK;
}

DosError
dos_compare_names (Dos *dos, Registers *r)
{
  char first[PATH_SIZE], second[PATH_SIZE];

  load_normalized (dos, ds_si (r), first);
  load_normalized (dos, es_di (r), second);
  set_flag (r, FLAG_ZERO, strcmp (first, second) == 0);
  return DOS_OK;
}

/* Both lengths count the closing zero. */
DosError
dos_measure_es_di (Dos *dos, Registers *r)
{
  r->cx = (uint16_t) (guest_span (&dos->guest, es_di (r), '\0', SEGMENT_SIZE) + 1);
  return DOS_OK;
}

DosError
dos_measure_ds_si (Dos *dos, Registers *r)
{
  r->cx = (uint16_t) (guest_span (&dos->guest, ds_si (r), '\0', SEGMENT_SIZE) + 1);
  return DOS_OK;
}

DosError
dos_compare_pointers (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  set_flag (r, FLAG_ZERO, far_equal (ds_si (r), es_di (r)));
  set_flag (r, FLAG_CARRY, !far_equal (ds_si (r), es_di (r)));
  return DOS_OK;
}

DosError
dos_take_drive (Dos *dos, Registers *r)
{
  const uint8_t letter = guest_byte (&dos->guest, ds_si (r));

  r->al = 0;
  if (!letter || guest_byte (&dos->guest, far_add (ds_si (r), 1)) != ':')
    return DOS_OK;
  r->si += 2;
  r->al = (uint8_t) ((letter | 0x20) - 'a' + 1);
  r->al = r->al ? r->al : 0xFF;
  return DOS_OK;
}

DosError
dos_get_february (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->al = r->cl % 4 ? 28 : 29;
  return DOS_OK;
}

DosError
dos_add_bytes (Dos *dos, Registers *r)
{
  for (; r->cx; r->cx--, r->si++)
    r->dx = (uint16_t) (r->dx + guest_byte (&dos->guest, ds_si (r)));
  return DOS_OK;
}

DosError
dos_subtract_bytes (Dos *dos, Registers *r)
{
  for (int i = 0; i < SEGMENT_SIZE; i++, r->cx++)
    {
      r->ax = guest_byte (&dos->guest, ds_si (r));
      r->si++;
      if (r->dx < r->ax)
        break;
      r->dx = (uint16_t) (r->dx - r->ax);
    }
  return DOS_OK;
}

/* ---- DOS's state ---- */

DosError
dos_find_vector (Dos *dos, Registers *r)
{
  r->es = 0;
  r->bx = vector_address ((uint8_t) stacked (dos, r)).offset;
  return DOS_OK;
}

DosError
dos_get_stamp (Dos *dos, Registers *r)
{
  const FsStamp stamp = clock_stamp (dos);

  r->ax = high_word (stamp);
  r->dx = low_word (stamp);
  return DOS_OK;
}

DosError
dos_get_caller_frame (Dos *dos, Registers *r)
{
  const Far frame = guest_far (&dos->guest, WORK_FIELD (dos, caller_frame));

  r->ds = frame.segment;
  r->si = frame.offset;
  return DOS_OK;
}

DosError
dos_get_error_code (Dos *dos, Registers *r)
{
  r->ax = guest_word (&dos->guest, SDA_FIELD (dos, error.code));
  return DOS_OK;
}

/* SS:SI is a table of code, class, action and locus, whose last row fits any code. */
DosError
dos_describe_error (Dos *dos, Registers *r)
{
  ExtendedError error;
  uint8_t row[4] = { 0 };

  guest_load (&dos->guest, SDA_FIELD (dos, error), &error, sizeof error);
  for (int i = 0; i < CHAIN_LIMIT && (!i || (row[0] != UNCHANGED && row[0] != error.code)); i++)
    {
      guest_load (&dos->guest, far_at (r->ss, r->si), row, sizeof row);
      r->si += sizeof row;
    }
  error.kind = row[1] == UNCHANGED ? error.kind : row[1];
  error.action = row[2] == UNCHANGED ? error.action : row[2];
  error.locus = dos->locus = row[3] == UNCHANGED ? error.locus : row[3];
  guest_store (&dos->guest, SDA_FIELD (dos, error), &error, sizeof error);
  return DOS_OK;
}

/* There are no disk buffers, so none is ever found. */
DosError
dos_find_buffer (Dos *dos G_GNUC_UNUSED, Registers *r)
{
  r->di = 0xFFFF;
  set_flag (r, FLAG_ZERO, true);
  return DOS_OK;
}

/* ---- Letters ---- */

static DosError
give_cds (Dos *dos, Registers *r, uint8_t letter)
{
  Far at;

  tables_expose (dos);

  const bool exists = cds_find (dos, letter, &at);

  set_flag (r, FLAG_CARRY, !exists);
  if (!exists)
    return DOS_OK;
  guest_set_far (&dos->guest, WORK_FIELD (dos, cds), at);
  r->ds = at.segment;
  r->si = at.offset;
  return DOS_OK;
}

DosError
dos_get_cds (Dos *dos, Registers *r)
{
  return give_cds (dos, r, (uint8_t) stacked (dos, r));
}

DosError
dos_select_cds (Dos *dos, Registers *r)
{
  uint8_t letter = 0;

  if (letter_numbered (dos, (uint8_t) stacked (dos, r), &letter))
    letter = DRIVE_COUNT;
  r->al = letter;
  return give_cds (dos, r, letter);
}

DosError
dos_build_cds (Dos *dos, Registers *r)
{
  const Far at = WORK_FIELD (dos, spare_cds);

  tables_expose (dos);
  cds_store_root (dos, (uint8_t) (stacked (dos, r) - 'A'), at);
  guest_set_far (&dos->guest, WORK_FIELD (dos, cds), at);
  r->es = at.segment;
  r->di = at.offset;
  return DOS_OK;
}

/* ---- Files and devices ---- */

static OpenFile *
current_file (Dos *dos, Registers *r)
{
  const Far wanted = guest_far (&dos->guest, WORK_FIELD (dos, file));
  Far at;

  r->es = wanted.segment;
  r->di = wanted.offset;
  tables_expose (dos);
  for (uint8_t index = 0; tables_are_in_guest (dos) && index < HANDLE_CLOSED; index++)
    if (sft_find (dos, dos->tables.active_layout, index, &at) && linear (at) == linear (wanted))
      return file_table_get (dos, index);
  return NULL;
}

DosError
dos_close_current_file (Dos *dos, Registers *r)
{
  OpenFile *file = current_file (dos, r);

  return file ? file_unref (dos, file) : DOS_ERROR_INVALID_HANDLE;
}

DosError
dos_open_current_file (Dos *dos, Registers *r)
{
  OpenFile *file = current_file (dos, r);

  if (file)
    file_tell_driver (dos, file, DEFERRED_OPEN_DEVICE);
  if (file && file->mode & MODE_FCB)
    file->owner = current_psp (dos);
  set_flag (r, FLAG_CARRY, false);
  return DOS_OK;
}

/* The last reference leaves the entry busy, for its caller to free. */
DosError
dos_release_entry (Dos *dos, Registers *r)
{
  r->ax = guest_word (&dos->guest, es_di (r));
  guest_set_word (&dos->guest, es_di (r), r->ax > 1 ? (uint16_t) (r->ax - 1) : BUSY_ENTRY);
  return DOS_OK;
}

DosError
dos_find_device (Dos *dos, Registers *r)
{
  char name[DEVICE_NAME_SIZE];

  guest_load (&dos->guest, WORK_FIELD (dos, fcb_names[0]), name, sizeof name);

  const bool is_label = guest_byte (&dos->guest, WORK_FIELD (dos, attributes)) & FS_VOLUME;
  const Device *device = is_label ? NULL : device_named (dos, name);

  set_flag (r, FLAG_CARRY, !device);
  if (device)
    r->bh = (uint8_t) ((device->attributes & 0x1F) | 0x20);
  return DOS_OK;
}

DosError
dos_get_device_chain (Dos *dos, Registers *r)
{
  tables_expose (dos);

  const Far second = guest_far (&dos->guest, device_chain (dos));

  r->bx = second.segment;
  r->ax = second.offset;
  return DOS_OK;
}

DosError
dos_write_stacked (Dos *dos, Registers *r)
{
  console_put (dos, handle_lookup (dos, HANDLE_OUTPUT), (uint8_t) stacked (dos, r));
  return DOS_OK;
}

/* ---- INT 21h calls, made through INT 2Fh ---- */

static DosError
call_instead (Dos *dos, Registers *r, CallId id, uint8_t al)
{
  r->ah = dos_calls[id].ah;
  r->al = al;
  return suspend_for (dos, SUSPEND_OTHER_CALL);
}

DosError
dos_true_name_within (Dos *dos, Registers *r)
{
  return call_instead (dos, r, CALL_get_true_name, 0);
}

DosError
dos_open_within (Dos *dos, Registers *r)
{
  return call_instead (dos, r, CALL_open_file, r->cl);
}

DosError
dos_close_within (Dos *dos, Registers *r)
{
  return call_instead (dos, r, CALL_close_file, 0);
}

DosError
dos_seek_within (Dos *dos, Registers *r)
{
  return call_instead (dos, r, CALL_seek_file, (uint8_t) r->bp);
}

DosError
dos_read_within (Dos *dos, Registers *r)
{
  return call_instead (dos, r, CALL_read_file, 0);
}

DosError
dos_control_within (Dos *dos, Registers *r)
{
  return call_instead (dos, r, CALL_get_device_info, (uint8_t) r->bp);
}

/* ---- Critical errors ---- */

static DosError
raise_int24 (Dos *dos, Registers *r, const Fault *fault, DosError error)
{
  const Int24Answer answer = call_int24 (dos, fault, error);

  if (answer == ANSWER_ABORT)
    return terminate_current (dos, r, DOSPLUG_END_CRITICAL_ERROR, 0);
  r->al = (uint8_t) answer;
  set_flag (r, FLAG_CARRY, answer != ANSWER_RETRY);
  return DOS_OK;
}

static Fault
fault_on_current_drive (const Dos *dos)
{
  return (Fault){ .drive = guest_byte (&dos->guest, WORK_FIELD (dos, drive)),
                  .device = KERNEL_FIELD (dos, block_device) };
}

DosError
dos_raise_critical_error (Dos *dos, Registers *r)
{
  const uint16_t ax = stacked (dos, r);
  const Fault fault
      = { .flags = (uint8_t) (ax >> 8), .drive = (uint8_t) ax, .device = far_at (r->bp, r->si) };

  return raise_int24 (dos, r, &fault, DOS_ERROR_WRITE_PROTECT + (r->di & 0xFF));
}

DosError
dos_raise_extended_error (Dos *dos, Registers *r)
{
  const Fault fault = fault_on_current_drive (dos);
  const DosError error = MAX ((uint8_t) stacked (dos, r), DOS_ERROR_WRITE_PROTECT);

  error_set_extended (dos, error);
  return raise_int24 (dos, r, &fault, error);
}

/* INT 24h is raised only for an FCB, or a file that was opened in compatibility mode. */
DosError
dos_raise_sharing_violation (Dos *dos, Registers *r)
{
  const uint16_t mode = guest_word (&dos->guest, FIELD_AT (es_di (r), SftEntry, mode));
  DosError error = DOS_OK;

  set_flag (r, FLAG_CARRY, true);
  if (mode & MODE_FCB || !(mode & (MODE_SHARING | MODE_PRIVATE)))
    error = dos_raise_extended_error (dos, r);
  if (!error && r->flags & FLAG_CARRY)
    r->ax = DOS_ERROR_SHARING_VIOLATION;
  return error;
}
