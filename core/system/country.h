/* Country and code page. Both are fixed for a run, as on a DOS without NLSFUNC. */
#ifndef CORE_SYSTEM_COUNTRY_H
#define CORE_SYSTEM_COUNTRY_H

#include "core/calls/calls.h"

typedef enum
{
  MONTH_FIRST,
  DAY_FIRST,
  YEAR_FIRST
} DateOrder;

typedef struct
{
  uint16_t code;
  DateOrder date_order;
  const char *currency;       /* in UTF-8 */
  const char *plain_currency; /* for a code page that lacks that */
  char thousands, decimal, date_separator, time_separator, list_separator;
  uint8_t currency_format, currency_digits;
  bool clock_24;
} Country;

const Country *country_find (uint16_t code);
/* The known codes with commas between, as a new string. */
char *country_codes (void);

/* Writes the tables that 65h points at. */
void country_install (const Dos *dos);

#endif
