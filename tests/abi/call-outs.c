/* Calls out to guest code that nest, never return, are paused, or are saved half-way. */
#include "dosplug-state.h"
#include "tests/support/guest-driver.h"
#include "tests/support/guest.h"
#include "tests/support/scene.h"

enum
{
  DISK = 0x7000, /* the segment of a RAM disk */
  ROOT_OFFSET = 2 * 512
};

static bool
succeed (GuestDriver *driver G_GNUC_UNUSED, RequestCommand command G_GNUC_UNUSED)
{
  return true;
}

static bool
fail (GuestDriver *driver G_GNUC_UNUSED, RequestCommand command G_GNUC_UNUSED)
{
  return false;
}

static GuestDriver
ram_disk (Machine *machine)
{
  return (GuestDriver){ machine, machine_at (machine, DISK, 0), MEDIA_SAME, succeed };
}

static int
answer (Int24Choice choice)
{
  R.ax = (uint16_t) choice;
  return iret ();
}

static void
jam_printer (void)
{
  hook (0x24);
  pc->streams[DOSPLUG_PRINTER].failure = DOSPLUG_STREAM_ERROR;
  write_text (4, "page");
  cr_assert (in_handler (0x24));
  R.ip = 0x100;
}

TEST (call_outs, nested_critical_errors_each_keep_their_fault)
{
  start ();

  GuestDriver driver = ram_disk (pc);

  driver.on_request = fail;
  guest_driver_install (&driver);
  jam_printer ();
  DOS (0x3900, .dx = text ("E:D"));
  guest_driver_play (&driver, result);
  cr_assert (in_handler (0x24));
  EQ (answer (INT24_IGNORE), -3); /* which a directory does not allow */
  EQ (answer (INT24_IGNORE), 4);
}

TEST (call_outs, handlers_that_never_return_do_not_displace_a_waiting_call)
{
  boot_at_console ("msdos-5.00");
  *data (BUFFER) = 20;
  TYPE (DOSPLUG_CONSOLE, "ha");
  DOS (0x0A00, .dx = BUFFER);

  const DosplugRegisters waiting = R;

  for (int i = 0; i < 40; i++)
    {
      R.sp = (uint16_t) (waiting.sp - 2 * i);
      jam_printer ();
    }
  DOS (0x0D00);
  R = waiting;
  TYPE (DOSPLUG_CONSOLE, "lf\r");
  iret ();
  SAME (data (BUFFER + 2), "half\r");
}

TEST (call_outs, int_24h_may_return_on_another_stack_and_twice)
{
  enum
  {
    FRAMES = 6 + 24
  };

  start ();
  jam_printer ();

  const uint8_t *frames = machine_at (pc, R.ss, R.sp);

  for (uint16_t top = BUFFER; top <= BUFFER + 0x100; top += 0x100)
    {
      memcpy (data (top), frames, FRAMES);
      R.ss = DATA;
      R.sp = top;
      EQ (answer (INT24_FAIL), -5);
      cr_assert (R.ss == DATA && R.sp == top + FRAMES && R.bx == 4);
    }
}

TEST (call_outs, the_status_outlasts_a_hooked_terminate_address)
{
  start ();

  const uint16_t psp = current_psp (), ip = word_at (psp, 0x0A), cs = word_at (psp, 0x0C);
  uint8_t code = 0;

  set_word (psp, 0x0C, HANDLERS);
  DOS (0x4C07);
  cr_assert (result == DOSPLUG_DONE && R.cs == HANDLERS);
  R.cs = cs;
  R.ip = ip + 2;
  EQ (machine_int (pc, DOSPLUG_TRAP), DOSPLUG_EXITED);
  EQ (API->ending (pc->dos, &code), DOSPLUG_END_NORMAL);
  EQ (code, 7);
}

/* ---- The watchdog ---- */

static int64_t
stand_still (void *context G_GNUC_UNUSED)
{
  return G_GINT64_CONSTANT (800000000) * G_USEC_PER_SEC;
}

