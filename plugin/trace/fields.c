/* Decoding and staging. Neither trusts the guest or the trace: every length has a bound. */
#include "plugin/trace/fields.h"

#include <string.h>

#include "core/guest/layouts.h"
#include "plugin/trace/layouts.h"

enum
{
  TEXT_LIMIT = 512, /* more than any DOS reads of a path */
  ENVIRONMENT_LIMIT = 0x8000,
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

static bool
is_condition (const Field *field)
{
  return field->kind >= FIELD_IF;
}

/* Whether the fields after a condition hold. */
static bool
holds (const Field *condition, const TracedCall *request, bool failed)
{
  if (condition->kind == FIELD_IF || condition->kind == FIELD_IF_NOT)
    return !failed
           && (register_value (&request->r, condition->a) == condition->detail)
                  == (condition->kind == FIELD_IF);
  return failed == (condition->kind == FIELD_ON_ERROR);
}

static Far
address_of (const TracedCall *request, const Field *field)
{
  if (field->a == REG_none)
    return request->dta;

  const Far at
      = far_at (register_value (&request->r, field->a), register_value (&request->r, field->b));

  return far_add (at, field->detail);
}

static size_t
fcb_prefix_size (const Guest *guest, const TracedCall *request)
{
  return guest_byte (guest, far_at (request->r.ds, request->r.dx)) == FCB_EXTENDED
             ? sizeof (FcbPrefix)
             : 0;
}

/* Transfers go by linear address; everything else wraps in its segment. */
static bool
is_transfer (const Field *field)
{
  return field->kind == FIELD_BUFFER || field->kind == FIELD_SECTORS
         || field->kind == FIELD_RECORDS;
}

/* ---- Decoding ---- */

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
      wanted = holds (field, d->request, failed);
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

static CallStyle
style_of (const Call *call)
{
  return call->out->kind == FIELD_FAILS_AS ? call->out->detail : call->style;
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

/* ---- Staging ---- */

static void
stage_members (const Guest *guest, const Field *field, Far base, DosplugTraceList values)
{
  const DosplugTraceValue *attributes = dosplug_trace_value (values, "fcb.attributes");

  if (field->kind == FIELD_FCB && attributes)
    {
      const FcbPrefix prefix = { .mark = FCB_EXTENDED, .attributes = (uint8_t) attributes->number };

      guest_store (guest, base, &prefix, sizeof prefix);
      base = far_add (base, sizeof prefix);
    }
  for (const StructMember *member = NULL; (member = member_next (field, member));)
    {
      const DosplugTraceValue *value = dosplug_trace_value (values, member->name);
      const Far at = far_add (base, member->offset);

      if (value && value->bytes)
        guest_store (guest, at, value->bytes, MIN (value->count, member->size));
      else if (value && member->form == FORM_NUMBER)
        guest_store (guest, at, &value->number, member->size);
      if (value && member->form == FORM_ASCIZ && value->count < member->size)
        guest_set_byte (guest, far_add (at, value->count), '\0');
    }
}

static void
stage_bytes (const Guest *guest, const Field *field, Far at, const DosplugTraceValue *value)
{
  const uint32_t count = MIN (value->count, (uint32_t) SEGMENT_SIZE);

  if (is_transfer (field))
    {
      guest_write (guest, linear (at), value->bytes, count);
      return;
    }
  guest_store (guest, at, value->bytes, count);
  if (field->kind < FIELD_BUFFER && count < SEGMENT_SIZE)
    guest_set_byte (guest, far_add (at, count), field->kind == FIELD_DOLLAR_TEXT ? '$' : '\0');
}

/* DOS only passes the FCBs on to the child's code, so empty ones will do. */
static void
stage_exec_block (const Guest *guest, Far at, DosplugTraceList values, uint16_t spare_segment)
{
  const DosplugTraceValue *environment = dosplug_trace_value (values, "environment");
  const DosplugTraceValue *tail = dosplug_trace_value (values, "tail");
  const uint8_t length = (uint8_t) (tail ? MIN (tail->count, TAIL_MAX + 1U) : 0);
  const Far blank = far_at (spare_segment, 0), strings = far_at (spare_segment + PSP_PARAGRAPHS, 0);
  const uint32_t count = environment ? MIN (environment->count, ENVIRONMENT_LIMIT + 1U) : 0;
  const ExecBlock block = { .environment = environment ? strings.segment : 0,
                            .tail = FIELD_AT (blank, Psp, tail_length),
                            .fcbs = { blank, blank } };

  guest_fill (guest, blank, 0, sizeof (Psp) + count + 2);
  guest_set_byte (guest, block.tail, length);
  if (length)
    guest_store (guest, far_add (block.tail, 1), tail->bytes, length);
  if (count)
    guest_store (guest, strings, environment->bytes, count);
  guest_store (guest, at, &block, sizeof block);
}

static void
stage_number (Registers *r, const Field *field, uint32_t number)
{
  register_set (r, field->a, field->b == REG_none ? low_word (number) : high_word (number));
  register_set (r, field->b, low_word (number));
}

void
stage_arguments (const Guest *guest, TracedCall *request, DosplugTraceList values,
                 uint16_t spare_segment)
{
  bool wanted = true;

  for (const Field *field = request->call->in; field->kind != FIELD_END; field++)
    {
      const DosplugTraceValue *value = dosplug_trace_value (values, field->name);
      const Far at = address_of (request, field);

      if (is_condition (field))
        wanted = holds (field, request, false);
      else if (!wanted)
        continue;
      else if (field->kind == FIELD_EXEC_BLOCK)
        stage_exec_block (guest, at, values, spare_segment);
      else if (member_next (field, NULL))
        stage_members (guest, field, at, values);
      else if (value && field->kind < FIELD_PATH)
        stage_number (&request->r, field, (uint32_t) value->number);
      else if (value && value->bytes)
        stage_bytes (guest, field, at, value);
    }
}

static void
stage_error (const Call *call, int32_t error, Registers *r)
{
  const Field *first = call->out;
  const bool failed = error != DOSPLUG_TRACE_NO_ERROR;

  if (first->kind == FIELD_FAILS_IF && (failed || register_value (r, first->a) == first->detail))
    register_set (r, first->a, failed ? first->detail : 0);
  else if (style_of (call) == STYLE_STATUS)
    r->al = failed ? (uint8_t) error : 0;
  else if (style_of (call) == STYLE_CARRY)
    {
      set_flag (r, FLAG_CARRY, failed);
      r->ax = failed ? (uint16_t) error : r->ax;
    }
}

static void
stage_line (const Guest *guest, Far at, const DosplugTraceValue *value)
{
  const uint8_t capacity = guest_byte (guest, at);

  if (value->count >= capacity)
    return;
  guest_set_byte (guest, far_add (at, 1), (uint8_t) value->count);
  guest_store (guest, far_add (at, 2), value->bytes, value->count);
  guest_set_byte (guest, far_add (at, 2 + value->count), '\r');
}

static void
stage_result (const Guest *guest, const TracedCall *request, const Field *field,
              DosplugTraceList values, Registers *r)
{
  const DosplugTraceValue *value = dosplug_trace_value (values, field->name);
  const bool has_prefix = field->kind == FIELD_FCB || field->kind == FIELD_FCB_ENTRY;
  const Far at = address_of (request, field);

  if (field->kind != FIELD_LINE && member_next (field, NULL))
    stage_members (guest, field, far_add (at, has_prefix ? fcb_prefix_size (guest, request) : 0),
                   values);
  else if (!value || (field->kind < FIELD_PATH) == (value->bytes != NULL))
    return;
  else if (field->kind == FIELD_ZERO_FLAG)
    set_flag (r, FLAG_ZERO, value->number);
  else if (field->kind == FIELD_ADVANCE)
    stage_number (r, field, register_value (&request->r, field->a) + (uint32_t) value->number);
  else if (field->kind < FIELD_PATH)
    stage_number (r, field, (uint32_t) value->number);
  else if (field->kind == FIELD_LINE)
    stage_line (guest, at, value);
  else
    stage_bytes (guest, field, at, value);
}

void
stage_results (const Guest *guest, const TracedCall *request, int32_t error,
               DosplugTraceList values, Registers *results)
{
  const bool failed = error != DOSPLUG_TRACE_NO_ERROR;
  bool wanted = !failed;

  stage_error (request->call, error, results);
  for (const Field *field = request->call->out; field->kind != FIELD_END; field++)
    if (is_condition (field))
      wanted = holds (field, request, failed);
    else if (wanted)
      stage_result (guest, request, field, values, results);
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
