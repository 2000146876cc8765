/* Calls INT 24h as a guest call, for an error that is not the DOS call's own result. For one that
 * is, see core/entry/critical.c. */
#include "core/drivers/int24.h"

#include "core/dos.h"

enum
{
  TAG = 0x2400
};

Int24Answer
call_int24 (Dos *dos, const Fault *fault, DosError error)
{
  GuestExchange exchange
      = { .call = { .kind = GUEST_CALL_INT24, .tag = TAG, .may_take_long = true } };

  fault_describe (dos, fault, error, &exchange.call.r);
  if (vector_is_ours (dos, 0x24) || guest_byte (&dos->guest, SDA_FIELD (dos, error_mode))
      || call_guest (dos, &exchange))
    return ANSWER_FAIL;

  const uint8_t answer = exchange.call.r.al;

  if (answer == ANSWER_IGNORE && !(fault->flags & FAULT_MAY_IGNORE))
    return ANSWER_FAIL;
  return answer <= ANSWER_FAIL ? answer : ANSWER_ABORT;
}
