/* Waiting for keys, editing lines, and input that has ended. */
#include "tests/support/guest.h"

#define KEYS(literal) TYPE (DOSPLUG_CONSOLE, literal)
#define SCREEN shown (DOSPLUG_CONSOLE)

TEST (console, a_call_waits_and_then_returns_as_if_it_had_not)
{
  boot_at_console ("msdos-5.00");
  DOS (0x3400);

  const DosplugRegisters before = R;
  const uint8_t *in_dos = machine_at (pc, R.es, R.bx);

  DOS (0x0100, .si = 0x1234);
  for (int i = 0; i < 3; i++, iret ())
    {
      EQ (result, DOSPLUG_WAITING);
      EQ (*in_dos, 1);
    }
  KEYS ("k");
  EQ (iret (), 0x016B);
  EQ (result, DOSPLUG_DONE);
  EQ (*in_dos, 0);
  cr_assert (R.si == 0x1234 && R.sp == before.sp && R.cs == before.cs && R.ip == before.ip);
  SAME (SCREEN, "k");
}

TEST (console, polls_do_not_wait)
{
  boot_at_console ("msdos-5.00");
  EQ (DOS_AL (0x0B00), 0);
  EQ (DOS_AL (0x0600, .dx = 0xFF), 0);
  EQ (R.flags & ZERO, ZERO);
  KEYS ("\0;");
  EQ (DOS_AL (0x0B00), 0xFF);
  EQ (DOS_AL (0x0600, .dx = 0xFF), 0);
  EQ (R.flags & ZERO, 0);
  EQ (DOS_AL (0x0700), ';');
}

TEST (console, type_ahead_is_dropped_only_once)
{
  boot_at_console ("msdos-5.00");
  KEYS ("early");
  DOS (0x0C08);
  EQ (result, DOSPLUG_WAITING);
  KEYS ("k");
  EQ (iret () & 0xFF, 'k');
}

/* The keys come one at a time, with a wait before each. The template is "abcdef". */
#define EDIT(keys, line, echo) edit (keys "\r", sizeof (keys), line, echo "\r")
static void
edit (const char *keys, size_t count, const char *line, const char *echo)
{
  memcpy (data (BUFFER), "\x09\6abcdef\r", 10);
  DOS (0x0A00, .dx = BUFFER);
  for (size_t i = 0; i < count && result == DOSPLUG_WAITING; i++)
    {
      feed (DOSPLUG_CONSOLE, &keys[i], 1);
      iret ();
    }
  EQ (result, DOSPLUG_DONE);
  SAME (keep (g_strndup (data (BUFFER + 2), *data (BUFFER + 1))), line);
  SAME (SCREEN, echo);
}

#define F1 "\0;"
#define F2 "\0<"
#define F3 "\0="
#define F4 "\0>"
#define F5 "\0?"
#define F6 "\0@"
#define LEFT "\0K"
#define RIGHT "\0M"
#define INSERT "\0R"
#define DELETE "\0S"

TEST (console, the_line_editor_has_dos_keys)
{
  boot_at_console ("msdos-5.00");
  EDIT ("xy\bz", "xz", "xy\b \bz");
  EDIT ("\bx" LEFT, "", "x\b \b");
  EDIT ("123456789", "12345678", "12345678\a");
  EDIT ("x\x1By", "y", "x\\\r\ny");
  EDIT ("x\ny", "xy", "x\r\ny");
  EDIT ("\x01\b", "", "^A\b \b\b \b");
  EDIT ("123456\t\b", "123456", "123456  \b \b\b \b");
  EDIT (F1 RIGHT, "ab", "ab");
  EDIT (F2 "d", "abc", "abc");
  EDIT (F2 "z", "", "");
  EDIT ("X" F3, "Xbcdef", "Xbcdef");
  EDIT (F4 "d" F3, "def", "def");
  EDIT ("xy" F5 F3, "xy", "xy@\r\nxy");
  EDIT (F6, "\x1A", "^Z");
  EDIT (F1 INSERT "X" F3, "aXbcdef", "aXbcdef");
  EDIT (DELETE F3, "bcdef", "bcdef");
}

