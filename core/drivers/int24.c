/* Calls INT 24h, and holds the rules for its answer. No other file does either. */
#include "core/drivers/int24.h"

#include "core/dos.h"

enum
{
  SDA_WANTED_DISK = 0x400 /* where DOS has a stack, and this one has none */
};

/* For a wrong disk, 59h points at the label and the serial number of the one to put back. */
void
int24_set_error (Dos *dos, const Fault *fault, DosError error)
{
  error_set_extended (dos, error);
  if (error != DOS_ERROR_WRONG_DISK || !drive_exists (dos, fault->drive))
    return;

  const FsDiskName name = fs_wanted_disk (dos->drives[fault->drive].fs);
  const Far at = far_add (dos->kernel.sda, SDA_WANTED_DISK);

  guest_store (&dos->guest, at, &name, sizeof name);
  guest_set_far (&dos->guest, SDA_FIELD (dos, error.pointer), at);
}

static void
describe (const Dos *dos, const Fault *fault, DosError error, Registers *r)
{
  if (has_quirk (dos, QUIRK_NO_CRITICAL_FAIL))
    r->ah = (uint8_t) (fault->flags & ~FAULT_MAY_IGNORE); /* DOS 2 does not name the choices */
  else
    r->ah = fault->flags | FAULT_MAY_FAIL | FAULT_MAY_RETRY;
  r->al = fault->drive;
  r->di
      = (uint16_t) ((error == DOS_ERROR_WRONG_DISK ? error : MIN (error, DOS_ERROR_GENERAL_FAILURE))
                    - DOS_ERROR_WRITE_PROTECT);
  r->bp = fault->device.segment;
  r->si = fault->device.offset;
}

static Int24Answer
allowed (const Dos *dos, const Fault *fault, uint8_t answer)
{
  if (answer == ANSWER_IGNORE)
    return fault->flags & FAULT_MAY_IGNORE ? ANSWER_IGNORE : ANSWER_FAIL;
  if (answer == ANSWER_FAIL && !has_quirk (dos, QUIRK_NO_CRITICAL_FAIL))
    return ANSWER_FAIL;
  return answer == ANSWER_RETRY ? ANSWER_RETRY : ANSWER_ABORT;
}

Int24Answer
call_int24 (Dos *dos, const Fault *fault, DosError error)
{
  const bool has_returned = dos->call.has_answer && dos->call.guest_call.tag == INT24_TAG;
  GuestExchange exchange = { .call = { .kind = GUEST_CALL_INT24, .tag = INT24_TAG } };

  if (guest_byte (&dos->guest, SDA_FIELD (dos, error_mode)))
    return ANSWER_FAIL; /* the handler itself has met an error */
  if (!has_returned && vector_is_ours (dos, 0x24) && !guest_call_is_pending (dos))
    return allowed (dos, fault, ANSWER_FAIL);
  describe (dos, fault, error, &exchange.call.r);
  return call_guest (dos, &exchange) ? ANSWER_FAIL : allowed (dos, fault, exchange.call.r.al);
}
