/* Saves and loads unfinished calls: the paused ones and the deferred ones. Journals hold only
 * registers and data in the guest's layout, so they are saved as they are. */
#include "core/state/snapshot.h"

enum
{
  JOURNAL_LIMIT = 0x1000000
};

_Static_assert(sizeof (DeferredCall) == 6, "errands are saved as they are");

#define ROWS_OF PausedCall
static const SavedRow paused_rows[] = {
  NUMBER ("serial", serial),
  NUMBER ("vector", vector),
  FLAG ("as-server", as_server),
  FLAG ("ignores-faults", ignores_faults),
  FLAG ("has-carry", has_carry),
  NUMBER ("progress", progress),
  STRUCT ("editor", editor, editor_rows),
  NUMBER ("topic", tag),
  FLAG ("for-user", for_int24),
  STRUCT ("fault", fault, fault_rows),
  BYTES ("int24-stack", int24_stack),
  BYTES ("frame", frame),
  BYTES ("dta", dta),
  NUMBER ("depth", depth),
  NUMBER ("in-dos", in_dos),
  FLAG ("was-watched", was_watched),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedPause
static const SavedRow pause_rows[] = {
  STRUCT ("call", plain, paused_rows),
  BLOB ("journal", journal, JOURNAL_LIMIT),
  END_OF_ROWS,
};
#undef ROWS_OF

#define ROWS_OF SavedCalls
const SavedRow calls_rows[] = {
  BLOB ("journal", journal, JOURNAL_LIMIT),
  BLOB ("errands", deferred, JOURNAL_LIMIT),
  POINTERS ("paused", paused, pause_rows),
  END_OF_ROWS,
};
#undef ROWS_OF

static GString *
save_journal (const GByteArray *journal)
{
  return g_string_new_len ((const char *) journal->data, (gssize) journal->len);
}

void
calls_save (const Dos *dos, SavedCalls *saved)
{
  const GArray *deferred = dos->guest_calls.deferred;

  saved->journal = save_journal (dos->guest_calls.journal);
  saved->deferred
      = g_string_new_len (deferred->data, (gssize) (deferred->len * sizeof (DeferredCall)));
  for (size_t i = 0; i < PAUSED_LIMIT && dos->paused[i]; i++)
    if (dos->paused[i]->serial)
      {
        saved->paused[i] = g_new (SavedPause, 1);
        *saved->paused[i] = (SavedPause){ *dos->paused[i], save_journal (dos->paused[i]->journal) };
      }
}

bool
calls_are_valid (const SavedCalls *saved)
{
  for (size_t i = 0; i < PAUSED_LIMIT; i++)
    if (saved->paused[i] && !editor_is_valid (&saved->paused[i]->plain.editor))
      return false;
  return packed_in (saved->deferred).left % sizeof (DeferredCall) == 0;
}

static void
load_journal (GByteArray *journal, const GString *saved)
{
  const Packed bytes = packed_in (saved);

  g_byte_array_append (g_byte_array_set_size (journal, 0), bytes.next, (guint) bytes.left);
}

/* The PausedCalls that are allocated must come first in the array, whether they are in use or
 * not. */
static void
load_pause (Dos *dos, size_t index, SavedPause *saved)
{
  for (size_t i = 0; saved && i <= index; i++)
    if (!dos->paused[i])
      {
        dos->paused[i] = g_new0 (PausedCall, 1);
        dos->paused[i]->journal = g_byte_array_new ();
      }
  if (saved)
    {
      rows_move (paused_rows, dos->paused[index], &saved->plain);
      load_journal (dos->paused[index]->journal, saved->journal);
    }
  else if (dos->paused[index])
    dos->paused[index]->serial = 0;
}

void
calls_load (Dos *dos, SavedCalls *saved)
{
  const Packed deferred = packed_in (saved->deferred);

  load_journal (dos->guest_calls.journal, saved->journal);
  g_array_append_vals (g_array_set_size (dos->guest_calls.deferred, 0), deferred.next,
                       (guint) (deferred.left / sizeof (DeferredCall)));
  dos->watchdog.waited = 0;
  for (size_t i = 0; i < PAUSED_LIMIT; i++)
    load_pause (dos, i, saved->paused[i]);
}