static Machine *
machine_in_driver (int64_t (*clock) (void *), uint8_t bios_timer, uint32_t flags)
{
  Machine *machine = machine_new (dosplug_entry (DOSPLUG_ABI_VERSION));
  GuestDriver driver = ram_disk (machine);

  machine->host.clock = clock;
  machine->host.flags |= flags;
  cr_assert (!machine_create (machine) && !machine_start (machine, NULL, ""));
  guest_driver_install (&driver);
  *machine_at (machine, 0x40, 0x6C) = bios_timer;
  machine->r.ax = 0x3600;
  machine->r.dx = DRIVER_DRIVE + 1;
  machine_int (machine, 0x21);
  return machine;
}

static bool
tick_ends (const Machine *machine)
{
  machine->api->tick (machine->dos);
  return machine->api->ending (machine->dos, NULL) != DOSPLUG_END_RUNNING;
}

Test (call_outs, a_driver_is_timed_only_while_the_machine_runs, .timeout = 600)
{
  g_autoptr (Machine) by_clock = machine_in_driver (stand_still, 0, 0);
  g_autoptr (Machine) by_timer = machine_in_driver (NULL, 1, 0);
  g_autoptr (Machine) clockless = machine_in_driver (NULL, 0, 0);
  g_autoptr (Machine) running
      = machine_in_driver (stand_still, 1, DOSPLUG_HOST_TICKS_WHILE_RUNNING);

  for (int ticks_since = 0; ticks_since < 5; g_usleep (G_USEC_PER_SEC / 20))
    {
      const bool has_ended = tick_ends (running);

      ticks_since += tick_ends (clockless) && has_ended;
      cr_assert (!tick_ends (by_clock) && !tick_ends (by_timer));
    }
}

/* ---- States that release 1.0 saved ---- */

static void
load_fixture (const char *stem)
{
  const DosplugStateApi *api = API->extension (DOSPLUG_STATE);
  g_autofree char *machine = NULL, *state = NULL;
  gsize machine_size = 0, state_size = 0;
  uint32_t lost = 1;

  cr_assert (g_file_get_contents (keep (g_strconcat (FIXTURES "/", stem, ".machine", NULL)),
                                  &machine, &machine_size, NULL));
  cr_assert (g_file_get_contents (keep (g_strconcat (FIXTURES "/", stem, ".state", NULL)), &state,
                                  &state_size, NULL));
  scene_unpack_machine (pc, (const uint8_t *) machine, machine_size);
  EQ (API->mount (pc->dos, 'C', pc->root, NULL), DOSPLUG_OK);
  EQ (api->load (pc->dos, state, (uint32_t) state_size, 0, &lost), DOSPLUG_OK);
  EQ (lost, 0);
}

/* In both, a write of "page" to the printer has failed, and its INT 24h handler has made E:\D. The
 * first is in the driver's first write for that, and the second in INT 24h since the write failed.
 */
TEST (call_outs, version_1_goes_on_from_a_driver_and_from_int_24h)
{
  for (int in_int24 = 0; in_int24 < 2; in_int24++)
    {
      prepare ();
      create ();
      load_fixture (in_int24 ? "version-1-in-int24" : "version-1-in-driver");

      GuestDriver driver = ram_disk (pc);

      if (in_int24)
        answer (INT24_RETRY);
      guest_driver_play (&driver, DOSPLUG_DONE);
      cr_assert (!(R.flags & CARRY) && R.cs == HANDLERS);
      BYTES (driver.disk + ROOT_OFFSET, "D          \x10");
      EQ (answer (in_int24 ? INT24_RETRY : INT24_FAIL), in_int24 ? 4 : -5);
      SAME (shown (DOSPLUG_PRINTER), in_int24 ? "page" : "");
      EQ (API->flush (pc->dos), DOSPLUG_OK);
    }
}
