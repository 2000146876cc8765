/* All the 8086 that a replay needs: INT, IRET, RETF and PUSHF. */
#include "cli/regression/replay/machine.h"

enum
{
  MEMORY_SIZE = 0x100000,
  STACK_SIZE = 0x100,
  CALLER_OFFSET = 0x1000,
  OPCODE_PUSHF = 0x9C,
  OPCODE_INT = 0xCD,
  FLAG_CARRY = 0x0001,
  ANSWER_FAIL = 3,
  CALL_OUT_LIMIT = 0x40000 /* one for each byte that a call can write, and to spare */
};

/* ---- The host's callbacks ---- */

static Machine *
machine_of (void *context)
{
  return ((Session *) context)->machine;
}

static int32_t
on_peek (void *context, DosplugStream stream)
{
  const Feed *feed = &machine_of (context)->feeds[stream];

  return feed->count ? *feed->bytes : feed->next;
}

static int32_t
on_read (void *context, DosplugStream stream, void *data, uint32_t count)
{
  Feed *feed = &machine_of (context)->feeds[stream];
  const int32_t next = feed->next;

  count = MIN (count, feed->count);
  if (count)
    {
      memcpy (data, feed->bytes, count);
      feed->bytes += count;
      feed->count -= count;
      return (int32_t) count;
    }
  if (next < 0)
    return next;
  *(uint8_t *) data = (uint8_t) next;
  feed->next = DOSPLUG_STREAM_AGAIN;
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
  return machine_of (context)->position;
}

static int64_t
on_clock (void *context)
{
  return machine_of (context)->clock;
}

static gboolean
start (Machine *machine, const RunOptions *options, uint32_t redirected, uint16_t end_segment,
       GError **error)
{
  Session *session;

  machine->memory = g_malloc0 (MEMORY_SIZE);
  machine->clock = options->clock ? run_options_clock (options) : g_get_real_time ();
  machine->nowhere = tmpfile (); /* for the session's own streams, which are not used */
  if (!machine->nowhere)
    return trouble_with (error, "a temporary file");

  const int fd = fileno (machine->nowhere);

  machine->session = session = session_new (options, (int[]){ fd, fd, fd }, error);
  if (!session)
    return FALSE;
  session->machine = machine;
  session->host = (DosplugHost){ .size = sizeof (DosplugHost),
                                 .flags = redirected,
                                 .context = session,
                                 .window = machine->memory,
                                 .window_size = MEMORY_SIZE,
                                 .first_segment = session->host.first_segment,
                                 .end_segment = end_segment,
                                 .read = on_read,
                                 .peek = on_peek,
                                 .write = on_write,
                                 .seek = on_seek,
                                 .clock = on_clock };
  if (!session_create (session)
      || session->api->start (session->dos, NULL, "", &machine->first) != DOSPLUG_OK)
    return trouble (error, "%s",
                    session->failure ? session->failure->message
                                     : session->api->message (session->dos));
  memcpy (machine->entries, machine->memory, sizeof machine->entries);
  return TRUE;
}

Machine *
machine_new (const RunOptions *options, uint32_t redirected, uint16_t end_segment, GError **error)
{
  Machine *machine = g_new0 (Machine, 1);

  if (start (machine, options, redirected, end_segment, error))
    return machine;
  machine_free (machine);
  return NULL;
}

void
machine_free (Machine *machine)
{
  if (machine->session)
    session_finish (machine->session);
  g_clear_pointer (&machine->nowhere, fclose);
  g_free (machine->memory);
  g_free (machine);
}

/* ---- Instructions ---- */

static uint8_t *
byte_at (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return &machine->memory[(segment * 16U + offset) % MEMORY_SIZE];
}

uint16_t
machine_word (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return (uint16_t) (*byte_at (machine, segment, offset)
                     | *byte_at (machine, segment, (uint16_t) (offset + 1)) << 8);
}

static void
push (Machine *machine, DosplugRegisters *r, uint16_t word)
{
  *byte_at (machine, r->ss, --r->sp) = (uint8_t) (word >> 8);
  *byte_at (machine, r->ss, --r->sp) = (uint8_t) word;
}

