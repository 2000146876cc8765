/* The host fails, and the guest must be told. */
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/guest.h"

/* Gives the limit that was in force. */
static rlim_t
limit (int resource, rlim_t most)
{
  struct rlimit was, wanted;

  signal (SIGXFSZ, SIG_IGN);
  getrlimit (resource, &was);
  wanted = (struct rlimit){ most, was.rlim_max };
  setrlimit (resource, &wanted);
  return was.rlim_cur;
}

TEST (faults, a_full_image_gives_a_short_count_and_keeps_the_rest)
{
  int written = 0, total = 0;

  mount_image ('A', 360, NULL);
  start ();
  create_file ("A:F");
  write_text (5, "first");
  while ((written = DOS (0x4000, .bx = 5, .cx = 0x4000, .dx = BUFFER)) == 0x4000)
    total += written;
  cr_assert_geq (written, 0);
  EQ (write_text (5, "x"), 0);
  OK (0x3E00, .bx = 5);
  DOS (0x3600, .dx = 1);
  EQ (R.bx, 0);
  EQ (R.ax * R.cx * R.dx, 5 + total + written);
  SAME (read_text (open_file ("A:F", 0), 5), "first");
}

TEST (faults, a_failed_deferred_write_is_reported_by_the_next_call)
{
  static const uint16_t calls[] = { 0x4000, 0x6800, 0x3E00 };

  for (size_t i = 0; i < G_N_ELEMENTS (calls); i++)
    {
      boot ("msdos-5.00");
      create_file ("F");
      write_text (5, "kept");
      API->tick (pc->dos);
      EQ (write_text (5, "lost"), 4);

      const rlim_t was = limit (RLIMIT_FSIZE, 4);

      API->tick (pc->dos);
      limit (RLIMIT_FSIZE, was);

      const int answer = DOS (calls[i], .bx = 5, .cx = 1, .dx = BUFFER);

      cr_expect (answer < 0 || (calls[i] == 0x4000 && answer == 0), "call %04X", calls[i]);
      SAME (host_file ("F"), "kept");
    }
}

TEST (faults, a_loss_that_the_guest_never_heard_of_reaches_the_host)
{
  start ();
  create_file ("F");
  write_text (5, "ab");
  write_text (5, "cd");

  const rlim_t was = limit (RLIMIT_FSIZE, 2);

  DOS (0x4C00);
  limit (RLIMIT_FSIZE, was);
  EQ (API->flush (pc->dos), DOSPLUG_ERROR_IO);
  HAS (API->message (pc->dos), "data");
}

TEST (faults, a_failing_stream_is_an_error)
{
  start ();
  pc->streams[DOSPLUG_STDIN].failure = pc->streams[DOSPLUG_STDOUT].failure = DOSPLUG_STREAM_ERROR;
  SAME (read_text (0, 1), "(error 5)");
  write_text (1, "lost");
  API->tick (pc->dos);
  EQ (write_text (1, "more"), -5);
  EQ (API->flush (pc->dos), DOSPLUG_ERROR_IO);
}

TEST (faults, a_closed_pipe_ends_the_run)
{
  start ();
  create_file ("F");
  write_text (5, "kept");
  pc->streams[DOSPLUG_STDOUT].failure = DOSPLUG_STREAM_END;
  for (int i = 0; i < 100000 && result == DOSPLUG_DONE; i++)
    DOS (0x0200, .dx = 'y');
  EQ (result, DOSPLUG_EXITED);
  EQ (API->ending (pc->dos, NULL), DOSPLUG_END_OUTPUT_CLOSED);
  SAME (host_file ("F"), "kept");
}

TEST (faults, no_descriptors_is_error_4)
{
  start ();
  put_file ("F", "kept");

  const rlim_t was = limit (RLIMIT_NOFILE, 0);
  const int opened = open_file ("F", 0), created = create_file ("F");

  limit (RLIMIT_NOFILE, was);
  EQ (opened, -4);
  EQ (created, -4);
  SAME (read_text (open_file ("F", 0), 9), "kept");
}

TEST (faults, a_drive_may_lose_its_directory)
{
  start ();
  EQ (g_rmdir (pc->root), 0);
  cr_expect_lt (create_file ("F"), 0);
  cr_expect_lt (DOS (0x3900, .dx = text ("D")), 0);
  cr_expect_lt (DOS (0x4E00, .dx = text ("*.*")), 0);
  EQ (write_text (1, "alive"), 5);
}

static void
write_and_be_killed (const char *name, uint16_t call)
{
  int status = 0;
  const pid_t child = fork ();

  if (child == 0)
    {
      write_text (create_file (name), "safe");
      DOS (call, .bx = 5);
      raise (SIGKILL);
    }
  waitpid (child, &status, 0);
  EQ (WTERMSIG (status), SIGKILL);
}

TEST (faults, sigkill_after_commit_or_close_loses_nothing)
{
  static const uint16_t calls[] = { 0x6800, 0x3E00 };

  for (size_t i = 0; i < G_N_ELEMENTS (calls); i++)
    {
      boot ("msdos-5.00");

      const char *image = mount_image ('A', 360, NULL);

      write_and_be_killed ("F", calls[i]);
      write_and_be_killed ("A:F", calls[i]);
      SAME (host_file ("F"), "safe");
      API->destroy (g_steal_pointer (&pc->dos));
      start ();
      EQ (API->mount (pc->dos, 'A', image, NULL), DOSPLUG_OK);
      SAME (read_text (open_file ("A:F", 0), 9), "safe");
    }
}
