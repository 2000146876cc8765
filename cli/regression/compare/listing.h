/* Directory order, which no DOS promises. */
#ifndef CLI_REGRESSION_COMPARE_LISTING_H
#define CLI_REGRESSION_COMPARE_LISTING_H

#include "cli/regression/compare/lookahead.h"

typedef enum
{
  LISTING_AS_IT_IS, /* compare the two calls as they are */
  LISTING_SORTED, /* the lookaheads have changed, and the sides now meet their entries in one order
                   */
  LISTING_UNKNOWN /* the entries differ, but a listing was not read to its end, so that proves
                     nothing */
} ListingOrder;

/* For the next call of each side, which are a pair. */
ListingOrder listing_sort (Lookahead lookaheads[SIDE_COUNT]);

#endif