static uint16_t
pop (Machine *machine, DosplugRegisters *r)
{
  const uint16_t word = machine_word (machine, r->ss, r->sp);

  r->sp += sizeof word;
  return word;
}

static void
far_return (Machine *machine, DosplugRegisters *r)
{
  r->ip = pop (machine, r);
  r->cs = pop (machine, r);
}

static void
interrupt_return (Machine *machine, DosplugRegisters *r)
{
  far_return (machine, r);
  r->flags = pop (machine, r);
}

static gboolean
is_at_vector (const Machine *machine, const DosplugRegisters *r, uint8_t vector)
{
  return r->ip == machine_word (machine, 0, (uint16_t) (vector * 4))
         && r->cs == machine_word (machine, 0, (uint16_t) (vector * 4 + 2));
}

/* Runs the stub at CS:IP, up to and with its IRET. */
static DosplugResult
run_stub (Machine *machine, DosplugRegisters *r)
{
  DosplugResult result;

  if (*byte_at (machine, r->cs, r->ip) == OPCODE_PUSHF)
    {
      push (machine, r, r->flags);
      r->ip++;
    }
  if (machine_word (machine, r->cs, r->ip) != (DOSPLUG_TRAP << 8 | OPCODE_INT))
    return DOSPLUG_NOT_MINE;
  r->ip += 2;
  r->missing = 0;
  result = machine->session->api->service (machine->session->dos, DOSPLUG_TRAP, r);
  interrupt_return (machine, r);
  return result;
}

/* All that the recorded call read has been offered, so no more will come. */
static void
end_input (Machine *machine)
{
  for (size_t i = 0; i < G_N_ELEMENTS (machine->feeds); i++)
    if (machine->feeds[i].next == DOSPLUG_STREAM_AGAIN)
      machine->feeds[i].next = DOSPLUG_STREAM_END;
}

static Landing
run_dos (Machine *machine, gboolean stops_in_handler, DosplugRegisters *r)
{
  for (unsigned i = 0; i < CALL_OUT_LIMIT; i++)
    {
      const DosplugResult result = run_stub (machine, r);
      const gboolean is_critical = is_at_vector (machine, r, 0x24);
      const gboolean in_handler = is_critical || is_at_vector (machine, r, 0x23);

      if (result == DOSPLUG_EXITED)
        return LANDING_EXITED;
      if (r->cs == SEGMENT_CODE && r->ip == CALLER_OFFSET)
        return LANDING_CALLER;
      if (result == DOSPLUG_WAITING)
        end_input (machine);
      else if (result == DOSPLUG_NOT_MINE
               || !(in_handler || is_at_vector (machine, r, 0x28)
                    || is_at_vector (machine, r, 0x29)))
        break;
      else if (in_handler && stops_in_handler)
        return LANDING_HANDLER;
      else if (is_critical)
        r->ax = ANSWER_FAIL;
      interrupt_return (machine, r);
    }
  return LANDING_ELSEWHERE;
}

Landing
machine_call (Machine *machine, uint8_t vector, uint32_t depth, gboolean stops_in_handler,
              DosplugRegisters *r)
{
  const uint8_t *entry = &machine->entries[vector * 4];

  r->ss = SEGMENT_SPARE;
  r->sp = (uint16_t) (0U - MIN (depth + 1, (uint32_t) MACHINE_DEPTH) * STACK_SIZE);
  push (machine, r, r->flags);
  push (machine, r, SEGMENT_CODE);
  push (machine, r, CALLER_OFFSET);
  r->ip = (uint16_t) (entry[0] | entry[1] << 8);
  r->cs = (uint16_t) (entry[2] | entry[3] << 8);
  return run_dos (machine, stops_in_handler, r);
}

Landing
machine_return (Machine *machine, gboolean aborts, gboolean stops_in_handler, DosplugRegisters *r)
{
  if (aborts)
    {
      far_return (machine, r);
      r->flags |= FLAG_CARRY;
    }
  else
    interrupt_return (machine, r);
  return run_dos (machine, stops_in_handler, r);
}
