/* Emulates all of the 8086 that a replay needs: INT, IRET, RETF and PUSHF. */
#include "cli/regression/replay/replay-cpu.h"

enum
{

  STACK_SIZE = 0x100,
  CALLER_OFFSET = 0x1000,
  OPCODE_PUSHF = 0x9C,
  OPCODE_INT = 0xCD,
  FLAG_CARRY = 0x0001,
  ANSWER_FAIL = 3,
  CALL_OUT_LIMIT = 0x40000 /* one for each byte that a call can write, and to spare */
};

/* ---- The host's callbacks ---- */

static ReplayCpu *
replay_cpu_of (void *context)
{
  return ((Session *) context)->host_data;
}

static int32_t
on_peek (void *context, DosplugStream stream)
{
  const StreamInput *input = &replay_cpu_of (context)->inputs[stream];

  return input->count ? *input->bytes : input->next;
}

static int32_t
on_read (void *context, DosplugStream stream, void *data, uint32_t count)
{
  StreamInput *input = &replay_cpu_of (context)->inputs[stream];
  const int32_t next = input->next;

  count = MIN (count, input->count);
  if (count)
    {
      memcpy (data, input->bytes, count);
      input->bytes += count;
      input->count -= count;
      return (int32_t) count;
    }
  if (next < 0)
    return next;
  *(uint8_t *) data = (uint8_t) next;
  input->next = DOSPLUG_STREAM_AGAIN;
  return 1;
}

static int32_t
on_write (void *context G_GNUC_UNUSED, DosplugStream stream G_GNUC_UNUSED,
          const void *data G_GNUC_UNUSED, uint32_t count)
{
  return (int32_t) count;
}

static int64_t
on_seek (void *context, DosplugStream stream G_GNUC_UNUSED, int64_t offset G_GNUC_UNUSED,
         uint32_t origin G_GNUC_UNUSED)
{
  return replay_cpu_of (context)->position;
}

static int64_t
on_clock (void *context)
{
  return replay_cpu_of (context)->clock;
}

ReplayCpu *
replay_cpu_new (const RunOptions *options, uint32_t redirected, uint16_t end_segment,
                GError **error)
{
  g_autoptr (ReplayCpu) cpu = g_new0 (ReplayCpu, 1);
  Session *session;

  cpu->clock = options->clock ? run_options_clock (options) : g_get_real_time ();
  cpu->cpuless = cpuless_new (options, NULL, error);
  if (!cpu->cpuless)
    return NULL;
  session = cpu->cpuless->session;
  session->host_data = cpu;
  session->host = (DosplugHost){ .size = sizeof (DosplugHost),
                                 .flags = redirected,
                                 .context = session,
                                 .window = cpu->cpuless->memory,
                                 .window_size = CPULESS_MEMORY_SIZE,
                                 .first_segment = session->host.first_segment,
                                 .end_segment = end_segment,
                                 .read = on_read,
                                 .peek = on_peek,
                                 .write = on_write,
                                 .seek = on_seek,
                                 .clock = on_clock };
  if (!cpuless_start (cpu->cpuless, error))
    return NULL;
  memcpy (cpu->entries, cpu->cpuless->memory, sizeof cpu->entries);
  return g_steal_pointer (&cpu);
}

void
replay_cpu_free (ReplayCpu *cpu)
{
  if (cpu->cpuless)
    cpuless_finish (cpu->cpuless);
  g_free (cpu);
}

/* ---- Instructions ---- */

static uint8_t *
byte_at (const ReplayCpu *cpu, uint16_t segment, uint16_t offset)
{
  return &cpu->cpuless->memory[(segment * 16U + offset) % CPULESS_MEMORY_SIZE];
}

uint16_t
replay_cpu_word (const ReplayCpu *cpu, uint16_t segment, uint16_t offset)
{
  return (uint16_t) (*byte_at (cpu, segment, offset)
                     | *byte_at (cpu, segment, (uint16_t) (offset + 1)) << 8);
}

static void
push (ReplayCpu *cpu, DosplugRegisters *r, uint16_t word)
{
  *byte_at (cpu, r->ss, --r->sp) = (uint8_t) (word >> 8);
  *byte_at (cpu, r->ss, --r->sp) = (uint8_t) word;
}

