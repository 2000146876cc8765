/* Picks from a trace the answers that a trial forces on the other side. */
#ifndef CLI_REGRESSION_CAUSE_ANSWERS_H
#define CLI_REGRESSION_CAUSE_ANSWERS_H

#include "cli/regression/compare/suspects.h"

typedef struct
{
  int source; /* the side that gave the answers */
  Suspect *const *suspects;
  guint count;
  uint64_t from; /* the number of the source's first call that counts */
} Choice;

gboolean answers_write (const Traces *traces, const Choice *choice, const char *path,
                        GError **error);

#endif
