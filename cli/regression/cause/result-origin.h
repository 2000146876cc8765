/* The call that wrote a result. If both programs made the same calls and their results differ all
 * the same, then DOS did something else for that call. */
#ifndef CLI_REGRESSION_CAUSE_RESULT_ORIGIN_H
#define CLI_REGRESSION_CAUSE_RESULT_ORIGIN_H

#include "cli/regression/compare/candidates.h"

typedef struct
{
  const char *result; /* its name */
  int64_t offset;     /* of the first byte that differs, or -1 if that is not known */
} Mismatch;

/* The name of the call, or NULL if none is found. */
char *result_origin_find (const Traces *traces, Mismatch mismatch, Occurrence *occurrence);

#endif
