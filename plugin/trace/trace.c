/* Implements the tracing extension: it pairs each call with its return, and hands records to the
 * sink.
 *
 * A call is held back until it returns, so that most make one record. When something else happens
 * first, it goes out as unfinished, and its results follow as a record of their own. */
#include "plugin/trace/trace.h"

#include <string.h>

#include "plugin/instance.h"
#include "plugin/trace/context.h"
#include "plugin/trace/decode.h"
#include "plugin/trace/forcing.h"
#include "plugin/trace/format.h"
#include "plugin/trace/layouts.h"
#include "plugin/trace/stage.h"

enum
{
  OPEN_CALL_LIMIT = 64,
  REVISION = 1 /* of version 1 of the format, whose first release wrote none */
};

typedef struct
{
  TracedCall request;
  uint8_t vector;
  uint64_t number;
  uint16_t psp;
  ProcessName process;
  bool lacking;     /* the personality does not have it */
  Forcing *forcing; /* or NULL; it is freed when this OpenCall is next used */
} OpenCall;

typedef struct
{
  Dos *dos;
  DosplugTraceSink sink;
  Context context;
  uint64_t call_count;
  OpenCall open[OPEN_CALL_LIMIT];
  uint32_t depth;
  bool held_back; /* the innermost call, whose arguments are in `in` */
  Values in, out;
} Tracer;

/* ---- Records ---- */

static void
emit (Tracer *tracer, DosplugTraceRecord *record)
{
  record->size = sizeof *record;
  record->in = values_list (&tracer->in);
  record->out = values_list (&tracer->out);
  record->context = context_collect (&tracer->context);
  trace_describe (record);
  tracer->sink.record (tracer->sink.context, record);
  values_reset (&tracer->in);
  values_reset (&tracer->out);
  values_reset (&tracer->context.values);
  tracer->held_back = false;
}

static DosplugTraceRecord
record_of (const Tracer *tracer, const OpenCall *open, DosplugTraceType type)
{
  return (DosplugTraceRecord){ .type = type,
                               .number = open->number,
                               .depth = (uint32_t) (open - tracer->open),
                               .process = open->process.text,
                               .psp = open->psp,
                               .vector = open->vector,
                               .name = open->request.call ? open->request.call->name : "unknown",
                               .registers = open->request.r.abi,
                               .error = DOSPLUG_TRACE_NO_ERROR };
}

static void
emit_bracket (Tracer *tracer, DosplugTraceType type)
{
  emit (tracer, &(DosplugTraceRecord){
                    .type = type, .process = "", .name = "", .error = DOSPLUG_TRACE_NO_ERROR });
}

static void
emit_unfinished (Tracer *tracer)
{
  if (tracer->held_back)
    {
      DosplugTraceRecord record
          = record_of (tracer, &tracer->open[tracer->depth - 1], DOSPLUG_TRACE_UNFINISHED);

      emit (tracer, &record);
    }
}

/* ---- Calls ---- */

static bool
is_call (const OpenCall *open, CallId id)
{
  return open->request.call == &dos_calls[id];
}

/* The innermost call that was made on this stack, or NULL. INT 25h and 26h leave a word on it. */
static OpenCall *
call_at_stack (Tracer *tracer, const Registers *r, bool leaving)
{
  for (uint32_t i = tracer->depth; i-- > 0;)
    {
      OpenCall *open = &tracer->open[i];
      const bool keeps_flags
          = leaving && (is_call (open, CALL_read_sectors) || is_call (open, CALL_write_sectors));

      if (open->request.r.ss == r->ss
          && open->request.r.sp == (uint16_t) (r->sp + (keeps_flags ? sizeof r->flags : 0)))
        return open;
    }
  return NULL;
}

static void
ask_for_answer (Tracer *tracer, OpenCall *open, Registers *r)
{
  DosplugTraceRecord call = record_of (tracer, open, DOSPLUG_TRACE_UNFINISHED);
  const DosplugTraceRecord *answer;
  uint32_t instead = 0;

  call.size = sizeof call;
  call.in = values_list (&tracer->in);
  trace_describe (&call);
  answer = tracer->sink.force (tracer->sink.context, &call, &instead);
  if (answer)
    open->forcing = forcing_new (answer, instead && open->vector == 0x21, r);
}

static bool
is_lacking (const Tracer *tracer, const Call *call)
{
  return call && !tracer->sink.foreign
         && !tracer->dos->personality->profile.has_call[call - dos_calls];
}

