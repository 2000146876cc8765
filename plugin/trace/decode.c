/* Turns a call's registers and memory into trace values. It does not trust the guest: every length
 * has a bound. */
#include "plugin/trace/decode.h"

#include "core/guest/layouts.h"
#include "plugin/trace/layouts.h"

enum
{
  TEXT_LIMIT = 512,  /* more than any DOS reads of a path */
  SMALL_RECORD = 64, /* only smaller records use the last byte of the random record number */
  RECORD_WHOLE = 0,
  RECORD_PARTIAL = 3
};

typedef struct
{
  const Guest *guest;
  const TracedCall *request;
  const Registers *results; /* NULL among the arguments */
  Values *values;
} Decoder;

static void
add_memory (const Decoder *d, const char *name, Far at, uint32_t count)
{
  guest_load (d->guest, at, values_add_room (d->values, name, count), count);
}

static uint16_t
record_size (const Decoder *d)
{
  const Far fcb
      = far_at (d->request->r.ds, d->request->r.dx + fcb_prefix_size (d->guest, d->request));
  const uint16_t size = guest_word (d->guest, FIELD_AT (fcb, Fcb, record_size));

  return size ? size : FCB_RECORD_SIZE;
}

static void
add_members (const Decoder *d, const Field *field, Far base)
{
  for (const StructMember *member = NULL; (member = member_next (field, member));)
    {
      const Far at = far_add (base, member->offset);
      uint32_t number = 0;

      if (member->form == FORM_NUMBER)
        {
          const bool is_short = member->part == PART_RANDOM && record_size (d) >= SMALL_RECORD;

          guest_load (d->guest, at, &number, member->size - is_short);
          values_add_number (d->values, member->name, number);
        }
      else if (member->form != FORM_APART)
        add_memory (d, member->name, at,
                    member->form == FORM_ASCIZ ? guest_span (d->guest, at, '\0', member->size)
                                               : member->size);
    }
}

static void
add_fcb (const Decoder *d, const Field *field, Far at)
{
  const size_t prefix = fcb_prefix_size (d->guest, d->request);

  if (prefix && field->kind == FIELD_FCB && !d->results)
    values_add_number (d->values, "fcb.attributes",
                       guest_byte (d->guest, FIELD_AT (at, FcbPrefix, attributes)));
  add_members (d, field, far_add (at, prefix));
}

/* With the zero after each string, and without the one after them all. */
static uint32_t
environment_length (const Guest *guest, Far at)
{
  uint32_t length = 0;

  while (length < ENVIRONMENT_LIMIT && guest_byte (guest, far_add (at, length)))
    length += guest_span (guest, far_add (at, length), '\0', ENVIRONMENT_LIMIT - length) + 1;
  return length;
}

static void
add_exec_block (const Decoder *d, Far at)
{
  ExecBlock block;
  char fcbs[2][1 + FS_NAME_SIZE];

  guest_load (d->guest, at, &block, sizeof block);
  add_memory (d, "tail", far_add (block.tail, 1),
              MIN (guest_byte (d->guest, block.tail), TAIL_MAX + 1U));
  for (size_t i = 0; i < G_N_ELEMENTS (fcbs); i++)
    guest_load (d->guest, block.fcbs[i], fcbs[i], sizeof fcbs[i]);
  values_add_bytes (d->values, "fcbs", fcbs, sizeof fcbs);
  if (block.environment)
    add_memory (d, "environment", far_at (block.environment, 0),
                environment_length (d->guest, far_at (block.environment, 0)));
}

static uint32_t
command_text_length (const Guest *guest, Far at)
{
  uint32_t length = 0;

  for (; length < TEXT_LIMIT; length++)
    {
      const uint8_t character = guest_byte (guest, far_add (at, length));

      if (character < ' ' && character != '\t')
        break;
    }
  return length;
}

static uint32_t
record_count (const Decoder *d, const Field *field, uint16_t count)
{
  if (field->c != REG_none)
    return count;
  return !d->results || d->results->al == RECORD_WHOLE || d->results->al == RECORD_PARTIAL;
}

