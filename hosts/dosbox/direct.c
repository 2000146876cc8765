/* The callbacks of the direct transport. */
#include "hosts/dosbox/direct.h"

#include "hosts/dosbox/internals.h"

#include <string.h>

enum
{
  CALLBACK_BOUND,
  CALLBACK_PLAIN,
  VECTOR_DOS = 0x21
};

/* The last program's is released only here, for it is in use while that program ends. */
static DosplugBinding *binding;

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
  machine_end (&registers);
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

  internals_load (&registers);
  answer = hot.service (hot.dos, DOSPLUG_TRAP, &registers);
  internals_store (&registers, registers.changed);
  machine.dos_was_called = TRUE;
  if (G_UNLIKELY (answer != DOSPLUG_DONE))
    attend (NULL, answer);
  machine_tick_if_due ();
  return 0;
}

static uintptr_t
ignore (void)
{
  return 0;
}

/* A mouse handler, say, may outlive its program and call what is left of the stubs. */
static void
disconnect (void)
{
  internals_set_callback (CALLBACK_PLAIN, ignore, machine.link.trap_code);
  internals_set_callback (CALLBACK_BOUND, ignore, machine.link.trap_code);
}

void
direct_link (void)
{
  machine.link = (Link){ internals_read,
                         internals_write,
                         internals_written,
                         .ram_is_current = TRUE,
                         .trap_code_size = CALLBACK_CODE_SIZE,
                         .disconnect = disconnect };
  disconnect ();
}

static void
speed_up_int21 (void)
{
  uint8_t code[CALLBACK_CODE_SIZE];
  FarPointer stub;

  machine_read (VECTOR_DOS * sizeof stub, &stub, sizeof stub);
  machine_read (linear (stub.segment, stub.offset), code, sizeof code);
  if (memcmp (code, machine.link.trap_code, sizeof code) != 0)
    return;
  hot.service = machine.session->api->service;
  hot.dos = machine.session->dos;
  internals_set_callback (CALLBACK_PLAIN, serve_int21, code);
  machine_write (linear (stub.segment, stub.offset), code, sizeof code);
}

gboolean
direct_bind (void)
{
  Session *session = machine.session;
  const DosplugBindingApi *bind = session->api->extension (DOSPLUG_BINDING);
  DosplugSlot slot = internals_registers;
  DosplugFunction callback;

  if (!bind)
    return session_fail (session, STATUS_FAILED, "the library lacks " DOSPLUG_BINDING);
  slot.attend = attend;
  bind->release (binding);
  if (bind->slot (session->dos, &slot, &callback, &binding) != DOSPLUG_OK)
    return session_fail (session, STATUS_FAILED, "cannot make a callback for DOSBox");
  internals_set_callback (CALLBACK_BOUND, (Callback) callback, machine.link.trap_code);
  speed_up_int21 ();
  return TRUE;
}
