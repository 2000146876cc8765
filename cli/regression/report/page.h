/* Lines that fit a terminal. */
#ifndef CLI_REGRESSION_REPORT_PAGE_H
#define CLI_REGRESSION_REPORT_PAGE_H

#include "cli/regression/common.h"

typedef struct
{
  FILE *out;
  size_t width;
} Page;

/* As wide as $COLUMNS or the terminal, or else 80, less `margin`. */
Page page_on (FILE *out, size_t margin);

/* Prints `head` and printable text, on as many lines as that takes. The later ones are indented by
 * `indent` more than the head is wide. */
void page_put (const Page *page, const char *head, size_t indent, const char *text);
void page_say (const Page *page, const char *format, ...) G_GNUC_PRINTF (2, 3);
void page_skip (const Page *page);

/* "s" unless the count is 1. */
const char *plural (uint64_t count);

#endif
