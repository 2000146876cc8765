/* The calls whose answers differ, and how likely each is to have changed the results. */
#ifndef CLI_REGRESSION_COMPARE_SUSPECTS_H
#define CLI_REGRESSION_COMPARE_SUSPECTS_H

#include "cli/regression/compare/compare.h"

/* How two answers differ, from the least suspicious up. */
typedef enum
{
  DOUBT_NONE,
  DOUBT_READING, /* in what depends on the machine */
  DOUBT_KNOWN,   /* as an accept list says, or in registers that hold no result */
  DOUBT_VALUE,
  DOUBT_FAILURE, /* only one call failed */
  DOUBT_LACKING  /* one DOS does not have the call */
} Doubt;

/* One pair of calls. */
typedef struct
{
  uint64_t step, numbers[SIDE_COUNT];
  uint64_t suspect; /* its `id` */
} Occasion;

/* All the pairs with one name. The rest describes the likeliest of them. */
typedef struct
{
  char *name;
  uint64_t id, count;
  Occasion likeliest;
  uint64_t ordinal; /* how many came before it */
  Doubt doubt;
  gboolean before_parting;
  int worse_side; /* the one that failed or lacks the call; -1 for neither */
} Suspect;

typedef struct
{
  GPtrArray *list; /* of Suspect */
  FILE *occasions; /* borrowed; gets every Occasion, unless it is NULL */
  /* The first step at which the programs differ in what they do to their results, or 0. */
  uint64_t parting;
  uint64_t agreed[SIDE_COUNT]; /* the numbers of their last calls before it */
} Suspects;

void suspects_init (Suspects *suspects, FILE *occasions);
void suspects_clear (Suspects *suspects);
/* `is_known` says that an accept list has all of the step's differences. */
void suspects_add (Suspects *suspects, const Step *step, gboolean is_known);
/* Puts the likeliest first. */
void suspects_sort (Suspects *suspects);
/* The suspect's occasion with that ordinal, from the file. */
Occasion suspects_occasion (const Suspects *suspects, const Suspect *suspect, uint64_t ordinal);

/* Whether the DOS that answered does not have the call. Only the library can say. */
gboolean call_is_lacking (const DosplugTraceRecord *call);
/* Whether it prints, changes a file or ends the program. */
gboolean call_shapes_results (const DosplugTraceRecord *call);

#endif
