/* Makes a call return another DOS's answer, but for the parts that point into that DOS's own
 * state. */
#include "plugin/trace/forcing.h"

#include "plugin/trace/decode.h"
#include "plugin/trace/stage.h"

enum
{
  EMPTY_CALL = 0x18 /* no DOS does more for it than clear AL */
};

struct Forcing
{
  bool instead;
  bool lacking;       /* the DOS that answered does not have the call */
  uint16_t clobbered; /* by that DOS */
  int32_t error;
  Values out, addresses; /* the second has what points into that DOS's own state */
  GStringChunk *names;
};

static int64_t
context_number (const DosplugTraceRecord *record, const char *name)
{
  const DosplugTraceValue *value = dosplug_trace_value (record->context, name);

  return value ? value->number : 0;
}

static bool
is_address (const DosplugTraceValue *value)
{
  return value->kind == DOSPLUG_TRACE_SEGMENT || value->kind == DOSPLUG_TRACE_POINTER
         || value->kind == DOSPLUG_TRACE_PRIVATE || value->kind == DOSPLUG_TRACE_NEW_NAME;
}

Forcing *
forcing_new (const DosplugTraceRecord *answer, bool instead, Registers *r)
{
  Forcing *forcing = g_new (Forcing, 1);

  *forcing = (Forcing){ .instead = instead,
                        .lacking = context_number (answer, "lacking") != 0,
                        .clobbered = (uint16_t) context_number (answer, "clobbered"),
                        .error = answer->error,
                        .names = g_string_chunk_new (1) };
  values_init (&forcing->out);
  values_init (&forcing->addresses);
  for (uint32_t i = 0; i < answer->out.count; i++)
    {
      const DosplugTraceValue *value = &answer->out.values[i];
      Values *list = is_address (value) ? &forcing->addresses : &forcing->out;
      const char *name = g_string_chunk_insert (forcing->names, value->name);

      if (value->bytes)
        values_add_bytes (list, name, value->bytes, value->count);
      else
        values_add_number (list, name, value->number);
    }
  if (instead)
    r->ah = EMPTY_CALL;
  return forcing;
}

void
forcing_free (Forcing *forcing)
{
  values_clear (&forcing->out);
  values_clear (&forcing->addresses);
  g_string_chunk_free (forcing->names);
  g_free (forcing);
}

static void
restore_registers (const TracedCall *request, unsigned mask, Registers *r)
{
  for (unsigned i = 0; i < REGISTER_COUNT; i++)
    if (mask >> i & 1)
      r->words[i] = request->r.words[i];
}

/* Addresses of this DOS's own are better than the other's, if it has given any. */
void
forcing_apply (Forcing *forcing, const Guest *guest, const TracedCall *request, bool lacking,
               Registers *r)
{
  const bool has_own = !lacking && !forcing->instead && !call_failed (request->call, r);

  if (forcing->instead)
    r->ax = (uint16_t) (request->r.ah << 8);
  restore_registers (request, clobbered_registers (request, r) & ~(unsigned) forcing->clobbered, r);
  if (!has_own && !forcing->lacking)
    stage_results (guest, request, forcing->error, values_list (&forcing->addresses), r);
  stage_results (guest, request, forcing->error,
                 forcing->lacking ? (DosplugTraceList){ NULL, 0 } : values_list (&forcing->out), r);
}
