/* Every answer to a suspect call is passed on, not only those that were seen to differ: once the
 * program follows the source's course, it makes calls that it never made before. */
#include "cli/regression/cause/answers.h"

enum
{
  DEPTH_LIMIT = 64
};

static const Suspect *
suspect_of (const Choice *choice, const DosplugTraceRecord *call)
{
  for (guint i = 0; i < choice->count; i++)
    if (record_is (call, choice->suspects[i]->name))
      return choice->suspects[i];
  return NULL;
}

/* A call that the source refused must not be carried out behind the program's back. */
static ForceMode
mode_of (const Choice *choice, const Suspect *suspect, const DosplugTraceRecord *call)
{
  if (call->number < choice->from)
    return FORCE_NOTHING;
  return call_is_lacking (call) || (call->error >= 0 && suspect->worse_side == choice->source)
             ? FORCE_INSTEAD
             : FORCE_AFTER;
}

gboolean
answers_write (const Traces *traces, const Choice *choice, const char *path, GError **error)
{
  g_autoptr (Reader) reader
      = reader_open (traces->paths[choice->source], traces->labels[choice->source], error);
  g_autoptr (FILE) file = reader ? fopen (path, "wbe") : NULL;
  uint64_t questions[DEPTH_LIMIT] = { 0 }; /* of the calls under way */

  if (!file)
    return reader && trouble_with (error, path);
  for (const DosplugTraceRecord *call; (call = reader_next (reader));)
    {
      const Suspect *suspect = suspect_of (choice, call);
      uint64_t *question = &questions[call->depth % DEPTH_LIMIT];

      if (suspect && record_begins_call (call))
        *question = question_of (call);
      if (suspect && (call->type != DOSPLUG_TRACE_UNFINISHED || call_is_lacking (call)))
        forced_answer_write (file, *question, mode_of (choice, suspect, call), call);
    }
  return reader_check (reader, error) && (fflush (file) == 0 || trouble_with (error, path));
}
