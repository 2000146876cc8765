/* Calls in which the sides differ, among the calls around them. */
#ifndef CLI_REGRESSION_REPORT_EXCERPT_H
#define CLI_REGRESSION_REPORT_EXCERPT_H

#include "cli/regression/compare/diff-summary.h"
#include "cli/regression/report/page.h"

/* Both read the traces again, and show `context` calls before a difference. */

/* That step, and what the programs did next. */
gboolean excerpt_print (const Page *page, const Traces *traces, uint64_t index, guint context,
                        GError **error);
/* The first difference, or all of them, each under a heading. */
gboolean excerpt_print_differences (const Page *page, const Traces *traces, Scope scope,
                                    guint context, gboolean shows_all, GError **error);

#endif
