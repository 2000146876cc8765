/* Idling, the high memory area, and what Windows asks of DOS. */
#include "tests/support/guest.h"

enum
{
  INTERRUPTS_ON = 0x0200
};

/* How many of 640 calls sent the guest to sleep. */
static int
sleeps (uint8_t vector, uint16_t flags, void (*between) (void))
{
  int count = 0;

  for (int i = 0; i < 640; i++)
    {
      if (between)
        between ();
      load ((DosplugRegisters){ .ax = 0x1680 });
      R.flags = flags;
      count += machine_int (pc, vector) == DOSPLUG_WAITING;
    }
  return count;
}

static void
write_a_byte (void)
{
  write_text (1, "x");
}

static void
let_time_pass (void)
{
  set_word (0x40, 0x6C, (uint16_t) (word_at (0x40, 0x6C) + 1));
}

TEST (idling, a_program_sleeps_unless_it_is_at_work)
{
  start ();
  EQ (INT (0x2F, 0x1680), 0x1600);
  cr_expect_geq (sleeps (0x2F, INTERRUPTS_ON, NULL), 9);
  cr_expect_geq (sleeps (0x28, INTERRUPTS_ON, NULL), 9);
  EQ (sleeps (0x28, 0, NULL), 0);
  EQ (sleeps (0x28, INTERRUPTS_ON, write_a_byte), 0);
  EQ (sleeps (0x2F, INTERRUPTS_ON, let_time_pass), 0);
}

TEST (high_memory, dos_has_none_to_give)
{
  start ();
  for (uint16_t ax = 0x4A01; ax <= 0x4A02; ax++)
    {
      INT (0x2F, ax, .bx = 16);
      cr_assert (R.bx == 0 && R.es == 0xFFFF && R.di == 0xFFFF);
    }
}

/* Gives the address of a word that the DOS manager's patch table names. */
static uint8_t *
patched (unsigned entry)
{
  INT (0x2F, 0x1607, .bx = 0x15);
  EQ (R.cx, 1);
  return machine_at (pc, R.es, word_at (R.es, R.bx + entry));
}

TEST (windows, the_dos_manager_is_answered_as_dos_5_does)
{
  start ();
  DOS (0x3400);

  const uint8_t *in_dos = machine_at (pc, R.es, R.bx);

  cr_assert (patched (6) == in_dos);
  cr_assert (patched (8) == in_dos - 1 + 0x1E);
  cr_assert (patched (10) == in_dos - 1 - 11);
  EQ (INT (0x2F, 0x1607, .bx = 0x15, .cx = 3, .dx = 1), 0xB97C);
  cr_assert (R.cx == 0x58 && R.dx == 0xA2AB);
  INT (0x2F, 0x1607, .bx = 0x15, .cx = 3, .dx = 2);
  EQ (R.cx, 0);
  EQ (INT (0x2F, 0x1607, .bx = 0x15, .cx = 1, .dx = 0x1E), 0xB97C);
  EQ (R.bx, 0x1E);
  EQ (INT (0x2F, 0x1607, .bx = 0x15, .cx = 5), 0);
  EQ (INT (0x2F, 0x1607, .bx = 0x14), 0x1607);
  INT (0x2F, 0x1605, .bx = 0x1234);
  EQ (long_at (R.es, R.bx + 2U), DATA * 0x10000LL + 0x1234);
  cr_assert (long_at (R.es, R.bx + 14U) && R.cx == 0);
  INT (0x2F, 0x1606);
  boot ("msdos-4.00");
  INT (0x2F, 0x1607, .bx = 0x15);
  EQ (R.cx, 0);
}

TEST (windows, each_virtual_machine_has_its_own_column)
{
  boot_at_console ("msdos-5.00");

  uint8_t *machine = patched (8);

  INT (0x2F, 0x1605);
  *machine = 1;
  DOS (0x0B00);
  DOS (0x0200, .dx = '>');
  *machine = 2;
  DOS (0x0200, .dx = '\t');
  *machine = 1;
  DOS (0x0200, .dx = '\t');
  SAME (shown (DOSPLUG_CONSOLE), ">               ");
  INT (0x2F, 0x1606);
}

/* The callbacks show the page after BUFFER's in its place. */
static uint8_t *
paged (uint32_t address)
{
  return pc->memory + address + (address >> 12 == (DATA * 16 + BUFFER) >> 12 ? 0x1000 : 0);
}

static void
read_paged (void *context G_GNUC_UNUSED, uint32_t address, void *bytes, uint32_t count)
{
  for (uint32_t i = 0; i < count; i++)
    ((uint8_t *) bytes)[i] = *paged (address + i);
}

static void
write_paged (void *context G_GNUC_UNUSED, uint32_t address, const void *bytes, uint32_t count)
{
  for (uint32_t i = 0; i < count; i++)
    *paged (address + i) = ((const uint8_t *) bytes)[i];
}

TEST (paging, a_withdrawn_window_is_not_used_even_by_a_fast_path)
{
  prepare ();
  pc->host.read_memory = read_paged;
  pc->host.write_memory = write_paged;
  put_file ("f", "0123456789");
  start ();

  const int handle = open_file ("F", 0);

  SAME (read_text (handle, 2), "01");
  SAME (read_text (handle, 2), "23");
  API->use_window (pc->dos, 0);
  DOS (0x3F00, .bx = (uint16_t) handle, .cx = 2, .dx = BUFFER);
  BYTES (data (BUFFER), "23");
  BYTES (data (BUFFER + 0x1000), "45");
  API->use_window (pc->dos, 1);
  SAME (read_text (handle, 2), "67");
}
