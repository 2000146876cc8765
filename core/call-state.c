/* Records what the call under way needs of core/entry: a wait, a guest call or INT 24h. */
#include "core/call-state.h"

#include "core/calls/errors.h"
#include "core/dos.h"
#include "core/drivers/block.h"

DosError
suspend_for (Dos *dos, Suspension why)
{
  if (dos->call.suspension != SUSPEND_GUEST_CALL && dos->call.suspension != SUSPEND_ABORT)
    dos->call.suspension = why;
  return DOS_PENDING;
}

void
fault_in_directory (Dos *dos, uint8_t drive)
{
  dos->locus = LOCUS_DISK;
  dos->call.fault = (Fault){ .failure = DOS_ERROR_PATH_NOT_FOUND,
                             .flags = FAULT_IN_DIRECTORY,
                             .drive = drive,
                             .device = drive_driver (dos, drive),
                             .silent = dos->call.fault.silent };
}

bool
fault_is_critical (const Dos *dos, DosError error)
{
  const Fault *fault = &dos->call.fault;
  const bool violation = error >= DOS_ERROR_SHARING_VIOLATION && error <= DOS_ERROR_FCB_UNAVAILABLE;

  return fault->failure && !fault->silent
         && (error_is_of_device (error) || (violation && fault->on_violation));
}

bool
call_is_pending (const Dos *dos)
{
  return dos->kernel.shell
         && (guest_byte (&dos->guest, SDA_FIELD (dos, in_dos))
             || guest_byte (&dos->guest, SDA_FIELD (dos, error_mode)));
}

void
calls_abandon (Dos *dos)
{
  guest_set_byte (&dos->guest, SDA_FIELD (dos, in_dos), 0);
  guest_set_byte (&dos->guest, SDA_FIELD (dos, error_mode), 0);
  dos->guest_calls.depth = 0;
  dos->guest_calls.is_watched = false;
}