static uint16_t
pop (ReplayCpu *cpu, DosplugRegisters *r)
{
  const uint16_t word = replay_cpu_word (cpu, r->ss, r->sp);

  r->sp += sizeof word;
  return word;
}

static void
far_return (ReplayCpu *cpu, DosplugRegisters *r)
{
  r->ip = pop (cpu, r);
  r->cs = pop (cpu, r);
}

static void
interrupt_return (ReplayCpu *cpu, DosplugRegisters *r)
{
  far_return (cpu, r);
  r->flags = pop (cpu, r);
}

static gboolean
is_at_vector (const ReplayCpu *cpu, const DosplugRegisters *r, uint8_t vector)
{
  return r->ip == replay_cpu_word (cpu, 0, (uint16_t) (vector * 4))
         && r->cs == replay_cpu_word (cpu, 0, (uint16_t) (vector * 4 + 2));
}

/* Runs the stub at CS:IP, up to and with its IRET. */
static DosplugResult
run_stub (ReplayCpu *cpu, DosplugRegisters *r)
{
  DosplugResult result;

  if (*byte_at (cpu, r->cs, r->ip) == OPCODE_PUSHF)
    {
      push (cpu, r, r->flags);
      r->ip++;
    }
  if (replay_cpu_word (cpu, r->cs, r->ip) != (DOSPLUG_TRAP << 8 | OPCODE_INT))
    return DOSPLUG_NOT_MINE;
  r->ip += 2;
  r->missing = 0;
  result = cpu->cpuless->session->api->service (cpu->cpuless->session->dos, DOSPLUG_TRAP, r);
  interrupt_return (cpu, r);
  return result;
}

/* All that the recorded call read has been offered, so no more will come. */
static void
end_input (ReplayCpu *cpu)
{
  for (size_t i = 0; i < G_N_ELEMENTS (cpu->inputs); i++)
    if (cpu->inputs[i].next == DOSPLUG_STREAM_AGAIN)
      cpu->inputs[i].next = DOSPLUG_STREAM_END;
}

static ReturnPoint
run_dos (ReplayCpu *cpu, gboolean stops_in_handler, DosplugRegisters *r)
{
  for (unsigned i = 0; i < CALL_OUT_LIMIT; i++)
    {
      const DosplugResult result = run_stub (cpu, r);
      const gboolean is_critical = is_at_vector (cpu, r, 0x24);
      const gboolean in_handler = is_critical || is_at_vector (cpu, r, 0x23);

      if (result == DOSPLUG_EXITED)
        return RETURN_EXITED;
      if (r->cs == SEGMENT_CODE && r->ip == CALLER_OFFSET)
        return RETURN_CALLER;
      if (result == DOSPLUG_WAITING)
        end_input (cpu);
      else if (result == DOSPLUG_NOT_MINE
               || !(in_handler || is_at_vector (cpu, r, 0x28) || is_at_vector (cpu, r, 0x29)))
        break;
      else if (in_handler && stops_in_handler)
        return RETURN_HANDLER;
      else if (is_critical)
        r->ax = ANSWER_FAIL;
      interrupt_return (cpu, r);
    }
  return RETURN_ELSEWHERE;
}

ReturnPoint
replay_cpu_call (ReplayCpu *cpu, uint8_t vector, uint32_t depth, gboolean stops_in_handler,
                 DosplugRegisters *r)
{
  const uint8_t *entry = &cpu->entries[vector * 4];

  r->ss = SEGMENT_SPARE;
  r->sp = (uint16_t) (0U - MIN (depth + 1, (uint32_t) REPLAY_DEPTH_MAX) * STACK_SIZE);
  push (cpu, r, r->flags);
  push (cpu, r, SEGMENT_CODE);
  push (cpu, r, CALLER_OFFSET);
  r->ip = (uint16_t) (entry[0] | entry[1] << 8);
  r->cs = (uint16_t) (entry[2] | entry[3] << 8);
  return run_dos (cpu, stops_in_handler, r);
}

ReturnPoint
replay_cpu_return (ReplayCpu *cpu, gboolean aborts, gboolean stops_in_handler, DosplugRegisters *r)
{
  if (aborts)
    {
      far_return (cpu, r);
      r->flags |= FLAG_CARRY;
    }
  else
    interrupt_return (cpu, r);
  return run_dos (cpu, stops_in_handler, r);
}
