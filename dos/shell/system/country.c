/* Formats dates, times and numbers by the answer of 38h. */
#include "system/country.h"

#include "system/dos.h"
#include "system/output.h"

enum
{
  INFO_SIZE = 0x22,
  INFO_DATE_ORDER = 0x00,
  INFO_THOUSANDS = 0x07,
  INFO_DECIMAL = 0x09,
  INFO_DATE_SEPARATOR = 0x0B,
  INFO_TIME_SEPARATOR = 0x0D,
  INFO_24_HOURS = 0x11,
  DOS_2_THOUSANDS = 0x04,
  DOS_2_DECIMAL = 0x06
};

static const uint8_t date_orders[3][DATE_PARTS]
    = { { MONTH, DAY, YEAR }, { DAY, MONTH, YEAR }, { YEAR, MONTH, DAY } };
static const char *const weekdays[] = { "Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat" };

static char info[INFO_SIZE];

/* DOS 2 may have the older layout, which has no separators for dates and times. */
static void
load (void)
{
  int21 (0x3800, 0, 0, OFFSET (info));
  if (info[INFO_TIME_SEPARATOR] && info[INFO_DATE_SEPARATOR])
    return;
  info[INFO_THOUSANDS] = info[DOS_2_THOUSANDS];
  info[INFO_DECIMAL] = info[DOS_2_DECIMAL];
  info[INFO_DATE_SEPARATOR] = '-';
  info[INFO_TIME_SEPARATOR] = ':';
  info[INFO_24_HOURS] = info[INFO_DATE_ORDER] != 0;
}

static char
country (uint16_t field)
{
  if (!info[INFO_TIME_SEPARATOR])
    load ();
  return info[field];
}

DatePart
country_date_part (uint16_t position)
{
  return (DatePart) date_orders[(uint8_t) country (INFO_DATE_ORDER) % 3][position];
}

void
country_print_date (uint16_t year, uint16_t month, uint16_t day)
{
  const char separator = country (INFO_DATE_SEPARATOR);
  uint16_t parts[DATE_PARTS];

  parts[YEAR] = year;
  parts[MONTH] = month;
  parts[DAY] = day;
  print ("%02u%c%02u%c%02u", parts[country_date_part (0)], separator, parts[country_date_part (1)],
         separator, parts[country_date_part (2)]);
}

void
country_print_today (void)
{
  Registers today;

  int21 (0x2A00, 0, 0, 0);
  today = cpu;
  print ("%s ", weekdays[LOW (today.ax) % COUNT_OF (weekdays)]);
  country_print_date (today.cx, HIGH (today.dx), LOW (today.dx));
}

static uint16_t
on_12_hour_clock (uint16_t hour)
{
  return (hour + 11) % 12 + 1;
}

void
country_print_time (uint16_t hour, uint16_t minute)
{
  const char separator = country (INFO_TIME_SEPARATOR);

  if (country (INFO_24_HOURS) & 1)
    print ("%3u%c%02u", hour, separator, minute);
  else
    print ("%2u%c%02u%c", on_12_hour_clock (hour), separator, minute, hour < 12 ? 'a' : 'p');
}

void
country_print_now (bool may_use_12_hours)
{
  const bool uses_12 = may_use_12_hours && !(country (INFO_24_HOURS) & 1);
  const char separator = country (INFO_TIME_SEPARATOR);
  uint16_t hour;

  int21 (0x2C00, 0, 0, 0);
  hour = HIGH (cpu.cx);
  print ("%2u%c%02u%c%02u%c%02u%s", uses_12 ? on_12_hour_clock (hour) : hour, separator,
         LOW (cpu.cx), separator, HIGH (cpu.dx), country (INFO_DECIMAL), LOW (cpu.dx),
         !uses_12    ? ""
         : hour < 12 ? "a"
                     : "p");
}

const char *
country_number (uint32_t number)
{
  static char text[sizeof "4,294,967,295"];
  char *at = text + sizeof text - 1;
  uint16_t digits = 0;

  do
    {
      if (digits && digits % 3 == 0 && country (INFO_THOUSANDS))
        *--at = country (INFO_THOUSANDS);
      *--at = (char) ('0' + (uint16_t) (number % 10));
      digits++;
      number /= 10;
    }
  while (number);
  return at;
}
