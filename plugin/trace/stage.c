/* Writes trace values into a call's registers and memory, to replay the call or to force its
 * answer. It does not trust the trace: every length has a bound. */
#include "plugin/trace/stage.h"

#include "core/guest/layouts.h"
#include "plugin/trace/layouts.h"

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
        wanted = condition_holds (field, request, false);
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
      wanted = condition_holds (field, request, failed);
    else if (wanted)
      stage_result (guest, request, field, values, results);
}
