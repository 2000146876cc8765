/* Answers from one side of a comparison, for the other side to give in a trial run. `dosplug diff`
 * writes them to a file, and the run's trace writer hands them to the library. */
#ifndef HOSTS_RUN_TRACE_FORCED_ANSWERS_H
#define HOSTS_RUN_TRACE_FORCED_ANSWERS_H

#include "dosplug-trace.h"

#include <glib.h>
#include <stdio.h>

/* The environment variable that names the file. */
#define FORCED_ANSWERS_VARIABLE "DOSPLUG_FORCED_ANSWERS"

typedef enum
{
  FORCE_NOTHING, /* the entry only keeps the place among calls that ask the same */
  FORCE_AFTER,   /* DOS carries the call out, and its answer is replaced */
  FORCE_INSTEAD
} ForceMode;

/* Entries are matched by call_hash, in order: the third open of a file gets the third answer
 * for it, whatever other calls come between. */
void forced_answers_write (FILE *file, const DosplugTraceApi *trace, uint64_t hash, ForceMode mode,
                           const DosplugTraceRecord *answer);

typedef struct ForcedAnswers ForcedAnswers;

/* NULL, with errno, if the file cannot be opened. */
ForcedAnswers *forced_answers_open (const char *path, const DosplugTraceApi *trace);
void forced_answers_free (ForcedAnswers *answers);
/* As the sink's `force`. The record holds until the next call. */
const DosplugTraceRecord *forced_answers_find (ForcedAnswers *answers,
                                               const DosplugTraceRecord *call, uint32_t *instead);

#endif
