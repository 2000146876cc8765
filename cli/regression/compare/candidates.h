/* The calls whose answers differ, and how likely each is to have changed the results. */
#ifndef CLI_REGRESSION_COMPARE_CANDIDATES_H
#define CLI_REGRESSION_COMPARE_CANDIDATES_H

#include "cli/regression/compare/compare.h"

/* How two answers differ, from the least suspicious up. */
typedef enum
{
  SEVERITY_NONE,
  SEVERITY_READING, /* in what depends on the machine */
  SEVERITY_KNOWN,   /* as an accept list says, or in registers that hold no result */
  SEVERITY_VALUE,
  SEVERITY_FAILURE, /* only one call failed */
  SEVERITY_LACKING  /* one DOS does not have the call */
} Severity;

/* One pair of calls. */
typedef struct
{
  uint64_t step, numbers[SIDE_COUNT];
  uint64_t candidate; /* its `id` */
} Occurrence;

/* All the pairs with one name. The rest describes the likeliest of them. */
typedef struct
{
  char *name;
  uint64_t id, count;
  Occurrence likeliest;
  uint64_t ordinal; /* how many came before it */
  Severity severity;
  gboolean before_divergence;
  int worse_side; /* the one that failed or lacks the call; -1 for neither */
} Candidate;

typedef struct
{
  GPtrArray *list;   /* of Candidate */
  FILE *occurrences; /* borrowed; gets every Occurrence, unless it is NULL */
  /* The first step at which the programs differ in what they do to their results, or 0. */
  uint64_t divergence;
  uint64_t agreed[SIDE_COUNT]; /* the numbers of their last calls before it */
} Candidates;

void candidates_init (Candidates *candidates, FILE *occurrences);
void candidates_clear (Candidates *candidates);
/* `is_known` says that an accept list has all of the step's differences. */
void candidates_add (Candidates *candidates, const Step *step, gboolean is_known);
/* Puts the likeliest first. */
void candidates_sort (Candidates *candidates);
/* The candidate's occurrence with that ordinal, from the file. */
Occurrence candidates_occurrence (const Candidates *candidates, const Candidate *candidate,
                                  uint64_t ordinal);

/* Whether the DOS that answered does not have the call. Only the library can say. */
gboolean call_is_lacking (const DosplugTraceRecord *call);
/* Whether it prints, changes a file or ends the program. */
gboolean call_shapes_results (const DosplugTraceRecord *call);

#endif
