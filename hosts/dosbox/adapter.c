/* The adapter for DOSBox: finds its RAM, hears the doorbell, and answers DOSPLUG.COM. */
#include "hosts/common/registers.h"
#include "hosts/dosbox/command.h"
#include "hosts/dosbox/direct.h"
#include "hosts/dosbox/internals.h"
#include "hosts/dosbox/interpose.h"
#include "hosts/dosbox/own-dos.h"
#include "hosts/dosbox/prompt.h"
#include "hosts/remote/portable.h"

#include <math.h>
#include <stdlib.h>

enum
{
  CANDIDATES_MAX = 16
};

/* C++'s operators new[] and delete[]. */
INTERPOSER void *new_array (size_t size) __asm__("_Znam");
INTERPOSER void delete_array (void *array) __asm__("_ZdaPv");

/* DOSBox's RAM is one of the arrays whose size is whole megabytes. */
static uint8_t *candidates[CANDIDATES_MAX];
static _Thread_local gboolean is_cpu_thread;

static enum { DIRECT_UNTRIED, DIRECT_ON_TRIAL, DIRECT_WORKS, DIRECT_FAILS } direct;

/* ---- DOSPLUG.COM's events ---- */

static void
choose_transport (const char *obstacle)
{
  if (obstacle && own_dos_is_wanted ())
    process_exit (status_refuse ("--dos host needs the direct transport: %s", obstacle));
  direct = process_choose_direct (obstacle) ? DIRECT_WORKS : DIRECT_FAILS;
}

static void
greet (DosplugRegisters *registers)
{
  if (direct == DIRECT_UNTRIED)
    {
      const char *obstacle
          = process.transport == TRANSPORT_PORTABLE ? "it is switched off" : internals_find ();

      direct = DIRECT_ON_TRIAL;
      if (obstacle)
        choose_transport (obstacle);
    }
  registers->ax = (direct == DIRECT_ON_TRIAL ? ASK_SELF_TEST : 0)
                  | (process.options->command ? 0 : ASK_SURVEY);
}

static void
start (DosplugRegisters *registers)
{
  uint16_t end_segment = registers->dx;

  if (direct == DIRECT_ON_TRIAL)
    choose_transport (internals_verdict (registers->bx));
  if (direct == DIRECT_WORKS)
    direct_link ();
  if (own_dos_is_wanted ())
    own_dos_start (end_segment);
  else if (process.options->command)
    machine_run (end_segment, registers);
  else
    prompt_start (end_segment, low (registers->ax), registers);
  if (machine.session && direct == DIRECT_WORKS && !own_dos_is_wanted () && !direct_bind ())
    machine_end (registers);
}

static void
on_event (uint16_t entry, DosplugRegisters *registers)
{
  if (machine.session)
    return;
  if (entry == command_entry (ENTRY_GREET))
    greet (registers);
  else if (entry == machine.stub->entries.start)
    start (registers);
}

static gboolean
attach (uint16_t segment)
{
  for (size_t i = 0; i < CANDIDATES_MAX; i++)
    if (candidates[i] && portable_attach (candidates[i], segment, on_event))
      return TRUE;
  return FALSE;
}

/* ---- What DOSBox calls ---- */

INTERPOSER double
sin (double x) // NOLINT(readability-inconsistent-declaration-parameter-name)
{
  FIND_REAL (sin);

  if (!is_cpu_thread)
    return real (x);
  if (machine.stub && machine.stub->bell == COMMAND_BELL)
    {
      machine.stub->bell = 0;
      portable_ring ();
      return x;
    }
  if (!machine.session && x >= COMMAND_HELLO && x <= COMMAND_HELLO + UINT16_MAX
      && !attach ((uint16_t) (x - COMMAND_HELLO)) && !machine.stub)
    process_exit (status_refuse ("cannot find DOSBox's memory"));
  return real (x);
}

void *
new_array (size_t size)
{
  static void *(*real) (size_t size);
  uint8_t *array;

  if (!real)
    real = (void *(*) (size_t)) dlsym (RTLD_NEXT, "_Znam");
  array = real (size);
  if (!is_cpu_thread || !size || size % MEGABYTE)
    return array;
  for (size_t i = 0; i < CANDIDATES_MAX; i++)
    if (!candidates[i])
      return candidates[i] = array;
  return array;
}

void
delete_array (void *array)
{
  static void (*real) (void *array);

  if (!real)
    real = (void (*) (void *)) dlsym (RTLD_NEXT, "_ZdaPv");
  for (size_t i = 0; array && is_cpu_thread && i < CANDIDATES_MAX; i++)
    if (candidates[i] == array)
      candidates[i] = NULL;
  /* DOSBox is shutting down, and this is the last moment at which DOS can reach the guest. */
  if (array && array == machine.ram)
    {
      machine_abandon ();
      machine.stub = NULL;
    }
  real (array);
}

/* A script that starts the real DOSBox has this preloaded too, and passes it on. */
__attribute__ ((constructor)) static void
load (void)
{
  if (!dlsym (RTLD_NEXT, "SDL_PollEvent") || !process_adopt ())
    return;
  g_unsetenv ("LD_PRELOAD");
  is_cpu_thread = TRUE;
  machine.has_a20_gate = TRUE;
  machine.has_window = process.options->window;
  internals_use_huge_pages ();
  atexit (machine_abandon);
  if (own_dos_is_wanted ())
    own_dos_prepare ();
  else if (!process.options->command)
    prompt_prepare ();
}
