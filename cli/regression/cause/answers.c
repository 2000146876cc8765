/* Writes the answers that a trial forces. Every answer to a candidate call is passed on, not only
 * those that were seen to differ: once the program follows the source's course, it makes calls that
 * it never made before. */
#include "cli/regression/cause/answers.h"

#include "hosts/run/trace/forced-answers.h"

enum
{
  DEPTH_LIMIT = 64
};

static const Candidate *
candidate_of (const AnswerChoice *choice, const DosplugTraceRecord *call)
{
  for (guint i = 0; i < choice->count; i++)
    if (record_is (call, choice->candidates[i]->name))
      return choice->candidates[i];
  return NULL;
}

/* A call that the source refused must not be carried out behind the program's back. */
static ForceMode
mode_of (const AnswerChoice *choice, const Candidate *candidate, const DosplugTraceRecord *call)
{
  if (call->number < choice->from)
    return FORCE_NOTHING;
  return call_is_lacking (call) || (call->error >= 0 && candidate->worse_side == choice->source)
             ? FORCE_INSTEAD
             : FORCE_AFTER;
}

gboolean
answers_write (const Traces *traces, const AnswerChoice *choice, const char *path, GError **error)
{
  g_autoptr (TraceReader) reader
      = trace_reader_open (traces->paths[choice->source], traces->labels[choice->source], error);
  g_autoptr (FILE) file = reader ? fopen (path, "wbe") : NULL;
  uint64_t hashes[DEPTH_LIMIT] = { 0 }; /* of the calls under way */

  if (!file)
    return reader && trouble_with (error, path);
  for (const DosplugTraceRecord *call; (call = trace_reader_next (reader));)
    {
      const Candidate *candidate = candidate_of (choice, call);
      uint64_t *hash = &hashes[call->depth % DEPTH_LIMIT];

      if (candidate && record_begins_call (call))
        *hash = call_hash (call);
      if (candidate && (call->type != DOSPLUG_TRACE_UNFINISHED || call_is_lacking (call)))
        forced_answers_write (file, tracing, *hash, mode_of (choice, candidate, call), call);
    }
  return trace_reader_check (reader, error) && (fflush (file) == 0 || trouble_with (error, path));
}
