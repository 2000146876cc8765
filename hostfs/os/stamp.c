/* Converts between the OS's times and DOS's. */
#include "hostfs/os/stamp.h"

enum
{
  FIRST_YEAR = 1980 - 1900,
  LAST_YEAR = 2107 - 1900
};

FsStamp
stamp_from_time (time_t when)
{
  struct tm t;

  if (!localtime_r (&when, &t))
    return when < 0 ? STAMP_FIRST : STAMP_LAST;
  if (t.tm_year < FIRST_YEAR)
    return STAMP_FIRST;
  if (t.tm_year > LAST_YEAR)
    return STAMP_LAST;
  return (FsStamp) ((t.tm_year - FIRST_YEAR) << 9 | (t.tm_mon + 1) << 5 | t.tm_mday) << 16
         | (FsStamp) (t.tm_hour << 11 | t.tm_min << 5 | MIN (t.tm_sec, 59) / 2);
}

time_t
stamp_to_time (FsStamp stamp)
{
  int date = (int) (stamp >> 16), clock = (int) (stamp & 0xFFFF);
  struct tm t = { .tm_year = FIRST_YEAR + (date >> 9),
                  .tm_mon = (date >> 5 & 15) - 1,
                  .tm_mday = date & 31,
                  .tm_hour = clock >> 11,
                  .tm_min = clock >> 5 & 63,
                  .tm_sec = (clock & 31) * 2,
                  .tm_isdst = -1 };

  return mktime (&t);
}

FsStamp
stamp_resolve (FsStamp stamp)
{
  return stamp == FS_STAMP_NOW ? stamp_from_time (time (NULL)) : stamp;
}
