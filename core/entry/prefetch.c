/* Lists the guest memory that a call will read, for hosts that must fetch it beforehand. */
#include "core/dos.h"
#include "core/entry/instance.h"
#include "core/entry/service.h"
#include "core/files/paths.h"

static uint32_t
records_size (const Dos *dos, const Registers *r, const Field *field)
{
  FcbRef ref;

  fcb_load (dos, ds_dx (r), &ref);
  return MIN ((uint32_t) fcb_record_size (&ref.fcb)
                  * (field->c ? register_value (r, field->c) : 1U),
              (uint32_t) SEGMENT_SIZE);
}

/* The range is empty if the field is not in memory. */
static DosplugRange
range_of (const Dos *dos, const Registers *r, const Field *field)
{
  const Far at = far_at (register_value (r, field->a), register_value (r, field->b));

  switch (field->kind)
    {
    case FIELD_PATH:
    case FIELD_TEXT:
    case FIELD_COMMAND_TEXT:
      return (DosplugRange){ linear (at), PATH_SIZE };
    case FIELD_DOLLAR_TEXT:
      return (DosplugRange){ linear (at), (uint32_t) SEGMENT_SIZE - at.offset };
    case FIELD_BUFFER:
      return (DosplugRange){ linear (at), register_value (r, field->c) };
    case FIELD_SECTORS:
      return (DosplugRange){ linear (at),
                             MIN ((uint32_t) register_value (r, field->c) * FS_SECTOR_SIZE,
                                  (uint32_t) SEGMENT_SIZE) };
    case FIELD_BLOCK:
    case FIELD_INCIDENTAL:
      return (DosplugRange){ linear (far_add (at, field->detail)), field->size };
    case FIELD_OVERLAY_BLOCK:
      return (DosplugRange){ linear (at), sizeof (OverlayBlock) };
    case FIELD_LINE:
      return (DosplugRange){ linear (at), 2 + UINT8_MAX };
    case FIELD_FCB:
      return (DosplugRange){ linear (at), sizeof (FcbPrefix) + sizeof (Fcb) };
    case FIELD_EXEC_BLOCK:
      return (DosplugRange){ linear (at), sizeof (ExecBlock) };
    case FIELD_FIND_DATA:
      return (DosplugRange){ linear (current_dta (dos)), sizeof (FindData) };
    case FIELD_RECORDS:
      return (DosplugRange){ linear (current_dta (dos)), records_size (dos, r, field) };
    default:
      return (DosplugRange){ 0, 0 };
    }
}

uint32_t
dos_inputs (Dos *dos, uint8_t vector, const Registers *r, DosplugRange *ranges, uint32_t capacity)
{
  Registers caller = *r;
  const int called = dos->kernel.shell ? service_caller (dos, vector, &caller) : -1;
  const Call *call
      = called < 0 ? NULL : personality_call (dos->personality, (uint8_t) called, &caller);
  uint32_t count = 0;

  if (!call)
    return 0;
  for (const Field *field = call->in; field->kind != FIELD_END && count < capacity; field++)
    {
      ranges[count] = range_of (dos, &caller, field);
      count += ranges[count].count != 0;
    }
  return count;
}
