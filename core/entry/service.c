/* Serves a call that the fast paths have declined, whether it came by a trap or by an INT.
 *
 * Inside the core, the registers are always those that the guest will go on with: at first the
 * caller's, as if its INT had already returned. At a trap the caller's CS, IP and flags are in a
 * frame on the stack, so this file pops the frame first and pushes it again last. */
#include "core/entry/service.h"

#include "core/dos.h"
#include "core/drivers/deferred.h"
#include "core/entry/call-out.h"
#include "core/entry/dispatch.h"
#include "core/guest/stack.h"
#include "core/process/terminate.h"

enum
{
  LAST_CALL_5_FUNCTION = 0x24
};

int
service_caller (const Dos *dos, uint8_t vector, Registers *r)
{
  if (vector != DOSPLUG_TRAP)
    return vector_is_call (dos, vector) && vector_is_ours (dos, vector) ? vector : -1;

  const KernelStub stub = stub_at (dos, r);

  if (stub > STUB_CALL_5)
    return -1;
  pop_interrupt_frame (dos, r);
  if (stub != STUB_CALL_5)
    return stub_vector (stub);
  r->ah = r->cl > LAST_CALL_5_FUNCTION ? 0xFF : r->cl; /* no DOS has a call FFh */
  return 0x21;
}

/* Guest code has come to a stub that is not a call. */
static void
resume (Dos *dos, KernelStub stub, Registers *r)
{
  if (stub == STUB_AFTER_LAST_PROGRAM)
    terminate_run (dos);
  else if (stub == STUB_BOOT)
    {
      dos->call.vector = VECTOR_BOOT;
      dispatch_again (dos, r);
    }
  else
    call_out_returned (dos, stub, r);
}

/* False if the interrupt is not DOS's to answer. */
static bool
serve (Dos *dos, uint8_t vector, Registers *r)
{
  const KernelStub stub = vector == DOSPLUG_TRAP ? stub_at (dos, r) : STUB_COUNT;

  if (stub > STUB_CALL_5 && stub < STUB_COUNT)
    {
      resume (dos, stub, r);
      return true;
    }

  const int call = service_caller (dos, vector, r);

  if (call < 0)
    return false;
  if (call == 0x21 && stub != STUB_IN_SECTION && windows_wants_section (dos, r))
    {
      call_far (dos, r, stub_address (dos, STUB_SECTION));
      return true;
    }
  if (!(call == 0x2F && multiplex_is_scan (dos, r)) && dispatch_call (dos, (uint8_t) call, r))
    return true;
  if (stub == STUB_MULTIPLEX)
    call_out_pass_on (dos, r);
  return stub != STUB_COUNT;
}

/* When the last program has ended, the only guest calls that can be running are deferred ones. */
static bool
is_in_deferred_call (const Dos *dos)
{
  return dos->ending <= DOSPLUG_END_RESIDENT
         && (dos->guest_calls.depth || guest_byte (&dos->guest, SDA_FIELD (dos, error_mode)));
}

static void
begin_call (Dos *dos)
{
  dos->call = (CallState){ .can_call_guest = true };
  if (dos->guest_calls.journal->len)
    g_byte_array_set_size (dos->guest_calls.journal, 0);
  dos->watchdog.waited = 0;
  windows_follow_vm (dos);
}

/* It asks for the sizes of files, when the call can no longer wait for them. */
static void
update_file_table (Dos *dos)
{
  dos->call.can_call_guest = false;
  file_table_return_all (dos);
}

/* Whatever the call has left for guest code to do is done before the caller goes on. */
static void
end_call (Dos *dos, Registers *r)
{
  update_file_table (dos);
  if (dos->call.sleeps)
    call_out_to_sleep (dos, r);
  if (deferred_calls_are_due (dos))
    {
      journal_seek (dos, 0);
      journal_forget (dos, 0);
      dos->call.vector = VECTOR_DEFERRED;
      dos->call.can_call_guest = true;
      dispatch_again (dos, r);
      update_file_table (dos);
    }
}

static bool
has_exited (const Dos *dos)
{
  return dos->ending != DOSPLUG_END_RUNNING && !output_screen_waits (&dos->output)
         && !screen_has_call (&dos->bios_console.screen) && !deferred_calls_are_due (dos)
         && !is_in_deferred_call (dos);
}

static uint16_t
differences (const Registers *a, const Registers *b)
{
  unsigned mask = 0;

  for (unsigned i = 0; i < REGISTER_COUNT; i++)
    mask |= (unsigned) (a->words[i] != b->words[i]) << i;
  return (uint16_t) mask;
}

DosplugResult
service_in_full (Dos *dos, uint8_t vector, Registers *r)
{
  const Registers before = *r;

  r->changed = 0;
  if (!dos->kernel.shell || (vector != DOSPLUG_TRAP && !vector_is_call (dos, vector)))
    return DOSPLUG_NOT_MINE;
  if (has_exited (dos))
    return DOSPLUG_EXITED;
  if (r->missing)
    return DOSPLUG_NEEDS_REGISTERS;

  begin_call (dos);

  const bool is_mine = serve (dos, vector, r);

  if (is_mine)
    end_call (dos, r);
  dos->call.can_call_guest = false;
  if (dos->host_devices.count)
    host_devices_notify (dos);
  if (!is_mine)
    return DOSPLUG_NOT_MINE;

  const bool shows = call_out_to_screen (dos, r);
  const bool exited = !shows && has_exited (dos);

  if (vector == DOSPLUG_TRAP)
    {
      push_interrupt_frame (dos, r);
      r->cs = before.cs;
      r->ip = before.ip;
      r->flags = before.flags;
    }
  r->changed = differences (&before, r);
  if (exited)
    {
      dos_write_back (dos);
      return DOSPLUG_EXITED;
    }
  return dos->call.waits && !shows ? DOSPLUG_WAITING : DOSPLUG_DONE;
}