/* Changes the registers only if `may_force`. */
static void
enter (Tracer *tracer, uint8_t vector, Registers *r, uint16_t psp, Far dta, bool may_force)
{
  const Call *call = call_find (vector, r->ax);
  const Guest *guest = &tracer->dos->guest;
  const OpenCall *abandoned = call_at_stack (tracer, r, false);

  emit_unfinished (tracer);
  if (abandoned && abandoned->psp == psp)
    tracer->depth = (uint32_t) (abandoned - tracer->open);
  tracer->depth = MIN (tracer->depth + 1, (uint32_t) OPEN_CALL_LIMIT);
  context_enter (&tracer->context, guest, psp);

  OpenCall *open = &tracer->open[tracer->depth - 1];

  g_clear_pointer (&open->forcing, forcing_free);
  *open = (OpenCall){ .request = { call, *r, dta },
                      .vector = vector,
                      .number = ++tracer->call_count,
                      .psp = psp,
                      .process = tracer->context.name,
                      .lacking = is_lacking (tracer, call) };
  decode_arguments (guest, &open->request, &tracer->in);
  tracer->held_back = true;
  if (open->lacking)
    values_add_number (&tracer->context.values, "lacking", 1);
  if (call && may_force && tracer->sink.force)
    ask_for_answer (tracer, open, r);
  if (is_call (open, CALL_run_program) || is_call (open, CALL_load_program))
    {
      const DosplugTraceValue *path = dosplug_trace_value (values_list (&tracer->in), "path");

      context_expect_child (&tracer->context, (const char *) path->bytes, path->count);
    }
  if (call && call->style == STYLE_NO_RETURN)
    {
      emit_unfinished (tracer);
      tracer->depth--;
    }
}

static void
leave (Tracer *tracer, const OpenCall *open, Registers *r)
{
  if (!open)
    return;
  if (open != &tracer->open[tracer->depth - 1])
    emit_unfinished (tracer);

  DosplugTraceRecord record
      = record_of (tracer, open, tracer->held_back ? DOSPLUG_TRACE_CALL : DOSPLUG_TRACE_RESUMED);

  if (open->forcing)
    forcing_apply (open->forcing, &tracer->dos->guest, &open->request, open->lacking, r);

  const uint16_t clobbered = clobbered_registers (&open->request, r);

  if (clobbered)
    values_add_number (&tracer->context.values, "clobbered", clobbered);
  record.error = decode_results (&tracer->dos->guest, &open->request, r, &tracer->out);
  if (is_call (open, CALL_run_program)
      || (is_call (open, CALL_load_program) && r->flags & FLAG_CARRY))
    context_expect_child (&tracer->context, "", 0);
  emit (tracer, &record);
  tracer->depth = record.depth;
}

/* ---- The observer of this library's own DOS ---- */

static void
on_enter (void *data, uint8_t vector, Registers *r)
{
  Tracer *tracer = data;

  enter (tracer, vector, r, current_psp (tracer->dos), current_dta (tracer->dos), true);
}

/* Some kernels come back from EXEC with no register as it was, so the stack tells nothing. */
static const OpenCall *
exec_of (const Tracer *tracer, uint16_t parent)
{
  for (uint32_t i = tracer->depth; i-- > 0;)
    if (is_call (&tracer->open[i], CALL_run_program) && tracer->open[i].psp == parent)
      return &tracer->open[i];
  return NULL;
}

static void
on_leave (void *data, Registers *r, bool child_ended)
{
  Tracer *tracer = data;

  leave (tracer,
         child_ended ? exec_of (tracer, current_psp (tracer->dos))
                     : call_at_stack (tracer, r, true),
         r);
}

static void
on_input (void *data, DosplugStream stream, const uint8_t *bytes, int32_t count, bool taken)
{
  context_input (&((Tracer *) data)->context, stream, bytes, count, taken);
}

static void
on_reading (void *data, const char *name, int64_t value)
{
  context_reading (&((Tracer *) data)->context, name, value);
}

static void
on_answered (void *data, uint8_t vector, uint8_t answer)
{
  Tracer *tracer = data;

  if (!tracer->depth)
    return;

  DosplugTraceRecord record
      = record_of (tracer, &tracer->open[tracer->depth - 1], DOSPLUG_TRACE_HANDLER);

  emit_unfinished (tracer);
  record.vector = vector;
  record.name = vector == 0x23 ? "ctrl_c_handler" : "critical_error_handler";
  values_add_number (&tracer->out, "answer", answer);
  emit (tracer, &record);
}

static void
on_loaded (void *data, const char *path)
{
  context_expect_child (&((Tracer *) data)->context, path, strlen (path));
}

