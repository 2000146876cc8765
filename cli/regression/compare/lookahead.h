/* The next few calls of a trace, as they are to be compared. Its size is bounded. */
#ifndef CLI_REGRESSION_COMPARE_LOOKAHEAD_H
#define CLI_REGRESSION_COMPARE_LOOKAHEAD_H

#include "cli/regression/traces/trace-reader.h"

enum
{
  LEFT,
  RIGHT,
  SIDE_COUNT
};

extern const char *const side_names[SIDE_COUNT];

typedef struct
{
  TraceReader *reader;
  gboolean only_dos_vectors; /* leave out the vectors that a foreign DOS is not watched on */
  GPtrArray *records;
  guint head;
  size_t bytes;
  gboolean exhausted;  /* the rest of the trace is in the lookahead */
  uint64_t calls;      /* read so far */
  uint64_t polls;      /* a bit, by AH, for each sort of vain poll since the last other call */
  GHashTable *made_up; /* the names that DOS made up, and their numbers */
  guint made_up_count;
} Lookahead;

void lookahead_init (Lookahead *lookahead, TraceReader *reader, gboolean only_dos_vectors);
void lookahead_clear (Lookahead *lookahead);

/* Reads ahead to `wanted` records, or the bound, or the end. Returns how many of them there are. */
guint lookahead_fill (Lookahead *lookahead, guint wanted);
/* The records. The array holds until the lookahead next changes. */
TraceRecord **lookahead_records (const Lookahead *lookahead);
/* NULL if it is not to be had. */
TraceRecord *lookahead_peek (Lookahead *lookahead, guint index);
/* The caller frees it. */
TraceRecord *lookahead_take (Lookahead *lookahead);

/* The path with its last part as "<new 1>" if that is the first name that DOS made up, and so on.
 * NULL if DOS did not make it up. */
char *lookahead_stable_name (const Lookahead *lookahead, const char *path, size_t length);

#endif
