/* The next few calls of a trace, as they are to be compared. Its size is bounded. */
#ifndef CLI_REGRESSION_COMPARE_WINDOW_H
#define CLI_REGRESSION_COMPARE_WINDOW_H

#include "cli/regression/traces/reader.h"

enum
{
  LEFT,
  RIGHT,
  SIDE_COUNT
};

extern const char *const side_names[SIDE_COUNT];

typedef struct
{
  Reader *reader;
  gboolean only_dos_vectors; /* leave out the vectors that a foreign DOS is not watched on */
  GPtrArray *records;
  guint head;
  size_t bytes;
  gboolean exhausted;  /* the rest of the trace is in the window */
  uint64_t calls;      /* read so far */
  uint64_t polls;      /* a bit, by AH, for each sort of vain poll since the last other call */
  GHashTable *made_up; /* the names that DOS made up, and their numbers */
  guint made_up_count;
} Window;

void window_init (Window *window, Reader *reader, gboolean only_dos_vectors);
void window_clear (Window *window);

/* Reads ahead to `wanted` records, or the bound, or the end. Returns how many of them there are. */
guint window_fill (Window *window, guint wanted);
/* The records. The array holds until the window next changes. */
Record **window_records (const Window *window);
/* NULL if it is not to be had. */
Record *window_peek (Window *window, guint index);
/* The caller frees it. */
Record *window_take (Window *window);

/* The path with its last part as "<new 1>" if that is the first name that DOS made up, and so on.
 * NULL if DOS did not make it up. */
char *window_stable_name (const Window *window, const char *path, size_t length);

#endif
