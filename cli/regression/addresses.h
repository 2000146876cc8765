/* Load addresses within data, as when a program writes its own variables to a file. */
#ifndef CLI_REGRESSION_ADDRESSES_H
#define CLI_REGRESSION_ADDRESSES_H

#include "cli/regression/record.h"

/* Whether two values are binary data that differs only in segments, each by just as much as the
 * programs' own segments do. */
gboolean differ_in_addresses (const DosplugTraceValue *left, const DosplugTraceValue *right,
                              uint16_t left_psp, uint16_t right_psp);

#endif
