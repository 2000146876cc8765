/* The two ways into `service`, and what a host may leave out. */
#include "tests/support/guest.h"

TEST (service, a_trap_edits_the_frame_and_not_the_registers)
{
  static const uint16_t calls[] = { 0x3E00, 0x4000, 0x4000, 0x4000 };

  prepare ();
  memcpy (pc->host.trap_code, "\xFE\x38\x07\x01", 4);
  pc->host.trap_code_size = 4;
  start ();
  BYTES (machine_at (pc, word_at (0, 0x86), word_at (0, 0x84)), "\xFE\x38\x07\x01\xCF");
  for (size_t i = 0; i < G_N_ELEMENTS (calls); i++)
    {
      const bool fails = i == 0;

      load ((DosplugRegisters){ calls[i], fails ? 99 : 1, 1, text ("x"), .flags = !fails });
      enter_stub (0x21);

      const DosplugRegisters before = R;

      EQ (machine_int (pc, DOSPLUG_TRAP), DOSPLUG_DONE);
      EQ (R.ax, fails ? 6 : 1);
      EQ (word_at (R.ss, R.sp + 4) & CARRY, fails);
      cr_assert (R.cs == before.cs && R.ip == before.ip && R.flags == before.flags);
      EQ (R.changed, DOSPLUG_AX);
    }
}

TEST (service, a_trap_starts_a_child_by_switching_stacks)
{
  start ();
  put_file ("A.COM", "\xC3");
  load ((DosplugRegisters){ 0x4B00, BUFFER, .dx = text ("A.COM") });
  enter_stub (0x21);
  EQ (machine_int (pc, DOSPLUG_TRAP), DOSPLUG_DONE);
  EQ (R.changed & (DOSPLUG_CS | DOSPLUG_IP | DOSPLUG_FLAGS | DOSPLUG_SS), DOSPLUG_SS);
  EQ (word_at (R.ss, R.sp), 0x100);
  EQ (word_at (R.ss, R.sp + 2), R.ds);
}

TEST (service, what_is_hooked_or_foreign_is_not_ours)
{
  start ();
  write_text (1, "a");
  INT (0x10, 0x0E41);
  EQ (result, DOSPLUG_NOT_MINE);
  INT (0x2F, 0x4300);
  EQ (result, DOSPLUG_NOT_MINE);
  INT (DOSPLUG_TRAP, 0x3000); /* from the program's own code */
  EQ (result, DOSPLUG_NOT_MINE);
  hook (0x21);
  EQ (write_text (1, "b"), 0x4000);
  EQ (result, DOSPLUG_NOT_MINE);
  EQ (R.changed, 0);
  SAME (shown (DOSPLUG_STDOUT), "a");
}

TEST (service, the_multiplex_stub_passes_on_to_the_machine)
{
  prepare ();
  hook (0x2F);
  start ();
  EQ (INT (0x2F, 0x1200), 0x12FF);
  EQ (INT (0x2F, 0x1000), 0x1000);
  EQ (INT (0x2F, 0x1400), 0x1400);
  load ((DosplugRegisters){ .ax = 0x4300 });
  enter_stub (0x2F);
  EQ (machine_int (pc, DOSPLUG_TRAP), DOSPLUG_DONE);
  EQ (long_at (R.ss, R.sp), (uint32_t) HANDLERS << 16 | 0x2F);
  EQ (R.ax, 0x4300);
}

TEST (service, missing_registers_are_asked_for)
{
  start ();
  EQ (API->reads (pc->dos)[0x3C], DOSPLUG_ALL_REGISTERS);
  DOS (0x3C00, .dx = text ("A"), .missing = DOSPLUG_SI);
  EQ (result, DOSPLUG_NEEDS_REGISTERS);
  EQ (R.changed, 0);
  SAME (host_file ("A"), "(none)");
}

static void
expect_input (DosplugRegisters call, uint16_t offset, uint32_t least)
{
  DosplugRange ranges[4];
  bool covered = false;

  load (call);
  for (uint32_t i = API->inputs (pc->dos, 0x21, &R, ranges, 4); i-- > 0;)
    covered |= ranges[i].address <= DATA * 16U + offset
               && ranges[i].address + ranges[i].count >= DATA * 16U + offset + least;
  cr_expect (covered, "call %04X", call.ax);
}

TEST (service, inputs_names_the_buffers_of_a_call)
{
  DosplugRange range = { 0 };

  start ();
  set_word (DATA, FCB + 14, 100);
  expect_input ((DosplugRegisters){ 0x4000, 1, 300, BUFFER }, BUFFER, 300);
  expect_input ((DosplugRegisters){ 0x0900, .dx = BUFFER }, BUFFER, 1000);
  expect_input ((DosplugRegisters){ 0x0A00, .dx = BUFFER }, BUFFER, 257);
  expect_input ((DosplugRegisters){ 0x5600, .dx = TEXTS, .di = BUFFER }, TEXTS, 128);
  expect_input ((DosplugRegisters){ 0x5600, .dx = TEXTS, .di = BUFFER }, BUFFER, 128);
  expect_input ((DosplugRegisters){ 0x4B00, BUFFER, .dx = TEXTS }, BUFFER, 14);
  expect_input ((DosplugRegisters){ 0x4B03, BUFFER, .dx = TEXTS }, BUFFER, 4);
  expect_input ((DosplugRegisters){ .ax = 0x4F00 }, DTA, 21);
  expect_input ((DosplugRegisters){ 0x2800, .cx = 3, .dx = FCB }, DTA, 300);
  expect_input ((DosplugRegisters){ 0x2800, .cx = 3, .dx = FCB }, FCB, 37);
  EQ (API->inputs (pc->dos, 0x21, &R, NULL, 0), 0);
  EQ (API->inputs (pc->dos, 0x10, &R, &range, 1), 0);
  load ((DosplugRegisters){ 0x4000, 1, 5, BUFFER });
  enter_stub (0x21);
  EQ (API->inputs (pc->dos, DOSPLUG_TRAP, &R, &range, 1), 1);
  EQ (range.count, 5);
  SAME (shown (DOSPLUG_STDOUT), "");
}

TEST (service, streams_are_optional)
{
  prepare ();
  pc->host.read = NULL;
  pc->host.peek = NULL;
  pc->host.write = NULL;
  pc->host.seek = NULL;
  start ();
  EQ (write_text (1, "dropped"), 7);
  SAME (read_text (0, 5), "");
  EQ (DOS_AL (0x0B00), 0);
  OK (0x4201, .bx = 1);
  EQ (API->flush (pc->dos), DOSPLUG_OK);
}

TEST (service, a_server_call_takes_its_registers_from_memory)
{
  start ();
  memcpy (data (BUFFER), (uint16_t[]){ 0x4000, 1, 2, text ("hi"), 0, 0, DATA, DATA }, 16);
  EQ (DOS (0x5D00, .dx = BUFFER), 2);
  SAME (shown (DOSPLUG_STDOUT), "hi");
  memcpy (data (BUFFER), (uint16_t[]){ 0x5D00, 0, 0, BUFFER }, 8);
  EQ (DOS (0x5D00, .dx = BUFFER), -1);
}

TEST (service, a_simple_call_forgets_the_locus_unless_dos_answers_it_first)
{
  start ();
  EQ (DOS_ERROR (0x3D00, .dx = text ("ABSENT")), 2);
  DOS (0x6200);
  EQ (DOS (0x5900), 2);
  EQ (R.cx >> 8, 2);
  DOS (0x1900);
  EQ (DOS (0x5900), 2);
  EQ (R.cx >> 8, 1);
}
