/* Keeps the guest's date and time, and converts file times: 2Ah to 2Dh. */
#include "core/system/clock.h"

#include <time.h>

#include "core/dos.h"

enum
{
  FIRST_YEAR = 1980,
  LAST_SETTABLE_YEAR = 2099,
  LAST_YEAR = 2107,
  DAYS_1970_TO_1980 = 3652,
  DAYS_1601_TO_1980 = 138426,
  DAYS_TO_2108 = 46751
};

#define HUNDREDTH (G_TIME_SPAN_SECOND / 100)
#define FILE_TIME_UNITS 10 /* in a microsecond */

static int64_t
os_time (void)
{
  const int64_t utc = g_get_real_time ();
  const time_t seconds = (time_t) (utc / G_TIME_SPAN_SECOND);
  struct tm here, there;

  if (!localtime_r (&seconds, &here) || !gmtime_r (&seconds, &there))
    return utc;

  const int days
      = here.tm_year == there.tm_year ? here.tm_yday - there.tm_yday : here.tm_year - there.tm_year;

  return utc + days * G_TIME_SPAN_DAY + (here.tm_hour - there.tm_hour) * G_TIME_SPAN_HOUR
         + (here.tm_min - there.tm_min) * G_TIME_SPAN_MINUTE;
}

/* In microseconds since 1980 began. */
static int64_t
host_time (const Dos *dos)
{
  const int64_t now = dos->host.clock ? dos->host.clock (dos->host.context) : os_time ();

  OBSERVE (dos, reading, "clock", now);
  return CLAMP (now, DAYS_1970_TO_1980 * G_TIME_SPAN_DAY,
                (DAYS_1970_TO_1980 + DAYS_TO_2108) * G_TIME_SPAN_DAY - 1)
         - DAYS_1970_TO_1980 * G_TIME_SPAN_DAY;
}

static ClockReading
reading_of (int64_t time)
{
  return (ClockReading){ .days = (uint16_t) (time / G_TIME_SPAN_DAY),
                         .hour = (uint8_t) (time / G_TIME_SPAN_HOUR % 24),
                         .minute = (uint8_t) (time / G_TIME_SPAN_MINUTE % 60),
                         .second = (uint8_t) (time / G_TIME_SPAN_SECOND % 60),
                         .hundredths = (uint8_t) (time / HUNDREDTH % 100) };
}

static int64_t
time_of (const ClockReading *reading)
{
  return reading->days * G_TIME_SPAN_DAY + reading->hour * G_TIME_SPAN_HOUR
         + reading->minute * G_TIME_SPAN_MINUTE + reading->second * G_TIME_SPAN_SECOND
         + reading->hundredths * HUNDREDTH;
}

ClockReading
clock_read (const Dos *dos)
{
  const int64_t now = host_time (dos) + dos->clock.offset;

  return reading_of (CLAMP (now, 0, DAYS_TO_2108 * G_TIME_SPAN_DAY - 1));
}

void
clock_set (Dos *dos, const ClockReading *reading)
{
  dos->clock.offset = time_of (reading) - host_time (dos);
}

static GDate
date_of (uint16_t days)
{
  GDate date;

  g_date_clear (&date, 1);
  g_date_set_dmy (&date, 1, G_DATE_JANUARY, FIRST_YEAR);
  g_date_add_days (&date, days);
  return date;
}

static bool
days_of (unsigned year, unsigned month, unsigned day, uint16_t *days)
{
  GDate first = date_of (0), date = first;

  if (year < FIRST_YEAR || year > LAST_YEAR || month > 12
      || !g_date_valid_dmy ((GDateDay) day, (GDateMonth) month, (GDateYear) year))
    return false;
  g_date_set_dmy (&date, (GDateDay) day, (GDateMonth) month, (GDateYear) year);
  *days = (uint16_t) g_date_days_between (&first, &date);
  return true;
}

static FsStamp
stamp_of (const ClockReading *reading)
{
  const GDate date = date_of (reading->days);
  const unsigned year = (unsigned) (g_date_get_year (&date) - FIRST_YEAR);

  return join_words (
      (uint16_t) (year << 9 | (unsigned) g_date_get_month (&date) << 5 | g_date_get_day (&date)),
      (uint16_t) (reading->hour << 11 | reading->minute << 5 | reading->second / 2));
}

FsStamp
clock_stamp (const Dos *dos)
{
  const ClockReading now = clock_read (dos);

  return stamp_of (&now);
}

FsStamp
clock_file_stamp (const Dos *dos)
{
  return dos->host.clock || dos->clock.offset ? clock_stamp (dos) : FS_STAMP_NOW;
}

uint64_t
clock_stamp_to_file_time (FsStamp stamp)
{
  const unsigned date = high_word (stamp), time = low_word (stamp);
  ClockReading reading = { .hour = (uint8_t) (time >> 11),
                           .minute = time >> 5 & 0x3F,
                           .second = (uint8_t) ((time & 0x1F) * 2) };
  uint16_t days = 0;

  if (!days_of (FIRST_YEAR + (date >> 9), date >> 5 & 0x0F, date & 0x1F, &days))
    return 0;
  reading.days = days;
  return (uint64_t) (time_of (&reading) + DAYS_1601_TO_1980 * G_TIME_SPAN_DAY) * FILE_TIME_UNITS;
}

bool
clock_file_time_to_stamp (uint64_t time, FsStamp *stamp, uint8_t *hundredths)
{
  const int64_t since_1980
      = (int64_t) (time / FILE_TIME_UNITS) - DAYS_1601_TO_1980 * G_TIME_SPAN_DAY;

  if (since_1980 < 0 || since_1980 >= DAYS_TO_2108 * G_TIME_SPAN_DAY)
    return false;

  const ClockReading reading = reading_of (since_1980);

  *stamp = stamp_of (&reading);
  *hundredths = (uint8_t) (reading.second % 2 * 100 + reading.hundredths);
  return true;
}

DosError
dos_get_date (Dos *dos, Registers *r)
{
  const GDate date = date_of (clock_read (dos).days);

  r->cx = g_date_get_year (&date);
  r->dh = (uint8_t) g_date_get_month (&date);
  r->dl = g_date_get_day (&date);
  r->al = (uint8_t) (g_date_get_weekday (&date) % G_DATE_SUNDAY);
  return DOS_OK;
}

DosError
dos_set_date (Dos *dos, Registers *r)
{
  uint16_t days = 0;
  const bool valid = r->cx <= LAST_SETTABLE_YEAR && days_of (r->cx, r->dh, r->dl, &days);

  if (valid)
    dos->clock.offset += (days - clock_read (dos).days) * G_TIME_SPAN_DAY;
  r->al = valid ? 0x00 : 0xFF;
  return DOS_OK;
}

DosError
dos_get_time (Dos *dos, Registers *r)
{
  const ClockReading now = clock_read (dos);

  r->ch = now.hour;
  r->cl = now.minute;
  r->dh = now.second;
  r->dl = now.hundredths;
  r->al = 0;
  return DOS_OK;
}

DosError
dos_set_time (Dos *dos, Registers *r)
{
  const ClockReading reading = { .days = clock_read (dos).days,
                                 .hour = r->ch,
                                 .minute = r->cl,
                                 .second = r->dh,
                                 .hundredths = r->dl };
  const bool valid
      = reading.hour < 24 && reading.minute < 60 && reading.second < 60 && reading.hundredths < 100;

  if (valid)
    clock_set (dos, &reading);
  r->al = valid ? 0x00 : 0xFF;
  return DOS_OK;
}
