/* Attaches the adapter to a DOSBox: answers DOSPLUG.COM's handshake, gives it a doorbell, chooses
 * the transport and starts the run. */
#include "hosts/dosbox/adapter/adapter.h"

#include "hosts/dosbox/adapter/callbacks.h"
#include "hosts/dosbox/adapter/command.h"
#include "hosts/dosbox/adapter/direct.h"
#include "hosts/dosbox/adapter/files.h"
#include "hosts/dosbox/adapter/internals.h"
#include "hosts/dosbox/adapter/interpose.h"
#include "hosts/dosbox/adapter/own-run.h"
#include "hosts/dosbox/adapter/prompt.h"
#include "hosts/dosbox/adapter/ram.h"
#include "hosts/dosbox/home.h"
#include "hosts/external/adapter/own-dos.h"
#include "hosts/external/adapter/portable.h"
#include "hosts/external/adapter/variables.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum
{
  VECTOR_TIMER = 0x08
};

const Fork *this_fork;
char home_drive;

static enum { DIRECT_UNTRIED, DIRECT_ON_TRIAL, DIRECT_WORKS, DIRECT_FAILS } direct;
static gboolean has_callbacks;
static Callback timer_handler;
static _Thread_local gboolean is_cpu_thread;

/* ---- DOSPLUG.COM's events ---- */

static void
choose_transport (const char *obstacle)
{
  direct = process_choose_direct (obstacle) ? DIRECT_WORKS : DIRECT_FAILS;
}

static void
on_attached (DosplugRegisters *registers)
{
  if (direct == DIRECT_UNTRIED)
    {
      const char *obstacle = process.transport == TRANSPORT_PORTABLE
                                 ? "it is switched off"
                                 : internals_find (has_callbacks);

      direct = DIRECT_ON_TRIAL;
      if (obstacle)
        choose_transport (obstacle);
    }
  registers->ax = direct == DIRECT_ON_TRIAL ? ASK_SELF_TEST : 0;
}

static void
start (DosplugRegisters *registers)
{
  if (direct == DIRECT_ON_TRIAL)
    choose_transport (internals_self_test_result (registers->bx));
  if (direct == DIRECT_WORKS)
    direct_select ();
  /* Each MKDIR would change that DOS's last error. */
  if (own_dos_is_wanted () && !has_callbacks)
    process_exit (status_refuse ("--dos host needs the direct transport, or at least %s's callback "
                                 "table, which was not found",
                                 this_fork->title));
  if (process.options->command)
    variables_inherit (registers->es);
  if (own_dos_is_wanted ())
    own_run_start (direct == DIRECT_WORKS, registers);
  else if (process.options->command)
    emulated_pc_run (registers->dx, registers);
  else
    prompt_start (registers);
}

static void
on_event (uint16_t entry, DosplugRegisters *registers)
{
  if (emulated_pc.session)
    return;
  if (entry == command_entry (ENTRY_ATTACHED))
    on_attached (registers);
  else if (entry == emulated_pc.stub->entries.start)
    start (registers);
}

/* ---- The handshake ---- */

static uintptr_t
on_doorbell (void)
{
  portable_serve_doorbell ();
  return 0;
}

static uintptr_t
tick (void)
{
  emulated_pc_tick_if_due ();
  return timer_handler ();
}

/* Again at each handshake, for DOSBox-X refills its table when it reboots. */
static void
install_callbacks (void)
{
  Callback *timer = callbacks_of_vector (VECTOR_TIMER);

  callbacks_set (CALLBACK_DOORBELL, on_doorbell);
  if (!timer || *timer == tick)
    return;
  timer_handler = *timer;
  *timer = tick;
}

/* The emulator is ending of its own accord. */
static void
abandon (void)
{
  if (!is_cpu_thread || !process_is_taken_over ())
    return;
  is_cpu_thread = FALSE;
  ram_keep_mapped (emulated_pc.ram);
  emulated_pc_abandon ();
}

/* The first handshake comes from our own drive. */
static void
take_over (const char *path)
{
  g_autofree char *home = g_path_get_dirname (path);

  process_take_over ();
  g_unsetenv ("LD_PRELOAD");
  files_protect (home);
  /* Its logger would announce it on the user's standard error, and then end all the same. */
  if (this_fork->is_staging)
    signal (SIGTERM, SIG_DFL);
  is_cpu_thread = TRUE;
  atexit (abandon);
}

static void
on_handshake (const char *path, uint16_t segment)
{
  uint8_t *ram = ram_find (segment);

  if (!emulated_pc.stub)
    take_over (path);
  else if (!ram)
    return;
  if (emulated_pc.session)
    {
      session_fail (emulated_pc.session, STATUS_FAILED, "the program rebooted the machine");
      emulated_pc_end (NULL);
    }
  if (!ram || !portable_attach (ram, segment, on_event))
    process_exit (status_refuse ("cannot find %s's memory", this_fork->title));
  has_callbacks = callbacks_find ();
  if (has_callbacks)
    install_callbacks ();
  emulated_pc.stub->doorbell_kind = has_callbacks ? DOORBELL_BY_CALLBACK : DOORBELL_BY_MKDIR;
}

gboolean
adapter_on_mkdir (const char *path)
{
  const char *name = strrchr (path, '/');
  guint64 segment;

  if (!this_fork || !name || !g_str_has_prefix (++name, COMMAND_HANDSHAKE))
    return FALSE;
  if (strcmp (name, COMMAND_DOORBELL) == 0 && emulated_pc.stub && !has_callbacks)
    portable_serve_doorbell ();
  else if (g_ascii_string_to_unsigned (name + strlen (COMMAND_HANDSHAKE), 16, 0, UINT16_MAX,
                                       &segment, NULL))
    on_handshake (path, (uint16_t) segment);
  else
    return FALSE;
  return TRUE;
}

/* ---- The emulator's ends that pass by atexit ---- */

/* That is how DOSBox Staging gives up. */
INTERPOSER void
abort (void)
{
  FIND_REAL (abort);

  abandon ();
  real ();
  _exit (STATUS_FAILED);
}

/* It reboots by starting itself anew in a child, which would have no adapter and outlive us. */
INTERPOSER pid_t
fork (void)
{
  FIND_REAL (fork);

  if (!is_cpu_thread || !this_fork->is_staging)
    return real ();
  abandon ();
  process_exit (status_refuse ("%s was reset, and dosplug cannot follow it", this_fork->title));
}

/* A script that starts the real DOSBox has this preloaded too, and passes it on. */
__attribute__ ((constructor)) static void
load (void)
{
  const Fork *fork = fork_named (g_getenv (FORK_VARIABLE));
  const char *home = g_getenv (HOME_VARIABLE);

  if (!fork || !home || !process_read_handover ())
    return;
  this_fork = fork;
  home_drive = *home;
  emulated_pc.has_a20_gate = TRUE;
  emulated_pc.has_window = process.options->window;
  internals_use_huge_pages ();
}
