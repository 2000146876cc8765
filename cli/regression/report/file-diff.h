/* A short diff of two outputs or files. */
#ifndef CLI_REGRESSION_REPORT_FILE_DIFF_H
#define CLI_REGRESSION_REPORT_FILE_DIFF_H

#include "cli/regression/compare/lookahead.h"
#include "cli/regression/report/page.h"

/* Prints a heading with `name`, and the first lines or bytes that differ. The files must be able to
 * seek; NULL stands for an empty one. Returns the offset of the first difference. */
int64_t file_diff_print (const Page *page, const char *name, FILE *const files[SIDE_COUNT]);

#endif
