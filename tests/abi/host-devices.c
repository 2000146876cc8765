/* Character devices that the host implements. */
#include "dosplug-device.h"
#include "dosplug-state.h"
#include "tests/support/guest.h"

#define DEVICES ((const DosplugDeviceApi *) API->extension (DOSPLUG_DEVICE))
#define MESSAGE API->message (pc->dos)

/* It gives back what was written to it. */
typedef struct
{
  char bytes[64], events[16], mode[8];
  int32_t refusal; /* what `write` answers, if not 0 */
} Loop;

static Loop loop;

static int32_t
on_peek (void *context)
{
  const Loop *self = context;

  return *self->bytes ? *self->bytes : DOSPLUG_STREAM_AGAIN;
}

static int32_t
on_read (void *context, void *data, uint32_t count)
{
  Loop *self = context;

  count = MIN (count, strlen (self->bytes));
  memcpy (data, self->bytes, count);
  memmove (self->bytes, self->bytes + count, sizeof self->bytes - count);
  return count ? (int32_t) count : DOSPLUG_STREAM_AGAIN;
}

static int32_t
on_write (void *context, const void *data, uint32_t count)
{
  Loop *self = context;

  if (self->refusal)
    return self->refusal;
  memcpy (self->bytes + strlen (self->bytes), data, count);
  return (int32_t) count;
}

static int32_t
is_busy (void *context)
{
  return ((Loop *) context)->refusal;
}

static int32_t
read_mode (void *context, void *data, uint32_t count)
{
  return (int32_t) g_strlcpy (data, ((Loop *) context)->mode, count);
}

static int32_t
write_mode (void *context, const void *data, uint32_t count)
{
  Loop *self = context;

  if (count >= sizeof self->mode)
    return DOSPLUG_STREAM_ERROR;
  memcpy (self->mode, data, count);
  return (int32_t) count;
}

static void
on_open (void *context)
{
  g_strlcat (((Loop *) context)->events, "(", sizeof loop.events);
}

static void
on_close (void *context)
{
  g_strlcat (((Loop *) context)->events, ")", sizeof loop.events);
}

static DosplugStatus
add_loop (const char *name)
{
  create ();
  return DEVICES->add (pc->dos, &(DosplugDevice){ sizeof (DosplugDevice), name, &loop, on_read,
                                                  on_peek, on_write, is_busy, read_mode, write_mode,
                                                  on_open, on_close });
}

static void
start_with_loop (void)
{
  EQ (add_loop ("loop$"), DOSPLUG_OK);
  start ();
  put_file ("D/loop$", "a file of that name");
  EQ (open_file ("D\\LOOP$.TXT", 2), 5);
}

TEST (host_devices, cooked_and_raw_transfers)
{
  start_with_loop ();
  EQ (DOS (0x4400, .bx = 5), 0xC0C0);
  EQ (DOS_AL (0x4406, .bx = 5), 0);
  EQ (write_text (5, "one\rtwo\x1A"
                     "cut"),
      7);
  EQ (DOS (0x4406, .bx = 5), 'o' << 8 | 0xFF);
  SAME (read_text (5, 20), "one\r");
  OK (0x4401, .bx = 5, .dx = 0xE0);
  EQ (write_text (5, "\r\x1A!"), 3);
  SAME (read_text (5, 6), "two\r\x1A!");
  SAME (host_file ("D/loop$"), "a file of that name");
  SAME (shown (DOSPLUG_AUX), "");
}

TEST (host_devices, a_read_or_write_waits_for_the_device)
{
  start_with_loop ();
  write_text (5, "ab");
  DOS (0x3F00, .bx = 5, .cx = 3, .dx = BUFFER);
  EQ (result, DOSPLUG_WAITING);
  g_strlcpy (loop.bytes, "c", sizeof loop.bytes);
  EQ (iret (), 3);
  SAME (data (BUFFER), "abc");

  loop.refusal = DOSPLUG_STREAM_AGAIN;
  EQ (DOS_AL (0x4407, .bx = 5), 0);
  write_text (5, "late");
  EQ (result, DOSPLUG_WAITING);
  loop.refusal = 0;
  EQ (iret (), 4);
  SAME (loop.bytes, "late");
  EQ (DOS_AL (0x4407, .bx = 5), 0xFF);
}

TEST (host_devices, a_fault_goes_to_int_24h_with_the_devices_header)
{
  start_with_loop ();
  hook (0x24);
  loop.refusal = DOSPLUG_STREAM_ERROR;
  write_text (5, "x");
  cr_assert (in_handler (0x24));
  BYTES (machine_at (pc, R.bp, R.si + 10), "LOOP$   ");
  loop.refusal = 0;
  R.ax = 1;
  EQ (iret (), 1);
}

