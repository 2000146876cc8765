/* Stands in front of DOSBox's handlers for INT 20h, 21h and 27h. */
#include "hosts/dosbox/own-dos.h"

#include "dosplug-trace.h"
#include "hosts/common/registers.h"
#include "hosts/dosbox/batch.h"
#include "hosts/dosbox/home.h"
#include "hosts/dosbox/internals.h"
#include "hosts/dosbox/own-launch.h"

#include <stdio.h>
#include <string.h>

enum
{
  VECTOR_TERMINATE = 0x20,
  VECTOR_DOS = 0x21,
  VECTOR_KEEP = 0x27,
  GET_TIME = 0x2C,
  GET_DEVICE_INFORMATION = 0x4400,

  /* In the swappable data area. */
  DTA_ADDRESS = 0xB2C,
  PSP_ADDRESS = 0xB30,

  CONSOLE_INFORMATION = 0x80D3,
  HUNDREDTH = G_USEC_PER_SEC / 100
};

static struct
{
  Rehearsal *rehearsal;
  Callback handlers[VECTOR_KEEP + 1];
  gboolean is_running, has_ended;
  uint8_t exit_code;
  const DosplugTraceApi *trace;
  DosplugApi api;
} own;

gboolean
own_dos_is_wanted (void)
{
  const RunOptions *options = process.options;

  return options->command && options->dos && g_ascii_strcasecmp (options->dos, "host") == 0;
}

static void
require_drive (char letter, const char *path, const char *options)
{
  const char *obstacle = options && strstr (options, "overlay=")
                             ? "DOSBox has no overlays"
                             : batch_mount (letter, path, options);

  /* Where the plugin has its own tools, DOSBox has too. */
  if (obstacle && (letter != 'Z' || drives_include (process.options, letter)))
    process_exit (status_refuse ("--dos host: drive %c: %s", letter, obstacle));
}

void
own_dos_prepare (void)
{
  own.rehearsal = rehearsal_new (require_drive);
}

/* ---- The session asks the library about the run, and gets DOSBox's answers ---- */

static DosplugEndReason
ending (const Dosplug *dos G_GNUC_UNUSED, uint8_t *exit_code)
{
  *exit_code = own.exit_code;
  return own.has_ended ? DOSPLUG_END_NORMAL : DOSPLUG_END_RUNNING;
}

static DosplugStatus
flush (Dosplug *dos G_GNUC_UNUSED)
{
  fflush (NULL);
  return DOSPLUG_OK;
}

static void
tick (Dosplug *dos)
{
  flush (dos);
}

/* ---- Calls ---- */

static uint16_t
current_psp (void)
{
  uint16_t psp;

  machine_read (PSP_ADDRESS, &psp, sizeof psp);
  return psp;
}

/* Two answers come from the way that we run DOSBox, not from its DOS: it has no frozen clock, and
 * some handles that stand for the console are files of ours. `call` has the arguments. */
static void
mend_answer (const DosplugRegisters *call)
{
  int64_t clock = machine.session->frozen_clock % G_TIME_SPAN_DAY;
  DosplugRegisters answer = { .ax = CONSOLE_INFORMATION, .dx = CONSOLE_INFORMATION };

  if (call->ax == GET_DEVICE_INFORMATION && own_launch_is_console (current_psp (), call->bx))
    internals_store (&answer, DOSPLUG_AX | DOSPLUG_DX);
  if (high (call->ax) != GET_TIME || !machine.session->frozen_clock)
    return;
  answer.cx = pair ((unsigned) (clock / G_TIME_SPAN_HOUR),
                    (unsigned) (clock % G_TIME_SPAN_HOUR / G_TIME_SPAN_MINUTE));
  answer.dx = pair ((unsigned) (clock % G_TIME_SPAN_MINUTE / G_TIME_SPAN_SECOND),
                    (unsigned) (clock % G_TIME_SPAN_SECOND / HUNDREDTH));
  internals_store (&answer, DOSPLUG_CX | DOSPLUG_DX);
}

static void
show_entry (uint8_t vector, const DosplugRegisters *registers)
{
  DosplugRegisters caller = machine_after_iret (registers);
  FarPointer dta;

  machine_read (DTA_ADDRESS, &dta, sizeof dta);
  own.trace->enter (machine.session->dos, vector, &caller,
                    &(DosplugTraceProcess){ current_psp (), dta.segment, dta.offset });
}

/* The registers of the program that the handler is about to return to. */
static DosplugRegisters
resumed (void)
{
  DosplugRegisters now, after;

  internals_load (&now);
  after = machine_after_iret (&now);
  if (internals_returns_far (now.cs, now.ip))
    {
      after.sp = (uint16_t) (now.sp + sizeof (FarPointer));
      after.flags = FLAG_INTERRUPT;
    }
  return after;
}

static uintptr_t
watch (uint8_t vector)
{
  Session *session = machine.session;
  DosplugRegisters registers;
  uintptr_t result;

  if (!own.is_running)
    {
      own.is_running = TRUE;
      if (!own_launch (own.handlers[VECTOR_DOS], own.rehearsal))
        machine_end (NULL);
      return 0;
    }
  internals_load (&registers);
  if (session->tracer)
    show_entry (vector, &registers);
  result = own.handlers[vector]();
  if (vector == VECTOR_DOS)
    mend_answer (&registers);
  registers = resumed ();
  if (session->tracer)
    own.trace->leave (session->dos, &registers);
  if (registers.cs == machine.stub_segment)
    {
      own.has_ended = TRUE;
      own.exit_code = own_launch_exit_code ();
      machine_end (NULL);
    }
  machine.dos_was_called = TRUE;
  machine_tick_if_due ();
  return result;
}

static uintptr_t
watch_terminate (void)
{
  return watch (VECTOR_TERMINATE);
}

static uintptr_t
watch_dos (void)
{
  return watch (VECTOR_DOS);
}

static uintptr_t
watch_keep (void)
{
  return watch (VECTOR_KEEP);
}

static gboolean
stand_in (uint8_t vector, Callback watcher)
{
  Callback *entry = internals_handler (vector);

  if (!entry)
    return session_fail (machine.session, STATUS_FAILED, "DOSBox's INT %02Xh was not found",
                         vector);
  own.handlers[vector] = *entry;
  *entry = watcher;
  return TRUE;
}

void
own_dos_start (uint16_t end_segment)
{
  Session *session = machine_open (process.options, process_fds, end_segment);

  own.trace = session->api->extension (DOSPLUG_TRACE);
  own.api = *session->api;
  own.api.ending = ending;
  own.api.flush = flush;
  own.api.tick = tick;
  session->api = &own.api;
  if (!session_create (session) || !stand_in (VECTOR_TERMINATE, watch_terminate)
      || !stand_in (VECTOR_DOS, watch_dos) || !stand_in (VECTOR_KEEP, watch_keep))
    machine_end (NULL);
}
