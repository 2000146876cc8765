/* Serves DOS's traps in callbacks of DOSBox's, for the direct transport. */
#include "hosts/dosbox/adapter/direct.h"

#include "hosts/dosbox/adapter/internals.h"

#include <string.h>

/* The last program's is released only here, for it is in use while that program ends. */
static DosplugBinding *binding;
static Callback bound;

/* What INT 21h needs, close together. */
static struct
{
  DosplugResult (*service) (Dosplug *dos, uint8_t vector, DosplugRegisters *registers);
  Dosplug *dos;
} hot;

static uint64_t
attend (void *context G_GNUC_UNUSED, DosplugResult answer)
{
  DosplugRegisters registers;

  if (answer != DOSPLUG_EXITED)
    return 0;
  internals_load (&registers);
  emulated_pc_end (&registers);
  internals_store (&registers, DOSPLUG_ALL_REGISTERS);
  return 0;
}

/* INT 21h has a plain function, because what a closure adds would put cheap calls behind DOSBox's.
 */
static uintptr_t
serve_int21 (void)
{
  DosplugRegisters registers;
  DosplugResult answer;

  emulated_pc_follow_paging (internals_is_virtual ());
  internals_load (&registers);
  answer = hot.service (hot.dos, DOSPLUG_TRAP, &registers);
  internals_store (&registers, registers.changed);
  emulated_pc.dos_was_called = TRUE;
  if (G_UNLIKELY (answer != DOSPLUG_DONE))
    attend (NULL, answer);
  emulated_pc_tick_if_due ();
  return 0;
}

static uintptr_t
serve_other_traps (void)
{
  emulated_pc_follow_paging (internals_is_virtual ());
  return bound ();
}

/* A mouse handler, say, may outlive its program and call what is left of the stubs. */
static void
disconnect (void)
{
  callbacks_set (CALLBACK_INT21, callbacks_ignore);
  callbacks_set (CALLBACK_TRAP, callbacks_ignore);
}

static void
speed_up_int21 (void)
{
  uint8_t code[CALLBACK_CODE_SIZE];
  FarPointer stub;

  emulated_pc_read (VECTOR_DOS * sizeof stub, &stub, sizeof stub);
  emulated_pc_read (linear (stub.segment, stub.offset), code, sizeof code);
  if (memcmp (code, emulated_pc.transport.trap_code, sizeof code) != 0)
    return;
  hot.service = emulated_pc.session->api->service;
  hot.dos = emulated_pc.session->dos;
  callbacks_set (CALLBACK_INT21, serve_int21);
  callbacks_make_code (CALLBACK_INT21, code);
  emulated_pc_write (linear (stub.segment, stub.offset), code, sizeof code);
}

static gboolean
connect (void)
{
  Session *session = emulated_pc.session;
  const DosplugBindingApi *bind = session->api->extension (DOSPLUG_BINDING);
  DosplugSlot slot = internals_registers;
  DosplugFunction callback;

  if (!bind)
    return session_fail (session, STATUS_FAILED, "the library lacks " DOSPLUG_BINDING);
  slot.attend = attend;
  bind->release (binding);
  if (bind->slot (session->dos, &slot, &callback, &binding) != DOSPLUG_OK)
    return session_fail (session, STATUS_FAILED, "cannot make a callback for DOSBox");
  bound = (Callback) callback;
  callbacks_set (CALLBACK_TRAP, serve_other_traps);
  speed_up_int21 ();
  return TRUE;
}

void
direct_select (void)
{
  emulated_pc.transport = (Transport){ internals_read,
                                       internals_write,
                                       internals_written,
                                       .ram_is_current = TRUE,
                                       .trap_code_size = CALLBACK_CODE_SIZE,
                                       .connect = connect,
                                       .disconnect = disconnect };
  callbacks_make_code (CALLBACK_TRAP, emulated_pc.transport.trap_code);
  disconnect ();
}
