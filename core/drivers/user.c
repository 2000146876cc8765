/* INT 24h as a question. */
#include "core/drivers/user.h"

#include "core/dos.h"

enum
{
  TOPIC = 0x2400
};

Answer
ask_user (Dos *dos, const Fault *fault, DosError error)
{
  Question question = { .how = { .kind = ASK_INT_24, .topic = TOPIC, .may_take_long = true } };

  fault_describe (dos, fault, error, &question.how.r);
  if (vector_is_ours (dos, 0x24) || guest_byte (&dos->guest, SDA_FIELD (dos, error_mode))
      || ask (dos, &question))
    return ANSWER_FAIL;

  const uint8_t answer = question.how.r.al;

  if (answer == ANSWER_IGNORE && !(fault->flags & FAULT_MAY_IGNORE))
    return ANSWER_FAIL;
  return answer <= ANSWER_FAIL ? answer : ANSWER_ABORT;
}
