/* Records guest calls and deferred calls for core/entry to make, and keeps the journal of
 * answers. */
#include "core/drivers/guest-call.h"

#include <string.h>

#include "core/dos.h"

enum
{
  DEFERRED_LIMIT = 0x100000, /* no one call makes as many: only a handler that recurses */
  TAG_CHOICE = 0
};

/* What stands before each item of a journal. */
typedef struct
{
  uint32_t tag, size;
} JournalHeader;

bool
guest_call_is_pending (const Dos *dos)
{
  return dos->call.suspension == SUSPEND_GUEST_CALL;
}

uint32_t
journal_mark (const Dos *dos)
{
  return dos->call.journal_next;
}

void
journal_seek (Dos *dos, uint32_t mark)
{
  dos->call.journal_next = MIN (mark, dos->guest_calls.journal->len);
}

void
journal_forget (Dos *dos, uint32_t mark)
{
  if (guest_call_is_pending (dos) || mark >= dos->guest_calls.journal->len)
    return;
  if (dos->call.journal_next < dos->guest_calls.journal->len)
    dos->call.has_answer = false; /* it was to come after what is dropped unread */
  g_byte_array_set_size (dos->guest_calls.journal, mark);
  dos->call.journal_next = mark;
}

/* Reads the next item. If it is not the one wanted, this run has taken another path than the last,
 * and the rest of the journal is dropped. */
static bool
journal_read (Dos *dos, JournalHeader wanted, void *data)
{
  const GByteArray *journal = dos->guest_calls.journal;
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
journal_append (Dos *dos, JournalHeader header, const void *data)
{
  g_byte_array_append (dos->guest_calls.journal, (const uint8_t *) &header, sizeof header);
  g_byte_array_append (dos->guest_calls.journal, data, header.size);
  dos->call.journal_next = dos->guest_calls.journal->len;
}

bool
journal_keep (Dos *dos, void *data, uint32_t size)
{
  const JournalHeader header = { TAG_CHOICE, size };

  if (guest_call_is_pending (dos) || journal_read (dos, header, data))
    return false;
  journal_append (dos, header, data);
  return true;
}

static const GuestBuffer *
buffers_end (const GuestExchange *exchange)
{
  const GuestBuffer *buffer = exchange->buffers;

  while (buffer < exchange->buffers + GUEST_BUFFER_LIMIT && buffer->size)
    buffer++;
  return buffer;
}

static bool
replay_answer (Dos *dos, GuestExchange *exchange)
{
  const uint32_t tag = exchange->call.tag;

  if (!journal_read (dos, (JournalHeader){ tag, sizeof exchange->call.r }, &exchange->call.r))
    return false;
  for (const GuestBuffer *buffer = exchange->buffers; buffer < buffers_end (exchange); buffer++)
    journal_read (dos, (JournalHeader){ tag, buffer->size }, buffer->data);
  return true;
}

static void
take_answer (Dos *dos, GuestExchange *exchange)
{
  const uint32_t tag = exchange->call.tag;

  exchange->call.r = dos->call.guest_call.r;
  exchange->is_fresh = true;
  journal_append (dos, (JournalHeader){ tag, sizeof exchange->call.r }, &exchange->call.r);
  for (const GuestBuffer *buffer = exchange->buffers; buffer < buffers_end (exchange); buffer++)
    {
      guest_load (&dos->guest, buffer->at, buffer->data, buffer->size);
      journal_append (dos, (JournalHeader){ tag, buffer->size }, buffer->data);
    }
}

DosError
call_guest (Dos *dos, GuestExchange *exchange)
{
  CallState *call = &dos->call;

  exchange->is_fresh = false;
  if (guest_call_is_pending (dos) || !call->can_call_guest)
    return DOS_PENDING;
  if (replay_answer (dos, exchange))
    return DOS_OK;

  const bool is_answered = call->has_answer && call->guest_call.tag == exchange->call.tag;

  call->has_answer = false;
  if (is_answered)
    {
      take_answer (dos, exchange);
      return DOS_OK;
    }
  for (const GuestBuffer *buffer = exchange->buffers; buffer < buffers_end (exchange); buffer++)
    guest_store (&dos->guest, buffer->at, buffer->data, buffer->size);
  call->guest_call = exchange->call;
  call->suspension = SUSPEND_GUEST_CALL;
  return DOS_PENDING;
}

void
defer_call (Dos *dos, DeferredKind kind, Far target, uint8_t byte)
{
  const DeferredCall deferred = { (uint8_t) kind, byte, target };

  if (guest_call_is_pending (dos))
    return;
  if (dos->guest_calls.deferred->len < DEFERRED_LIMIT)
    g_array_append_val (dos->guest_calls.deferred, deferred);
  else
    dos->lost_data = true;
}
