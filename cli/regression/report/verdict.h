/* The head of a report: how each side ended, and whether the results agree. */
#ifndef CLI_REGRESSION_REPORT_VERDICT_H
#define CLI_REGRESSION_REPORT_VERDICT_H

#include "cli/regression/cause/result-origin.h"
#include "cli/regression/compare/diff-summary.h"
#include "cli/regression/report/page.h"
#include "cli/regression/sides/results.h"

/* `live_results` has the results of a side whose files are still there, and else NULL.
 * Returns the first result that it has shown to differ; that has no name if there is none. */
Mismatch verdict_print (const Page *page, const Traces *traces, const DiffSummary *summary,
                        Results *const live_results[SIDE_COUNT]);

#endif
