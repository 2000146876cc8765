/* Picks from a trace the answers that a trial forces on the other side. */
#ifndef CLI_REGRESSION_CAUSE_ANSWERS_H
#define CLI_REGRESSION_CAUSE_ANSWERS_H

#include "cli/regression/compare/candidates.h"

typedef struct
{
  int source; /* the side that gave the answers */
  Candidate *const *candidates;
  guint count;
  uint64_t from; /* the number of the source's first call that counts */
} AnswerChoice;

gboolean answers_write (const Traces *traces, const AnswerChoice *choice, const char *path,
                        GError **error);

#endif