TEST (console, a_cooked_read_hands_out_a_line_and_a_raw_one_does_not)
{
  boot_at_console ("msdos-5.00");
  KEYS ("hello\r\x1A\r");
  SAME (read_text (0, 3), "hel");
  SAME (read_text (0, 80), "lo\r\n");
  SAME (read_text (0, 80), "");
  SAME (SCREEN, "hello\r\n^Z\r\n");
  OK (0x4401, .dx = 0xE3);
  KEYS ("\3\r\x1A");
  SAME (read_text (0, 3), "\3\r\x1A");
  SAME (SCREEN, "");
}

TEST (console, a_read_of_a_pipe_fills_its_count)
{
  start ();
  pc->streams[DOSPLUG_STDIN].open = true;
  TYPE (DOSPLUG_STDIN, "ab");
  DOS (0x3F00, .cx = 4, .dx = BUFFER);
  EQ (result, DOSPLUG_WAITING);
  TYPE (DOSPLUG_STDIN, "cdef");
  EQ (iret (), 4);
  SAME (data (BUFFER), "abcd");
  EQ (pc->streams[DOSPLUG_STDIN].next, 4); /* nothing is read ahead */
  EQ (DOS (0x4200, .dx = 1), 1);
  SAME (read_text (0, 1), "b");
}

static int
calls_until_stopped (uint16_t ax)
{
  int count = 0;

  boot ("msdos-5.00");
  while (count < 1000000 && (DOS (ax, .cx = 1, .dx = BUFFER), result == DOSPLUG_DONE))
    count++;
  EQ (API->ending (pc->dos, NULL), DOSPLUG_END_INPUT_ENDED);
  HAS (API->message (pc->dos), "input has ended");
  return count;
}

TEST (console, a_program_that_keeps_asking_after_the_end_is_stopped)
{
  start ();
  EQ (DOS_AL (0x0800), 0x1A);
  EQ (calls_until_stopped (0x0800), 16);
  EQ (calls_until_stopped (0x3F00), 256);
  cr_expect_leq (abs (calls_until_stopped (0x0B00) - 250000), 1);
}

TEST (console, ctrl_s_holds_output_and_ctrl_p_copies_it)
{
  boot_at_console ("msdos-5.00");
  KEYS ("\x13");
  API->tick (pc->dos);
  DOS (0x0200, .dx = 'a');
  EQ (result, DOSPLUG_WAITING);
  SAME (SCREEN, "");
  KEYS ("q\x10");
  iret ();
  DOS (0x0200, .dx = 'b');
  KEYS ("\x10");
  API->tick (pc->dos);
  DOS (0x0200, .dx = 'c');
  SAME (SCREEN, "abc");
  SAME (shown (DOSPLUG_PRINTER), "ab");
}

TEST (console, the_bios_can_be_the_console)
{
  prepare ();
  pc->host.flags = DOSPLUG_HOST_BIOS_CONSOLE | DOSPLUG_HOST_IDLE_HALT;
  start ();
  set_word (0x40, 0x1A, 0x3C); /* the ring's last place, and then its first */
  set_word (0x40, 0x1C, 0x20);
  set_word (0x40, 0x3C, 0x1E61);
  set_word (0x40, 0x1E, 0x48E0);
  EQ (DOS_AL (0x0800), 'a');
  EQ (DOS_AL (0x0800), 0);
  EQ (DOS_AL (0x0800), 0x48);
  hook (0x10);
  DOS (0x0200, .dx = 'x');
  cr_assert (in_handler (0x10) && R.ax == 0x0E78);
  iret ();
  SAME (SCREEN, "");
  DOS (0x0800);
  EQ (result, DOSPLUG_WAITING);
  cr_assert (memmem (machine_at (pc, R.cs, R.ip), 5, "\xFB\xF4", 2)); /* sti; hlt */
}
