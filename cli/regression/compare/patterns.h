/* The patterns of accept lists. */
#ifndef CLI_REGRESSION_COMPARE_PATTERNS_H
#define CLI_REGRESSION_COMPARE_PATTERNS_H

#include "cli/regression/sections.h"

/* `patterns` has | between its choices. NULL fits anything. Quotes and letter case do not count. */
gboolean patterns_fit (const char *patterns, const char *text);
/* Likewise, but '-' and a blank stand for '_'. */
gboolean patterns_fit_call (const char *patterns, const char *name);

/* Refuses an entry that names a call, field or argument which no trace can have. */
gboolean patterns_check (const Section *entry, const char *path, GError **error);

#endif
