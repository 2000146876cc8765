/* From what the recorded DOS handed out (segments, pointers, search states, made-up names) to what
 * the replaying one did, so that a replay can hand each back as the program would have. */
#ifndef CLI_REGRESSION_REPLAY_TRANSLATION_H
#define CLI_REGRESSION_REPLAY_TRANSLATION_H

#include "cli/regression/traces/record.h"

typedef struct Translation Translation;

Translation *translation_new (void);
void translation_free (Translation *translation);

void translation_learn_segment (Translation *translation, uint16_t recorded, uint16_t replayed);
/* From the results of one call. */
void translation_learn (Translation *translation, DosplugTraceList recorded,
                        DosplugTraceList replayed);

/* Changes an argument, whose bytes then hold until it next learns. FALSE if it is not known. */
gboolean translation_apply (Translation *translation, DosplugTraceValue *value);

#endif
