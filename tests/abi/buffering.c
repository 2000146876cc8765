/* What the buffers promise: when written data reaches the host, and when a change is seen. */
#include <fcntl.h>
#include <unistd.h>

#include "tests/support/guest.h"

static void
write_in_pieces (void)
{
  prepare ();
  pc->streams[DOSPLUG_STDIN].open = true;
  set ("share", "on");
  start ();
  put_file ("F", "");
  EQ (open_file ("F", 0x12), 5);
  write_text (5, "ab");
  write_text (5, "cd");
}

TEST (buffering, these_calls_write_a_file_out)
{
  static const uint16_t calls[] = { 0x3E00, 0x6800, 0x6A00, 0x0D00, 0x5D01, 0x4C00, 0x0800 };

  for (size_t i = 0; i < G_N_ELEMENTS (calls); i++)
    {
      write_in_pieces ();
      DOS (calls[i], .bx = 5);
      cr_expect_str_eq (host_file ("F"), "abcd", "call %04X", calls[i]);
    }
}

TEST (buffering, so_do_exec_and_unlock)
{
  write_in_pieces ();
  EQ (exec ("A.COM"), 0);
  SAME (host_file ("F"), "abcd");
  write_text (5, "e");
  DOS (0x4C00);
  SAME (host_file ("F"), "abcde");
  OK (0x5C00, .bx = 5, .di = 10);
  write_text (5, "f");
  OK (0x5C01, .bx = 5, .di = 10);
  SAME (host_file ("F"), "abcdef");
}

TEST (buffering, so_do_tick_flush_and_destroy)
{
  write_in_pieces ();
  write_text (1, "1");
  API->tick (pc->dos);
  SAME (host_file ("F"), "abcd");
  SAME (delivered (DOSPLUG_STDOUT), "1");
  write_text (5, "e");
  EQ (API->flush (pc->dos), DOSPLUG_OK);
  SAME (host_file ("F"), "abcde");
  write_text (5, "f");
  write_text (1, "2");
  API->destroy (g_steal_pointer (&pc->dos));
  SAME (host_file ("F"), "abcdef");
  SAME (delivered (DOSPLUG_STDOUT), "2");
}

TEST (buffering, handles_and_fcbs_share_one_cache)
{
  start ();
  create_file ("F");
  open_file ("F", 0);
  write_text (5, "abc");
  SAME (read_text (6, 2), "ab");
  write_text (5, "d");
  SAME (read_text (6, 9), "cd");
  EQ (DOS_AL (0x0F00, .dx = fcb_named (FCB, "F")), 0);
  EQ (DOS_AL (0x1400, .dx = FCB), 3);
  SAME (data (DTA), "abcd");
}

static void
overwrite (const char *contents)
{
  const int descriptor = open (host_path ("F"), O_WRONLY);

  EQ (write (descriptor, contents, strlen (contents)), strlen (contents));
  close (descriptor);
}

TEST (buffering, a_change_is_seen_at_a_tick_open_or_search)
{
  start ();
  put_file ("F", "aaaaaaaa");
  open_file ("F", 0);
  SAME (read_text (5, 1), "a");
  overwrite ("bbbbbbbb");
  API->tick (pc->dos);
  SAME (read_text (5, 1), "b");
  overwrite ("cccccccc");
  open_file ("F", 0);
  SAME (read_text (5, 1), "c");
  overwrite ("ddddddddd");
  OK (0x4E00, .dx = text ("F"));
  EQ (long_at (DATA, DTA + 26), 9);
  SAME (read_text (5, 1), "d");
}

TEST (buffering, a_file_that_others_may_write_is_not_cached)
{
  set ("share", "on");
  start ();
  put_file ("F", "aaaa");
  open_file ("F", 0x42);
  SAME (read_text (5, 1), "a");
  overwrite ("bbbb");
  SAME (read_text (5, 1), "b");
  write_text (5, "c");
  write_text (5, "d");
  SAME (host_file ("F"), "bbcd");
}

static int32_t
write_to_one_place (void *context G_GNUC_UNUSED, DosplugStream stream G_GNUC_UNUSED,
                    const void *bytes, uint32_t count)
{
  g_byte_array_append (pc->streams[DOSPLUG_STDOUT].output, bytes, count);
  return (int32_t) count;
}

TEST (buffering, streams_keep_their_order_and_a_prompt_shows)
{
  prepare ();
  pc->host.flags |= DOSPLUG_HOST_REDIRECT_STDERR;
  pc->host.write = write_to_one_place;
  pc->streams[DOSPLUG_STDIN].open = true;
  start ();
  open_file ("CON", 1);
  for (int i = 0; i < 2; i++)
    {
      write_text (1, "a");
      DOS (0x0200, .dx = 'b');
      write_text (2, "c");
      write_text (2, "d");
      write_text (5, "e");
    }
  DOS (0x0900, .dx = text ("?$"));
  DOS (0x0100);
  EQ (result, DOSPLUG_WAITING);
  SAME (delivered (DOSPLUG_STDOUT), "abcdeabcde?");
}
