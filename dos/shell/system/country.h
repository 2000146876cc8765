/* Dates, times and numbers as the country writes them. */
#ifndef DOS_SHELL_SYSTEM_COUNTRY_H
#define DOS_SHELL_SYSTEM_COUNTRY_H

#include "system/types.h"

typedef enum
{
  YEAR,
  MONTH,
  DAY,
  DATE_PARTS
} DatePart;

/* Which part of a date is written in that position, from 0 to 2. */
DatePart country_date_part (uint16_t position);

void country_print_date (uint16_t year, uint16_t month, uint16_t day);
void country_print_today (void); /* with the day of the week */

void country_print_time (uint16_t hour, uint16_t minute); /* in six columns */
void country_print_now (bool may_use_12_hours);

/* With the thousands apart. The text lasts until the next call. */
const char *country_number (uint32_t number);

#endif
