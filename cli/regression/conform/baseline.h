/* The checks that are known to fail, for each kernel. */
#ifndef CLI_REGRESSION_CONFORM_BASELINE_H
#define CLI_REGRESSION_CONFORM_BASELINE_H

#include "cli/regression/common.h"

typedef struct Baseline Baseline;

/* The functions below are about `kernel`'s checks. With `may_be_new`, the file need not exist. */
Baseline *baseline_read (const char *path, const char *kernel, gboolean may_be_new, GError **error);
void baseline_free (Baseline *baseline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Baseline, baseline_free)

gboolean baseline_has (const Baseline *baseline, const char *check);
void baseline_set (Baseline *baseline, const char *check, gboolean fails);
/* The old file stays until the new one is whole. */
gboolean baseline_write (const Baseline *baseline, const char *path, GError **error);

#endif
