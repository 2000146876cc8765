/* The ways in which a host can give memory. */
#include "tests/support/guest.h"

static uint8_t shadow[MACHINE_MEMORY];
static uint32_t highest;

static void
read_memory (void *context G_GNUC_UNUSED, uint32_t address, void *bytes, uint32_t count)
{
  highest = MAX (highest, address + count - 1);
  for (uint32_t i = 0; i < count; i++)
    ((uint8_t *) bytes)[i] = pc->memory[(address + i) % MACHINE_MEMORY];
}

static void
write_memory (void *context G_GNUC_UNUSED, uint32_t address, const void *bytes, uint32_t count)
{
  for (uint32_t i = 0; i < count; i++)
    {
      const uint32_t at = (address + i) % MACHINE_MEMORY;

      shadow[at] = pc->memory[at] = ((const uint8_t *) bytes)[i];
    }
}

static void
memory_written (void *context G_GNUC_UNUSED, uint32_t address, uint32_t count)
{
  memcpy (shadow + address, pc->memory + address, count);
}

static void
prepare_callbacks (uint32_t window_size, uint32_t flags)
{
  prepare ();
  pc->host.window = window_size ? pc->memory : NULL;
  pc->host.window_size = window_size;
  pc->host.flags |= flags;
  pc->host.read_memory = read_memory;
  pc->host.write_memory = write_memory;
}

/* Every byte that DOS changes must have reached the shadow. The test's own are copied there. */
static void
work_in_full_view (void)
{
  start ();
  put_file ("A.COM", "0123456789");
  g_strlcpy (data (FCB), "\3A       COM", 13);

  const uint16_t name = text ("A.COM");
  const DosplugRegisters calls[] = {
    { 0x3D02, .dx = name },
    { 0x3F00, 5, 2, BUFFER },
    { 0x3F00, 5, 2, BUFFER + 2 },
    { 0x3F00, 5, 1, BUFFER + 4 },
    { 0x4000, 1, 5, BUFFER },
    { 0x4E00, .dx = name },
    { 0x0F00, .dx = FCB },
    { 0x1400, .dx = FCB },
    { .ax = 0x5200 },
    { 0x4800, .bx = 16 },
    { 0x2560, .dx = 1 },
    { 0x3301, .dx = 1 },
    { 0x5000, .bx = current_psp () },
    { 0x1A00, .dx = 0x300 },
    { 0x4B00, 0x400, .dx = name },
    { .ax = 0x4C00 },
  };

  memcpy (shadow + DATA * 16, data (0), 0x10000);
  for (size_t i = 0; i < G_N_ELEMENTS (calls); i++)
    {
      cr_expect_geq (interrupt (0x21, calls[i]), 0, "call %04X", calls[i].ax);
      cr_assert (!memcmp (shadow, pc->memory, MACHINE_MEMORY), "call %04X", calls[i].ax);
    }
  SAME (shown (DOSPLUG_STDOUT), "01234");
}

TEST (memory, callbacks_alone_will_do)
{
  prepare_callbacks (0, 0);
  work_in_full_view ();
}

TEST (memory, a_read_only_window_is_not_written)
{
  prepare_callbacks (MACHINE_MEMORY, DOSPLUG_HOST_READ_ONLY_WINDOW);
  work_in_full_view ();
}

TEST (memory, every_write_through_the_window_is_reported)
{
  prepare ();
  pc->host.memory_written = memory_written;
  work_in_full_view ();
}

TEST (memory, a_transfer_may_cross_the_edge_of_the_window)
{
  prepare_callbacks (DATA * 16 + BUFFER + 3, 0);
  pc->host.memory_written = memory_written;
  work_in_full_view ();
}

TEST (memory, addresses_wrap_unless_there_is_an_a20_gate)
{
  for (int gate = 0; gate <= 1; gate++)
    {
      prepare_callbacks (0xA0000, gate ? DOSPLUG_HOST_A20_GATE : 0);
      start ();
      memcpy (pc->memory + MACHINE_MEMORY - 2, "ab", 2);
      memcpy (pc->memory, "cd", 2);
      EQ (DOS (0x4000, .bx = 1, .cx = 4, .ds = 0xFFFF, .dx = 0x0E), 4);
      SAME (shown (DOSPLUG_STDOUT), "abcd");
      EQ (highest, gate ? 0x100001 : 0xFFFFF);
    }
}

TEST (memory, what_the_host_does_not_give_reads_as_ff)
{
  prepare ();
  pc->host.window_size = 0xA0000;
  start ();
  TYPE (DOSPLUG_STDIN, "xy");
  EQ (DOS (0x3F00, .cx = 2, .ds = 0xB800), 2);
  EQ (word_at (0xB800, 0), 0);
  DOS (0x4000, .bx = 1, .cx = 2, .ds = 0xB800);
  SAME (shown (DOSPLUG_STDOUT), "\xFF\xFF");
}

TEST (memory, upper_memory_is_used_once_it_is_linked)
{
  start ();
  EQ (DOS (0x5803, .bx = 1), -1);
  prepare ();
  pc->host.upper_segment = 0xD000;
  pc->host.upper_paragraphs = 0x1000;
  start ();
  EQ (DOS_AL (0x5802), 0);
  OK (0x5801, .bx = 0x80);
  cr_assert_lt (DOS (0x4800, .bx = 0x10), 0xA000);
  OK (0x5803, .bx = 1);
  EQ (DOS_AL (0x5802), 1);
  EQ (DOS (0x4800, .bx = 0x10), 0xD001);
  cr_assert_lt (DOS (0x4800, .bx = 0x2000), 0xA000); /* high first, then low */
  OK (0x5801, .bx = 0x40);
  EQ (DOS (0x4800, .bx = 0x2000), -8);
  OK (0x4900, .es = 0xD001);
  OK (0x5803, .bx = 0);
  EQ (DOS (0x5803, .bx = 2), -1);
}
