/* Directory order, which no DOS promises. */
#ifndef CLI_REGRESSION_COMPARE_LISTING_H
#define CLI_REGRESSION_COMPARE_LISTING_H

#include "cli/regression/compare/window.h"

typedef enum
{
  LISTING_AS_IT_IS, /* compare the two calls as they are */
  LISTING_SORTED, /* the windows have changed, and the sides now meet their entries in one order */
  LISTING_UNKNOWN /* the entries differ, but a listing was not read to its end, so that proves
                     nothing */
} Listing;

/* For the next call of each side, which are a pair. */
Listing listing_sort (Window windows[SIDE_COUNT]);

#endif