static uint32_t
length_of (const Decoder *d, const Field *field, Far at)
{
  const uint16_t count = register_value (d->results ? d->results : &d->request->r, field->c);

  switch (field->kind)
    {
    case FIELD_DOLLAR_TEXT:
      return guest_span (d->guest, at, '$', SEGMENT_SIZE);
    case FIELD_COMMAND_TEXT:
      return command_text_length (d->guest, at);
    case FIELD_BUFFER:
      return count;
    case FIELD_SECTORS:
      return register_value (&d->request->r, field->c) * (uint32_t) FS_SECTOR_SIZE;
    case FIELD_RECORDS:
      return record_count (d, field, count) * record_size (d);
    case FIELD_BLOCK:
    case FIELD_INCIDENTAL:
      return field->c == REG_none ? field->size : MIN (field->size, count);
    default:
      return guest_span (d->guest, at, '\0', TEXT_LIMIT);
    }
}

static void
add_memory_field (const Decoder *d, const Field *field)
{
  const Far at = address_of (d->request, field);

  if (field->kind == FIELD_FCB || field->kind == FIELD_FCB_ENTRY)
    add_fcb (d, field, at);
  else if (field->kind == FIELD_EXEC_BLOCK)
    add_exec_block (d, at);
  else if (field->kind == FIELD_LINE && d->results)
    add_memory (d, field->name, far_add (at, 2),
                guest_byte (d->guest, at) ? guest_byte (d->guest, far_add (at, 1)) : 0);
  else if (field->kind == FIELD_LINE)
    values_add_number (d->values, "capacity", guest_byte (d->guest, at));
  else if (member_next (field, NULL))
    add_members (d, field, at);
  else if (!is_transfer (field))
    add_memory (d, field->name, at, length_of (d, field, at));
  else
    {
      const uint32_t length = length_of (d, field, at),
                     count = MIN (length, (uint32_t) SEGMENT_SIZE);

      guest_read (d->guest, linear (at), values_add_room (d->values, field->name, count), count);
    }
}

static void
add_register_field (const Decoder *d, const Field *field)
{
  const Registers *r = d->results ? d->results : &d->request->r;
  const bool zero = r->flags & FLAG_ZERO;
  uint32_t number = register_value (r, field->a);

  if (field->kind == FIELD_ZERO_FLAG)
    number = zero;
  else if (field->kind == FIELD_ADVANCE)
    number = (uint16_t) (number - register_value (&d->request->r, field->a));
  else if (field->b != REG_none)
    number = join_words ((uint16_t) number, register_value (r, field->b));
  if (field->kind != FIELD_KEY || !zero)
    values_add_number (d->values, field->name, number);
}

static void
decode (const Decoder *d, const Field *fields, bool failed)
{
  bool wanted = !failed;

  for (const Field *field = fields; field->kind != FIELD_END; field++)
    if (is_condition (field))
      wanted = condition_holds (field, d->request, failed);
    else if (wanted && field->kind < FIELD_PATH)
      add_register_field (d, field);
    else if (wanted)
      add_memory_field (d, field);
}

void
decode_arguments (const Guest *guest, const TracedCall *request, Values *values)
{
  if (request->call)
    decode (&(Decoder){ guest, request, NULL, values }, request->call->in, false);
  else
    values_add_number (values, "function", request->r.ah);
}

static int32_t
error_of (const Call *call, const Registers *results)
{
  const Field *first = call->out;
  const CallStyle style = style_of (call);

  if (first->kind == FIELD_FAILS_IF && register_value (results, first->a) == first->detail)
    return first->detail;
  if (style == STYLE_CARRY && results->flags & FLAG_CARRY)
    return results->ax;
  if (style == STYLE_STATUS && results->al)
    return results->al;
  return DOSPLUG_TRACE_NO_ERROR;
}

bool
call_failed (const Call *call, const Registers *results)
{
  return error_of (call, results) != DOSPLUG_TRACE_NO_ERROR;
}

int32_t
decode_results (const Guest *guest, const TracedCall *request, const Registers *results,
                Values *values)
{
  if (!request->call)
    {
      values_add_number (values, "al", results->al);
      return DOSPLUG_TRACE_NO_ERROR;
    }

  const int32_t error = error_of (request->call, results);

  decode (&(Decoder){ guest, request, results, values }, request->call->out,
          error != DOSPLUG_TRACE_NO_ERROR);
  return error;
}

uint16_t
clobbered_registers (const TracedCall *request, const Registers *results)
{
  const unsigned watched = (DOSPLUG_SS << 1) - DOSPLUG_BX;
  unsigned changed = 0;

  if (!request->call || request->call->vector != 0x21)
    return 0;
  for (unsigned i = 0; i < REGISTER_COUNT; i++)
    changed |= (unsigned) (request->r.words[i] != results->words[i]) << i;
  return (uint16_t) (changed & watched & ~(unsigned) fields_registers (request->call->out));
}