/* ---- The extension ---- */

static Tracer *
tracer_of (const Dosplug *instance)
{
  return instance && instance->dos.observer.enter == on_enter ? instance->dos.observer.data : NULL;
}

static DosplugStatus
attach (Dosplug *instance, const DosplugTraceSink *sink)
{
  Dos *dos = &instance->dos;
  const uint32_t redirections
      = DOSPLUG_HOST_REDIRECT_STDIN | DOSPLUG_HOST_REDIRECT_STDOUT | DOSPLUG_HOST_REDIRECT_STDERR;

  if (!sink || sink->size < offsetof (DosplugTraceSink, force) || !sink->record
      || dos->observer.enter)
    return instance_fail (instance, DOSPLUG_ERROR_INVALID,
                          "an instance takes one sink, which must have its size and callback");

  Tracer *tracer = g_new0 (Tracer, 1);
  Values *setup = &tracer->context.values;

  tracer->dos = dos;
  memcpy (&tracer->sink, sink, MIN (sink->size, sizeof *sink));
  context_init (&tracer->context);
  values_init (&tracer->in);
  values_init (&tracer->out);
  dos_observe (
      dos, &(Observer){ on_enter, on_leave, on_input, on_reading, on_answered, on_loaded, tracer });

  values_add_text (setup, "library", PACKAGE_VERSION);
  values_add_number (setup, "revision", REVISION);
  values_add_text (setup, "dos", sink->foreign ? "host" : dos->personality->profile.name);
  values_add_number (setup, "redirected", dos->host.flags & redirections);
  values_add_text (setup, "command", sink->command);
  emit_bracket (tracer, DOSPLUG_TRACE_START);
  return DOSPLUG_OK;
}

static void
detach (Dosplug *instance, const char *failure)
{
  Tracer *tracer = tracer_of (instance);

  if (!tracer)
    return;
  emit_unfinished (tracer);
  values_add_number (&tracer->context.values, "calls", (int64_t) tracer->call_count);
  values_add_text (&tracer->context.values, "failure", failure);
  emit_bracket (tracer, DOSPLUG_TRACE_END);
  dos_observe (tracer->dos, NULL);
  for (size_t i = 0; i < OPEN_CALL_LIMIT; i++)
    g_clear_pointer (&tracer->open[i].forcing, forcing_free);
  context_clear (&tracer->context);
  values_clear (&tracer->in);
  values_clear (&tracer->out);
  g_free (tracer);
}

static void
show_entry (Dosplug *instance, uint8_t vector, Registers *r, const DosplugTraceProcess *process,
            bool may_force)
{
  Tracer *tracer = tracer_of (instance);

  if (tracer)
    enter (tracer, vector, r, process->psp, far_at (process->dta_segment, process->dta_offset),
           may_force);
}

static void
before_foreign (Dosplug *instance, uint8_t vector, DosplugRegisters *registers,
                const DosplugTraceProcess *process)
{
  show_entry (instance, vector, (Registers *) registers, process, true);
}

static void
after_foreign (Dosplug *instance, DosplugRegisters *registers)
{
  Tracer *tracer = tracer_of (instance);
  Registers *r = (Registers *) registers;

  if (tracer)
    leave (tracer, call_at_stack (tracer, r, true), r);
}

static void
enter_foreign (Dosplug *instance, uint8_t vector, const DosplugRegisters *registers,
               const DosplugTraceProcess *process)
{
  show_entry (instance, vector, &(Registers){ .abi = *registers }, process, false);
}

static void
leave_foreign (Dosplug *instance, const DosplugRegisters *registers)
{
  DosplugRegisters copy = *registers;

  after_foreign (instance, &copy);
}

static void
stage (Dosplug *instance, const DosplugTraceRecord *record, uint16_t spare_segment,
       DosplugRegisters *registers)
{
  TracedCall request
      = { call_find (record->vector, record->registers.ax), { .abi = *registers }, { 0, 0 } };

  if (!instance->started || !request.call)
    return;
  request.dta = current_dta (&instance->dos);
  stage_arguments (&instance->dos.guest, &request, record->in, spare_segment);
  *registers = request.r.abi;
}

const DosplugTraceApi plugin_trace_api = {
  .size = sizeof (DosplugTraceApi),
  .attach = attach,
  .detach = detach,
  .enter = enter_foreign,
  .leave = leave_foreign,
  .format = trace_format,
  .format_value = trace_format_value,
  .describe = trace_describe,
  .stage = stage,
  .before = before_foreign,
  .after = after_foreign,
  .list_values = trace_list_values,
};