TEST (host_devices, control_strings)
{
  start_with_loop ();
  EQ (DOS (0x4403, .bx = 5, .cx = 4, .dx = text ("9600")), 4);
  EQ (DOS (0x4403, .bx = 5, .cx = 9, .dx = text ("too long!")), -5);
  EQ (DOS (0x4402, .bx = 5, .cx = 20, .dx = BUFFER), 4);
  SAME (data (BUFFER), "9600");
}

TEST (host_devices, one_with_no_callbacks_is_like_nul)
{
  create ();
  EQ (DEVICES->add (pc->dos, &(DosplugDevice){ sizeof (DosplugDevice), "IDLE" }), DOSPLUG_OK);
  start ();
  EQ (write_text (create_file ("IDLE"), "gone"), 4);
  SAME (read_text (5, 9), "");
  EQ (DOS (0x4400, .bx = 5), 0x80C0);
  EQ (DOS (0x4402, .bx = 5), -1);
}

TEST (host_devices, it_is_in_the_chain_and_works_once_the_tables_are_shown)
{
  start_with_loop ();
  DOS (0x5200);

  const uint32_t first = long_at (R.es, R.bx + 0x22),
                 second = long_at (first >> 16, first & 0xFFFF);

  BYTES (machine_at (pc, first >> 16, first + 10), "LOOP$   ");
  BYTES (machine_at (pc, second >> 16, second + 10), "CON     ");
  write_text (5, "a");
  write_text (open_file ("LOOP$", 1), "b");
  SAME (loop.bytes, "ab");
  OK (0x4E00, .dx = text ("LOOP$"));
  EQ (*data (DTA + 21), 0x40);
  OK (0x4600, .bx = 5, .cx = 0);
  EQ (DOS_AL (0x0800), 'a');
}

TEST (host_devices, it_can_replace_a_port)
{
  EQ (add_loop ("PRN"), DOSPLUG_OK);
  start ();
  DOS (0x0500, .dx = 'p');
  write_text (open_file ("PRN", 1), "q");
  write_text (open_file ("LPT2", 1), "r");
  SAME (loop.bytes, "pq");
  SAME (shown (DOSPLUG_PRINTER), "r");
}

TEST (host_devices, opens_and_closes_come_in_pairs_even_across_a_load)
{
  static uint8_t saved[0x4000];
  uint32_t size = 0;

  start_with_loop ();

  const DosplugStateApi *state = API->extension (DOSPLUG_STATE);
  g_autofree void *memory = g_memdup2 (pc->memory, MACHINE_MEMORY);

  EQ (state->save (pc->dos, saved, sizeof saved, &size), DOSPLUG_OK);
  DOS (0x0F00, .dx = fcb_named (FCB, "LOOP$"));
  DOS (0x3E00, .bx = 5);
  SAME (loop.events, "(");
  DOS (0x1000, .dx = FCB);
  SAME (loop.events, "()");
  memcpy (pc->memory, memory, MACHINE_MEMORY);
  EQ (state->load (pc->dos, saved, size, 0, NULL), DOSPLUG_OK);
  EQ (write_text (5, "again"), 5);
  SAME (loop.bytes, "again");
  API->destroy (g_steal_pointer (&pc->dos));
  SAME (loop.events, "()()");
  create ();
  EQ (state->load (pc->dos, saved, size, 0, NULL), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, "other devices");
}

TEST (host_devices, bad_ones_are_refused_with_the_reason)
{
  static const char *const rows[][2] = {
    { "", "1 to 8" },   { "NINECHARS", "1 to 8" }, { "A.B", "1 to 8" },  { "A B", "1 to 8" },
    { "A*", "1 to 8" }, { "é", "1 to 8" },         { "C:", "1 to 8" },   { "nul", "taken" },
    { "CON", "taken" }, { "CLOCK$", "taken" },     { "First", "taken" }, { NULL, "a name" },
  };

  EQ (add_loop ("FIRST"), DOSPLUG_OK);
  for (size_t i = 0; i < G_N_ELEMENTS (rows); i++)
    {
      EQ (add_loop (rows[i][0]), DOSPLUG_ERROR_INVALID);
      HAS (MESSAGE, rows[i][1]);
    }
  EQ (DEVICES->add (pc->dos, &(DosplugDevice){ 4, "SMALL" }), DOSPLUG_ERROR_INVALID);
  for (int i = 1; i < DOSPLUG_DEVICE_LIMIT; i++)
    EQ (add_loop (keep (g_strdup_printf ("D%d", i))), DOSPLUG_OK);
  EQ (add_loop ("MORE"), DOSPLUG_ERROR_INVALID);
  start ();
  EQ (write_text (open_file ("D15", 1), "last"), 4);
  EQ (add_loop ("LATE"), DOSPLUG_ERROR_INVALID);
  HAS (MESSAGE, "before the start");
}
