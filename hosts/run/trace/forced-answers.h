/* Answers from one side of a comparison, for the other side to give in a trial run. `dosplug diff`
 * writes them to a file, and the run's trace writer hands them to the library. */
#ifndef HOSTS_RUN_TRACE_FORCED_ANSWERS_H
#define HOSTS_RUN_TRACE_FORCED_ANSWERS_H

#include "dosplug-trace.h"

#include <glib.h>
#include <stdio.h>

/* The environment variable that names the file. */
#define FORCED_ANSWERS_VARIABLE "DOSPLUG_FORCED_ANSWERS"

/* FNV-1a. Start with HASH_START. */
#define HASH_START UINT64_C (0xCBF29CE484222325)
uint64_t hash_bytes (uint64_t hash, const void *bytes, size_t count);

/* Whether the value means the same on every machine, disk and day. */
gboolean value_is_comparable (const DosplugTraceValue *value);
/* Whether it can differ between calls that ask the same. An FCB may name the current drive or have
 * 0 for it, as DOS has filled it in. */
gboolean value_is_loose (const DosplugTraceValue *value);
/* A hash of the call's name and of those arguments that are comparable and not loose. */
uint64_t question_of (const DosplugTraceRecord *call);

typedef enum
{
  FORCE_NOTHING, /* the entry only keeps the place among calls that ask the same */
  FORCE_AFTER,   /* DOS carries the call out, and its answer is replaced */
  FORCE_INSTEAD
} ForceMode;

/* Entries are matched by their questions, in order: the third open of a file gets the third answer
 * for it, whatever other calls come between. */
void forced_answer_write (FILE *file, uint64_t question, ForceMode mode,
                          const DosplugTraceRecord *answer);

typedef struct ForcedAnswers ForcedAnswers;

/* NULL, with errno, if the file cannot be opened. */
ForcedAnswers *forced_answers_open (const char *path);
void forced_answers_free (ForcedAnswers *answers);
/* As the sink's `force`. The record holds until the next call. */
const DosplugTraceRecord *forced_answers_find (ForcedAnswers *answers,
                                               const DosplugTraceRecord *call, uint32_t *instead);

#endif
