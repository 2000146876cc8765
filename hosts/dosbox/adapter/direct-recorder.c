/* Wraps DOSBox 0.74's callbacks for INT 20h, 21h and 27h. */
#include "hosts/dosbox/adapter/direct-recorder.h"
#include "hosts/dosbox/adapter/internals.h"
#include "hosts/external/adapter/own-dos.h"
#include "hosts/run/registers.h"

enum
{
  ARGUMENTS = DOSPLUG_ALL_REGISTERS & ~(DOSPLUG_SP | DOSPLUG_SS | DOSPLUG_CS | DOSPLUG_IP)
};

static Callback handlers[VECTOR_KEEP + 1];

static void
before (uint8_t vector)
{
  DosplugRegisters now, caller;

  internals_load (&now);
  caller = emulated_pc_after_iret (&now);
  own_dos_before (vector, &caller);
  internals_store (&caller, ARGUMENTS);
}

/* A new program is entered by RETF, and that is the end of no call. */
static void
after (void)
{
  DosplugRegisters now, caller;

  internals_load (&now);
  if (internals_returns_far (now.cs, now.ip))
    return;
  caller = emulated_pc_after_iret (&now);
  own_dos_after (&caller);
  internals_store (&caller, ARGUMENTS);
  emulated_pc_set_returned_flags (&now, caller.flags);
}

static uintptr_t
watch (uint8_t vector)
{
  uintptr_t result;

  before (vector);
  result = handlers[vector]();
  after ();
  emulated_pc_tick_if_due ();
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
wrap_handler (uint8_t vector, Callback watcher)
{
  Callback *entry = callbacks_of_vector (vector);

  if (!entry)
    return session_fail (emulated_pc.session, STATUS_FAILED, "DOSBox's INT %02Xh was not found",
                         vector);
  handlers[vector] = *entry;
  *entry = watcher;
  return TRUE;
}

gboolean
direct_recorder_install (void)
{
  return wrap_handler (VECTOR_TERMINATE, watch_terminate) && wrap_handler (VECTOR_DOS, watch_dos)
         && wrap_handler (VECTOR_KEEP, watch_keep);
}
