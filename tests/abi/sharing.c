/* What a program sees of another run, and of SHARE's way with its own open files. */
#include <sys/stat.h>

#include "hostfs/os/config.h"
#include "tests/support/guest.h"

/* A second machine on the drive C: of the first. */
static Machine *
second_run (void)
{
  if (!OS_HAS_OFD_LOCKS)
    cr_skip_test ("POSIX's locks do not hold between two instances in one process");

  Machine *first = pc, *second = machine_new (API);

  g_free (second->root);
  second->root = g_strdup (first->root);
  pc = second;
  start ();
  pc = first;
  return second;
}

static void
start_with_share (void)
{
  create ();
  EQ (set ("share", "on"), DOSPLUG_OK);
  start ();
}

TEST (sharing, a_lock_without_share_answers_1_and_holds)
{
  start ();
  put_file ("F", "0123");

  Machine *first = pc;
  g_autoptr (Machine) second = second_run ();

  EQ (open_file ("F", 0x42), 5);
  EQ (DOS (0x5C00, .bx = 5, .di = 4), -1);
  EQ (DOS (0x5C00, .bx = 5, .di = 4), -1);
  pc = second;
  EQ (open_file ("F", 0x42), 5);
  EQ (DOS (0x5C00, .bx = 5, .di = 4), -0x21);
  EQ (write_text (5, "x"), -5);
  EQ (extended_error (), 0x21);
  pc = first;
  EQ (DOS (0x5C01, .bx = 5, .di = 4), -1);
  pc = second;
  EQ (DOS (0x5C00, .bx = 5, .di = 4), -1);
  pc = first;
}

TEST (sharing, a_program_that_another_run_has_open_starts)
{
  start_with_share ();
  put_file ("APP.COM", "\xC3");

  Machine *first = pc;
  g_autoptr (Machine) second = second_run ();

  pc = second;
  EQ (open_file ("APP.COM", 0xA0), 5);
  pc = first;

  const uint16_t parent = current_psp ();

  exec ("APP.COM");
  cr_assert_neq (current_psp (), parent);
  EQ (open_file ("APP.COM", 0xA0), 5);
}

TEST (sharing, an_fcb_is_a_reader_until_it_writes)
{
  start ();
  put_file ("F", "0123");

  Machine *first = pc;
  g_autoptr (Machine) second = second_run ();

  EQ (DOS_AL (0x0F00, .dx = fcb_named (FCB, "F")), 0);
  pc = second;
  EQ (open_file ("F", 0x20), 5);
  pc = first;
  EQ (DOS_AL (0x2200, .dx = FCB), 1);
  SAME (host_file ("F"), "0123");
  pc = second;
  OK (0x3E00, .bx = 5);
  pc = first;
  EQ (DOS_AL (0x2200, .dx = FCB), 0);
  pc = second;
  EQ (open_file ("F", 0x20), -5);
  pc = first;
}

TEST (sharing, closing_an_own_file_frees_its_handles)
{
  start_with_share ();
  for (int way = 0; way < 4; way++)
    {
      EQ (create_file ("F"), 5);
      EQ (DOS (0x4500, .bx = 5), 6);
      if (way == 0)
        OK (0x4100, .dx = text ("F"));
      else if (way == 1)
        OK (0x4301, .dx = text ("F"));
      else if (way == 2)
        OK (0x5600, .dx = text ("F"), .di = text ("G"));
      else
        {
          set_word (DATA, BUFFER + 20, current_psp ());
          OK (0x5D04, .dx = BUFFER);
        }
      EQ (create_file ("KEEP"), 5);
      EQ (write_text (6, "stray"), -6);
      OK (0x3E00, .bx = 5);
    }
}

TEST (sharing, a_file_that_others_have_open_stays_open)
{
  start_with_share ();
  EQ (create_file ("F"), 5);
  EQ (create_file ("G"), 6);

  Machine *first = pc;
  g_autoptr (Machine) second = second_run ();

  pc = second;
  EQ (open_file ("F", 0), 5);
  pc = first;
  cr_assert_lt (DOS (0x4100, .dx = text ("F")), 0);
  EQ (write_text (5, "x"), 1);
  exec ("CHILD.COM");
  EQ (open_file ("G", 2), 7);
  cr_assert_lt (DOS (0x4100, .dx = text ("G")), 0);
  EQ (write_text (7, "x"), 1);
}

TEST (sharing, a_new_read_only_file_can_be_read)
{
  start_with_share ();
  EQ (DOS (0x3C00, .cx = 1, .dx = text ("F")), 5);
  EQ (open_file ("F", 0x00), 6);
  EQ (open_file ("F", 0x40), 7);
  EQ (open_file ("F", 0x10), -5);
}

TEST (sharing, clearing_read_only_lets_the_group_write)
{
  static const mode_t modes[][2] = { { 0664, 0664 }, { 0666, 0664 }, { 0600, 0600 } };
  struct stat status;

  if (!g_file_test ("/proc/self/status", G_FILE_TEST_EXISTS))
    cr_skip_test ("the umask cannot be read");
  start ();
  put_file ("F", "");
  umask (002);
  for (size_t i = 0; i < G_N_ELEMENTS (modes); i++)
    {
      EQ (chmod (host_path ("F"), modes[i][0]), 0);
      OK (0x4301, .cx = 1, .dx = text ("F"));
      OK (0x4301, .dx = text ("F"));
      EQ (stat (host_path ("F"), &status), 0);
      EQ (status.st_mode & 0777, modes[i][1]);
    }
}
