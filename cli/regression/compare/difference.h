/* One value in which two sides differ. */
#ifndef CLI_REGRESSION_COMPARE_DIFFERENCE_H
#define CLI_REGRESSION_COMPARE_DIFFERENCE_H

#include "cli/regression/compare/lookahead.h"

typedef struct
{
  const DosplugTraceRecord *call;       /* NULL among the results */
  char *field;                          /* as the report names it */
  DosplugTraceValue values[SIDE_COUNT]; /* borrowed; without a name on a side that has none */
  const char *accepted_by;              /* the accept list's entry for it, or NULL */
  gboolean is_in_tabs;                  /* two outputs that look alike on a screen */
} Difference;

/* An empty array of Difference. */
GArray *differences_new (void);
/* A value is NULL on a side that lacks it. The field is `prefix` and the value's name. */
void differences_add (GArray *differences, const char *prefix, const DosplugTraceValue *left,
                      const DosplugTraceValue *right);
/* Likewise, for two texts. */
void differences_add_words (GArray *differences, const char *field, const char *left,
                            const char *right);

/* Where to start showing a long value: a little before the first byte that differs. */
uint32_t difference_start (const Difference *difference);
/* One side's value as printable text, or "none". Bytes are shown from `from`, and cut after about
 * `width` characters. */
char *difference_text (const Difference *difference, int side, uint32_t from, size_t width);

#endif
