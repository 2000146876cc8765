/* Questions, and the journal of their answers. */
#include "core/drivers/ask.h"

#include <string.h>

#include "core/dos.h"

enum
{
  ERRAND_LIMIT = 0x100000, /* no one call makes as many: only a handler that recurses */
  TOPIC_CHOICE = 0
};

/* What stands before each item of a journal. */
typedef struct
{
  uint32_t topic, size;
} Label;

bool
is_asking (const Dos *dos)
{
  return dos->call.suspension == SUSPEND_ASK;
}

uint32_t
journal_mark (const Dos *dos)
{
  return dos->call.journal_next;
}

void
journal_forget (Dos *dos, uint32_t mark)
{
  if (is_asking (dos) || mark >= dos->asking.journal->len)
    return;
  if (dos->call.journal_next < dos->asking.journal->len)
    dos->call.has_answer = false; /* it was to come after what is dropped unread */
  g_byte_array_set_size (dos->asking.journal, mark);
  dos->call.journal_next = mark;
}

/* If this run has taken another course than the last, the rest of the journal is of no use. */
static bool
recall (Dos *dos, Label wanted, void *data)
{
  const GByteArray *journal = dos->asking.journal;
  const uint32_t next = dos->call.journal_next;

  if (journal->len - next < sizeof wanted + wanted.size
      || memcmp (journal->data + next, &wanted, sizeof wanted) != 0)
    {
      journal_forget (dos, next);
      return false;
    }
  memcpy (data, journal->data + next + sizeof wanted, wanted.size);
  dos->call.journal_next += (uint32_t) sizeof wanted + wanted.size;
  return true;
}

static void
write_down (Dos *dos, Label label, const void *data)
{
  g_byte_array_append (dos->asking.journal, (const uint8_t *) &label, sizeof label);
  g_byte_array_append (dos->asking.journal, data, label.size);
  dos->call.journal_next = dos->asking.journal->len;
}

bool
journal_keep (Dos *dos, void *data, uint32_t size)
{
  const Label label = { TOPIC_CHOICE, size };

  if (is_asking (dos) || recall (dos, label, data))
    return false;
  write_down (dos, label, data);
  return true;
}

static const Parcel *
past_parcels (const Question *question)
{
  const Parcel *parcel = question->parcels;

  while (parcel < question->parcels + PARCEL_LIMIT && parcel->size)
    parcel++;
  return parcel;
}

static bool
recall_answer (Dos *dos, Question *question)
{
  const uint32_t topic = question->how.topic;

  if (!recall (dos, (Label){ topic, sizeof question->how.r }, &question->how.r))
    return false;
  for (const Parcel *parcel = question->parcels; parcel < past_parcels (question); parcel++)
    recall (dos, (Label){ topic, parcel->size }, parcel->data);
  return true;
}

static void
take_answer (Dos *dos, Question *question)
{
  const uint32_t topic = question->how.topic;

  question->how.r = dos->call.question.r;
  question->is_fresh = true;
  write_down (dos, (Label){ topic, sizeof question->how.r }, &question->how.r);
  for (const Parcel *parcel = question->parcels; parcel < past_parcels (question); parcel++)
    {
      guest_load (&dos->guest, parcel->at, parcel->data, parcel->size);
      write_down (dos, (Label){ topic, parcel->size }, parcel->data);
    }
}

DosError
ask (Dos *dos, Question *question)
{
  CallState *call = &dos->call;

  question->is_fresh = false;
  if (is_asking (dos) || !call->can_ask)
    return DOS_PENDING;
  if (recall_answer (dos, question))
    return DOS_OK;

  const bool is_answered = call->has_answer && call->question.topic == question->how.topic;

  call->has_answer = false;
  if (is_answered)
    {
      take_answer (dos, question);
      return DOS_OK;
    }
  for (const Parcel *parcel = question->parcels; parcel < past_parcels (question); parcel++)
    guest_store (&dos->guest, parcel->at, parcel->data, parcel->size);
  call->question = question->how;
  call->suspension = SUSPEND_ASK;
  return DOS_PENDING;
}

void
errand_add (Dos *dos, ErrandKind kind, Far target, uint8_t byte)
{
  const Errand errand = { (uint8_t) kind, byte, target };

  if (!is_asking (dos) && dos->asking.errands->len < ERRAND_LIMIT)
    g_array_append_val (dos->asking.errands, errand);
}
