/* Raises INT 24h for the error that a handler has returned, and acts on the answer. */
#include "core/entry/critical.h"

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/entry/dispatch.h"
#include "core/entry/suspend.h"
#include "core/guest/stack.h"

enum
{
  SDA_WANTED_DISK = 0x400 /* where DOS has a stack, and this one has none */
};

static void
act_on (Dos *dos, Registers *r, uint8_t answer)
{
  const Fault fault = dos->fault;
  const bool can_fail = !has_quirk (dos, QUIRK_NO_CRITICAL_FAIL);

  if (answer == ANSWER_RETRY || (answer == ANSWER_IGNORE && fault.flags & FAULT_MAY_IGNORE))
    {
      dos->call.resumed = true;
      dos->call.ignores_faults = answer == ANSWER_IGNORE;
      dispatch_again (dos, r);
    }
  else if (answer == ANSWER_IGNORE || (answer == ANSWER_FAIL && can_fail))
    {
      dispatch_fail (dos, r, fault.failure);
    }
  else
    {
      dispatch_abort (dos, r, DOSPLUG_END_CRITICAL_ERROR);
    }
}

/* 59h then points at the label and the serial number of the disk to put back. */
static void
name_wanted_disk (Dos *dos, uint8_t drive)
{
  const FsDiskName name = fs_wanted_disk (dos->drives[drive].fs);
  const Far at = far_add (dos->kernel.sda, SDA_WANTED_DISK);

  guest_store (&dos->guest, at, &name, sizeof name);
  guest_set_far (&dos->guest, SDA_FIELD (dos, error.pointer), at);
}

void
critical_raise (Dos *dos, Registers *r, DosError error)
{
  const Fault fault = dos->call.fault;

  error_set_extended (dos, error);
  if (error == DOS_ERROR_WRONG_DISK && drive_exists (dos, fault.drive))
    name_wanted_disk (dos, fault.drive);
  if (guest_byte (&dos->guest, SDA_FIELD (dos, error_mode)))
    {
      dispatch_fail (dos, r, fault.failure); /* the handler itself has met an error */
      return;
    }
  dos->fault = fault;
  if (vector_is_ours (dos, 0x24))
    {
      act_on (dos, r, ANSWER_FAIL);
      return;
    }
  guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 1);
  suspend_call_out (dos, r, guest_far (&dos->guest, vector_address (0x24)),
                    STUB_AFTER_CRITICAL_ERROR);
  fault_describe (dos, &fault, error, r);
}

void
critical_resume (Dos *dos, Registers *r)
{
  const uint8_t answer = r->al;

  guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 0);
  OBSERVE (dos, answered, 0x24, answer);
  pop_caller_frame (dos, r);
  act_on (dos, r, answer);
}
