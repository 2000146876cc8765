/* Makes a trace's calls in the program's place. Each recorded call is staged in memory of its own,
 * with what DOS once handed out translated, and with the input and the time that the call saw.
 * Children are really loaded, and then their calls are made for them too. */
#include "cli/regression/replay/player.h"

#include "cli/regression/replay/replay-cpu.h"
#include "cli/regression/replay/translation.h"

enum
{
  USUAL_END = 0xA000,
  LEAST_MEMORY = 0x1000,
  PSP_ENVIRONMENT = 0x2C,
  ALL_REDIRECTED = 7,
  CALL_RESIZE = 0x4A00,
  CALL_EXIT = 0x4C00
};

/* A call that has stopped in the program's INT 23h or 24h handler. */
typedef struct
{
  uint64_t number; /* 0 for none */
  DosplugRegisters r;
} Stopped;

typedef struct
{
  ReplayCpu *cpu;
  Translation *translation;
  gboolean foreign;
  FILE *answers;
  GString *line, *typed;
  TraceRecord *answer; /* the last that had results */
  uint16_t new_psp;    /* of a process that has been loaded and has yet to make a call */
  uint16_t last_psp;   /* as recorded */
  uint64_t children[REPLAY_DEPTH_MAX]; /* the recorded EXECs whose children are running */
  guint child_count;
  uint64_t skipped_exec; /* one whose child could not be loaded this time */
  Stopped stopped[REPLAY_DEPTH_MAX];
  Stopped *restarted; /* by Ctrl-C: the next call is that one again */
} Player;

static void
on_record (void *context, const DosplugTraceRecord *record)
{
  Player *player = context;

  record_write (player->answers, record, player->line);
  if (record->type == DOSPLUG_TRACE_CALL || record->type == DOSPLUG_TRACE_RESUMED)
    {
      g_free (player->answer);
      player->answer = record_new (record);
    }
  if (record->type == DOSPLUG_TRACE_RESUMED && record_is (record, "run_program")
      && player->child_count)
    player->child_count--;
}

/* ---- Input ---- */

/* Nobody sees what a foreign DOS reads, but its answer shows it. */
static StreamInput
feed_from_results (Player *player, const DosplugTraceRecord *call)
{
  const DosplugTraceValue *data = dosplug_trace_value (call->out, "data"),
                          *line = dosplug_trace_value (call->out, "line");
  const int64_t character = list_number (call->out, "character", -1);
  GString *typed = g_string_truncate (player->typed, 0);

  if (data && data->bytes)
    g_string_append_len (typed, (const char *) data->bytes, data->count);
  else if (line && line->bytes)
    g_string_append_c (g_string_append_len (typed, (const char *) line->bytes, line->count), '\r');
  else if (character >= 0)
    g_string_append_c (typed, (char) character);
  return (StreamInput){ (const uint8_t *) typed->str, (uint32_t) typed->len,
                        list_number (call->out, "ready", 0) ? ' ' : DOSPLUG_STREAM_END };
}

static StreamInput
feed_from_context (DosplugTraceList context, const char *name, const char *name_of_next)
{
  const DosplugTraceValue *taken = dosplug_trace_value (context, name);
  const int64_t next = list_number (context, name_of_next, DOSPLUG_STREAM_AGAIN);

  return (StreamInput){ taken ? taken->bytes : NULL, taken ? taken->count : 0,
                        (int32_t) CLAMP (next, DOSPLUG_STREAM_END, UINT8_MAX) };
}

static void
set_scene (Player *player, const DosplugTraceRecord *call)
{
  ReplayCpu *cpu = player->cpu;
  StreamInput *inputs = cpu->inputs;

  inputs[DOSPLUG_STDIN] = player->foreign
                              ? feed_from_results (player, call)
                              : feed_from_context (call->context, "stdin", "stdin.next");
  inputs[DOSPLUG_CONSOLE]
      = player->foreign && !(cpu->cpuless->session->host.flags & DOSPLUG_HOST_REDIRECT_STDIN)
            ? inputs[DOSPLUG_STDIN]
            : feed_from_context (call->context, "console", "console.next");
  inputs[DOSPLUG_AUX] = feed_from_context (call->context, "aux", "aux.next");
  cpu->clock = CLAMP (list_number (call->context, "clock", cpu->clock), 0, INT64_MAX / 2);
  cpu->position = list_number (player->foreign ? call->out : call->context, "position", 0);
  /* DOS looks for Ctrl-C and Ctrl-S at its ticks. */
  if (inputs[DOSPLUG_CONSOLE].count || inputs[DOSPLUG_CONSOLE].next >= 0)
    cpu->cpuless->session->api->tick (cpu->cpuless->session->dos);
}

