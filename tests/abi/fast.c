/* The fast paths give what the ordinary handlers give. A host with no window has no fast paths, so
 * the same seeded calls are made on one with and one without. */
#include "tests/support/guest.h"

enum
{
  STEPS = 20000,
  REGISTERS = 14,
  SPAN = 0x2000
};

static void
read_memory (void *context G_GNUC_UNUSED, uint32_t address, void *bytes, uint32_t count)
{
  memcpy (bytes, pc->memory + address, count);
}

static void
write_memory (void *context G_GNUC_UNUSED, uint32_t address, const void *bytes, uint32_t count)
{
  memcpy (pc->memory + address, bytes, count);
}

static DosplugRegisters
random_call (GRand *rand)
{
  static const uint8_t functions[] = { 0x02, 0x06, 0x09, 0x3F, 0x3F, 0x3F, 0x40, 0x40, 0x40,
                                       0x42, 0x42, 0x19, 0x2F, 0x30, 0x35, 0x51, 0x54, 0x62 };
  const uint8_t ah = functions[g_rand_int_range (rand, 0, sizeof functions)];
  DosplugRegisters r = { .ax = ah << 8 | g_rand_int_range (rand, 0, 4) };

  r.bx = g_rand_int_range (rand, 1, 10);
  r.cx = g_rand_int_range (rand, 0, g_rand_boolean (rand) ? 4 : SPAN / 2);
  r.dx = BUFFER + g_rand_int_range (rand, 0, SPAN / 2);
  r.flags = g_rand_boolean (rand) ? CARRY : 0;
  if (ah == 0x42) /* now and then into another block of the cache */
    r.cx = r.cx % 8 ? 0 : r.cx / 8 % 3;
  if (ah == 0x3F && r.bx < 5) /* devices have no input here */
    r.bx = 5;
  if (g_rand_int_range (rand, 0, 50) == 0)
    r.ax = 0x5900;
  if (g_rand_int_range (rand, 0, 500) == 0)
    r = (DosplugRegisters){ 0x4600, r.bx, 1, .flags = 0 };
  return r;
}

/* As a thrifty host would: rubbish in what `reads` does not name, and only `changed` taken back. */
static void
call_thriftily (GRand *rubbish)
{
  const uint16_t missing = DOSPLUG_ALL_REGISTERS & ~API->reads (pc->dos)[R.ax >> 8];
  uint16_t cpu[REGISTERS], given[REGISTERS];

  memcpy (cpu, &R, sizeof cpu);
  for (int i = 0; i < REGISTERS; i++)
    given[i] = missing >> i & 1 ? g_rand_int (rubbish) : cpu[i];
  memcpy (&R, given, sizeof given);
  R.missing = missing;
  if (machine_int (pc, 0x21) == DOSPLUG_NEEDS_REGISTERS)
    {
      memcpy (&R, cpu, sizeof cpu);
      R.missing = 0;
      machine_int (pc, 0x21);
    }
  memcpy (given, &R, sizeof given);
  for (int i = 0; i < REGISTERS; i++)
    cpu[i] = R.changed >> i & 1 ? given[i] : cpu[i];
  memcpy (&R, cpu, sizeof cpu);
}

/* The registers after each call, and then all that was written anywhere. */
static GByteArray *
play (bool fast, uint32_t flags)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (21 + flags);
  g_autoptr (GRand) rubbish = g_rand_new_with_seed (1);
  g_autofree char *contents = NULL;
  GByteArray *story = g_byte_array_new ();
  gsize size = 0;

  prepare ();
  pc->host.flags = flags;
  pc->host.window_size = fast ? MACHINE_MEMORY : 0;
  pc->host.read_memory = read_memory;
  pc->host.write_memory = write_memory;
  start ();
  put_file ("F", "");
  for (int i = 0; i < 4; i++)
    EQ (open_file ("F", i % 3), 5 + i);
  for (int step = 0; step < STEPS; step++)
    {
      for (int i = 0; i < 8; i++)
        *data (BUFFER + g_rand_int_range (rand, 0, SPAN)) = "abc\r\n\b\t\x1A$"[step % 9];
      *data (BUFFER + SPAN) = '$';
      load (random_call (rand));
      if (fast)
        call_thriftily (rubbish);
      else
        machine_int (pc, 0x21);
      g_byte_array_append (story, (const uint8_t *) &R, REGISTERS * 2);
    }
  API->flush (pc->dos);
  cr_assert (g_file_get_contents (host_path ("F"), &contents, &size, NULL));
  g_byte_array_append (story, (const uint8_t *) contents, size);
  g_byte_array_append (story, (const uint8_t *) data (BUFFER), SPAN);
  for (int i = 0; i < MACHINE_STREAMS; i++)
    g_byte_array_append (story, pc->streams[i].output->data,
                         MIN (pc->streams[i].output->len, MACHINE_OUTPUT_LIMIT));
  return story;
}

static void
compare (uint32_t flags)
{
  g_autoptr (GByteArray) fast = play (true, flags);
  g_autoptr (GByteArray) slow = play (false, flags);

  for (guint i = 0; i < MIN (fast->len, slow->len); i++)
    if (fast->data[i] != slow->data[i])
      cr_assert_fail ("step %u, register %u: %02X, not %02X", i / 2 / REGISTERS, i / 2 % REGISTERS,
                      fast->data[i], slow->data[i]);
  EQ (fast->len, slow->len);
}

TEST (fast, agrees_at_a_console) { compare (0); }

TEST (fast, agrees_in_a_pipeline)
{
  compare (DOSPLUG_HOST_REDIRECT_STDOUT | DOSPLUG_HOST_REDIRECT_STDERR);
}

TEST (fast, the_usual_calls_need_few_registers)
{
  static const uint8_t functions[] = { 0x02, 0x06, 0x09, 0x40, 0x42, 0x3F };

  start ();
  put_file ("F", "0123456789");
  write_text (open_file ("F", 2), "0"); /* after which the block is known to have space */
  for (size_t i = 0; i < sizeof functions; i++)
    {
      const uint16_t missing = DOSPLUG_ALL_REGISTERS & ~API->reads (pc->dos)[functions[i]];
      const uint16_t cx = functions[i] != 0x42, dx = cx ? text ("x$") : 0;

      EQ (missing & DOSPLUG_SP, DOSPLUG_SP);
      DOS (functions[i] << 8, .bx = 5, .cx = cx, .dx = dx);
      DOS (functions[i] << 8, .bx = 5, .cx = cx, .dx = dx, .missing = missing);
      EQ (result, DOSPLUG_DONE);
    }
}
