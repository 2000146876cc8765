/* Load addresses within data, as when a program writes its own variables to a file. */
#ifndef CLI_REGRESSION_COMPARE_ADDRESSES_H
#define CLI_REGRESSION_COMPARE_ADDRESSES_H

#include "cli/regression/traces/record.h"

/* Whether two values are binary data that differs only in segments, each by just as much as the
 * programs' own segments do, or below the programs by `dos_shift`; and in the dead stack below the
 * caller's. */
gboolean differ_in_addresses (const DosplugTraceValue *left, const DosplugTraceValue *right,
                              const DosplugTraceRecord *left_call,
                              const DosplugTraceRecord *right_call, int dos_shift);

#endif