/* ---- Calls ---- */

static void
meet_process (Player *player, const DosplugTraceRecord *call)
{
  if (player->new_psp && call->psp != player->last_psp)
    {
      translation_learn_segment (player->translation,
                                 (uint16_t) list_number (call->context, "environment", 0),
                                 replay_cpu_word (player->cpu, player->new_psp, PSP_ENVIRONMENT));
      translation_learn_segment (player->translation, call->psp, player->new_psp);
      player->new_psp = 0;
    }
  player->last_psp = call->psp;
}

/* A pointer of the program's own is a handler or the DTA. */
static void
translate (Player *player, DosplugTraceRecord *call)
{
  for (DosplugTraceValue *value = call->in.values;
       value && value < call->in.values + call->in.count; value++)
    {
      if (translation_apply (player->translation, value) || value->kind != DOSPLUG_TRACE_POINTER)
        continue;
      if (record_is (call, "set_vector"))
        value->number = (int64_t) SEGMENT_CODE << 16 | (call->registers.ax & 0xFF);
      else
        value->number = (int64_t) SEGMENT_DTA << 16 | (value->number & 0xFFFF);
    }
}

static void
learn (Player *player, const DosplugTraceRecord *call)
{
  if (player->answer && record_is (&player->answer->call, call->name))
    translation_learn (player->translation, call->out, player->answer->call.out);
}

static Stopped *
stopped_at (Player *player, const DosplugTraceRecord *call)
{
  return &player->stopped[MIN (call->depth, REPLAY_DEPTH_MAX - 1U)];
}

/* Ends children that the recording no longer has, down to `count` of them. */
static ReturnPoint
end_children (Player *player, guint count)
{
  for (guint before; (before = player->child_count) > count;)
    {
      DosplugRegisters r = { .ax = CALL_EXIT };

      if (replay_cpu_call (player->cpu, 0x21, REPLAY_DEPTH_MAX, FALSE, &r) == RETURN_EXITED)
        return RETURN_EXITED;
      player->child_count = MIN (player->child_count, before - 1);
    }
  return RETURN_CALLER;
}

static ReturnPoint
follow_exec (Player *player, const DosplugTraceRecord *call, ReturnPoint return_point,
             const DosplugRegisters *r)
{
  const gboolean had_child = call->type == DOSPLUG_TRACE_UNFINISHED;

  if (return_point == RETURN_CALLER && had_child)
    player->skipped_exec = call->number;
  if (return_point != RETURN_ELSEWHERE || player->child_count == REPLAY_DEPTH_MAX)
    return return_point;
  player->children[player->child_count++] = call->number;
  player->new_psp = had_child ? r->ds : 0;
  return had_child ? return_point : end_children (player, player->child_count - 1);
}

static ReturnPoint
play_call (Player *player, DosplugTraceRecord *call)
{
  const gboolean unfinished = call->type == DOSPLUG_TRACE_UNFINISHED;
  const Stopped *restarted = g_steal_pointer (&player->restarted);
  DosplugRegisters r = call->registers;
  ReturnPoint return_point;

  meet_process (player, call);
  translate (player, call);
  r.ds = SEGMENT_DS;
  r.es = SEGMENT_ES;
  tracing->stage (player->cpu->cpuless->session->dos, call, SEGMENT_SPARE, &r);
  g_clear_pointer (&player->answer, g_free);
  if (restarted)
    {
      r.ss = restarted->r.ss;
      r.sp = restarted->r.sp;
      return_point = replay_cpu_return (player->cpu, FALSE, unfinished, &r);
    }
  else
    return_point = replay_cpu_call (player->cpu, call->vector, call->depth, unfinished, &r);
  *stopped_at (player, call) = (Stopped){ return_point == RETURN_HANDLER ? call->number : 0, r };
  learn (player, call);
  return record_is (call, "run_program") ? follow_exec (player, call, return_point, &r)
                                         : return_point;
}

