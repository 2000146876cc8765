/* Directory order, which no DOS promises. */
#ifndef CLI_REGRESSION_COMPARE_SEARCH_ORDER_H
#define CLI_REGRESSION_COMPARE_SEARCH_ORDER_H

#include "cli/regression/compare/lookahead.h"

typedef enum
{
  ORDER_AS_IT_IS, /* compare the two calls as they are */
  ORDER_SORTED,   /* the lookaheads have changed, and the sides now meet their entries in one order
                   */
  ORDER_UNKNOWN   /* the entries differ, but a search was not read to its end, so that proves
                       nothing */
} SearchOrder;

/* For the next call of each side, which are a pair. */
SearchOrder search_order_sort (Lookahead lookaheads[SIDE_COUNT]);

#endif