static ReturnPoint
play_answer (Player *player, const DosplugTraceRecord *call)
{
  const uint8_t answer = (uint8_t) list_number (call->out, "answer", 0);
  const gboolean is_ctrl_c = call->vector == 0x23;
  Stopped *stopped = stopped_at (player, call);
  ReturnPoint return_point = RETURN_ELSEWHERE;

  if (stopped->number != call->number)
    return return_point;
  stopped->r.ax = answer;
  if (is_ctrl_c && !answer)
    player->restarted = stopped;
  else
    return_point = replay_cpu_return (player->cpu, is_ctrl_c, TRUE, &stopped->r);
  if (return_point != RETURN_HANDLER)
    stopped->number = 0;
  return return_point;
}

static ReturnPoint
play_return (Player *player, const DosplugTraceRecord *call)
{
  learn (player, call);
  for (guint i = 0; i < player->child_count; i++)
    if (player->children[i] == call->number)
      return end_children (player, i);
  return RETURN_CALLER;
}

static ReturnPoint
play (Player *player, DosplugTraceRecord *call)
{
  if (player->skipped_exec)
    {
      if (call->type == DOSPLUG_TRACE_RESUMED && call->number == player->skipped_exec)
        player->skipped_exec = 0;
      return RETURN_CALLER;
    }
  set_scene (player, call);
  if (record_begins_call (call))
    return play_call (player, call);
  return call->type == DOSPLUG_TRACE_HANDLER ? play_answer (player, call)
                                             : play_return (player, call);
}

/* ---- The run ---- */

/* The first process gets as much memory above it, and as big a block, as it had. Where DOS will put
 * it shows only after a start, so there are two. */
static ReplayCpu *
new_cpu (const TraceReader *reader, const DosplugTraceRecord *first, const RunOptions *options,
         GError **error)
{
  const uint32_t redirected
      = (uint32_t) list_number (trace_reader_start (reader)->context, "redirected", ALL_REDIRECTED)
        & ALL_REDIRECTED;
  const int64_t end = first ? list_number (first->context, "memory_end", 0) & 0x1FFFF : 0;
  ReplayCpu *cpu = replay_cpu_new (options, redirected, USUAL_END, error);

  if (cpu && first && end > first->psp)
    {
      const int64_t wanted = cpu->cpuless->first.ds + MAX (end - first->psp, LEAST_MEMORY);
      DosplugRegisters r = { .ax = CALL_RESIZE,
                             .bx = (uint16_t) list_number (first->context, "paragraphs", 0),
                             .es = cpu->cpuless->first.ds };

      replay_cpu_free (cpu);
      cpu = replay_cpu_new (options, redirected, (uint16_t) MIN (wanted, SEGMENT_DS), error);
      if (cpu && r.bx)
        replay_cpu_call (cpu, 0x21, 0, FALSE, &r);
    }
  return cpu;
}

gboolean
player_play (TraceReader *reader, const RunOptions *options, FILE *answers, GError **error)
{
  DosplugTraceRecord *call = trace_reader_next (reader);
  g_autoptr (ReplayCpu) cpu = new_cpu (reader, call, options, error);
  g_autoptr (GString) line = g_string_new (NULL);
  g_autoptr (GString) typed = g_string_new (NULL);
  Player player = { .cpu = cpu,
                    .foreign = trace_reader_is_foreign (reader),
                    .answers = answers,
                    .line = line,
                    .typed = typed };

  if (!cpu)
    return FALSE;
  player.translation = translation_new ();
  player.new_psp = cpu->cpuless->first.ds;
  tracing->attach (cpu->cpuless->session->dos,
                   &(DosplugTraceSink){ .size = sizeof (DosplugTraceSink),
                                        .context = &player,
                                        .record = on_record });
  while (call && play (&player, call) != RETURN_EXITED)
    call = trace_reader_next (reader);
  memset (cpu->inputs, 0, sizeof cpu->inputs);
  tracing->detach (cpu->cpuless->session->dos, NULL);
  translation_free (player.translation);
  g_free (player.answer);
  return trace_reader_check (reader, error);
}
