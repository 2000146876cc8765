/* Keeps the tick count, and serves INT 1Ah and INT 15h's wait. */
#include "hosts/pc/bios/services.h"

#include <time.h>

enum
{
  DATA_TICKS = 0x6C,
  DATA_MIDNIGHT = 0x70,
  TICKS_PER_DAY = 0x1800B0,
  TM_FIRST_YEAR = 1900
};

typedef enum
{
  GET_TICKS = 0x00,
  SET_TICKS = 0x01,
  GET_TIME = 0x02,
  GET_DATE = 0x04
} ClockFunction;

/* Local time, or that of --clock. */
static int64_t
wall_time (const Bios *bios)
{
  int64_t now = g_get_real_time ();
  struct tm local;

  if (bios->pc->session->frozen_clock)
    return bios->pc->session->frozen_clock;
  localtime_r (&(time_t){ now / G_USEC_PER_SEC }, &local);
  return now + local.tm_gmtoff * G_USEC_PER_SEC;
}

static uint32_t
wall_ticks (const Bios *bios)
{
  return (uint32_t) (wall_time (bios) % G_TIME_SPAN_DAY * TICKS_PER_DAY / G_TIME_SPAN_DAY);
}

static uint32_t
ticks (const Bios *bios)
{
  return pc_dword (bios->pc, DATA_SEGMENT, DATA_TICKS);
}

static void
set_ticks (Bios *bios, uint32_t count)
{
  pc_set_word (bios->pc, DATA_SEGMENT, DATA_TICKS, (uint16_t) count);
  pc_set_word (bios->pc, DATA_SEGMENT, DATA_TICKS + 2, (uint16_t) (count >> 16));
}

void
clock_install (Bios *bios)
{
  /* Half a tick back, so that a signal that is a little early or late still counts as one tick. */
  bios->last_tick = g_get_monotonic_time () - BIOS_TICK_MICROSECONDS / 2;
  set_ticks (bios, wall_ticks (bios));
}

/* The count in the data area runs even under --clock, so that delay loops end. */
gboolean
clock_tick (Bios *bios)
{
  int64_t passed = (g_get_monotonic_time () - bios->last_tick) / BIOS_TICK_MICROSECONDS;
  int64_t count = ticks (bios) + passed;

  bios->last_tick += passed * BIOS_TICK_MICROSECONDS;
  if (count >= TICKS_PER_DAY)
    pc_set_byte (bios->pc, DATA_SEGMENT, DATA_MIDNIGHT, 1);
  set_ticks (bios, (uint32_t) (count % TICKS_PER_DAY));
  return passed > 0;
}

gboolean
clock_wait (Bios *bios, uint32_t microseconds)
{
  int64_t now = g_get_monotonic_time ();

  if (!bios->wake_time)
    bios->wake_time = now + microseconds;
  if (now < bios->wake_time)
    {
      nanosleep (&(struct timespec){ .tv_nsec
                                     = MIN (bios->wake_time - now, BIOS_TICK_MICROSECONDS) * 1000 },
                 NULL);
      return FALSE;
    }
  bios->wake_time = 0;
  return TRUE;
}

static uint16_t
decimal_pair (int first, int second)
{
  return pair ((unsigned) (first / 10 << 4 | first % 10),
               (unsigned) (second / 10 << 4 | second % 10));
}

gboolean
clock_service (Bios *bios, DosplugRegisters *r)
{
  gboolean frozen = bios->pc->session->frozen_clock != 0;
  uint32_t count = frozen ? wall_ticks (bios) : ticks (bios);
  struct tm now = { 0 };

  if (high (r->ax) == GET_TIME || high (r->ax) == GET_DATE)
    gmtime_r (&(time_t){ wall_time (bios) / G_USEC_PER_SEC }, &now);
  set_flag (r, FLAG_CARRY, FALSE);
  switch (high (r->ax))
    {
    case GET_TICKS:
      r->ax = frozen ? 0 : pc_byte (bios->pc, DATA_SEGMENT, DATA_MIDNIGHT);
      r->cx = (uint16_t) (count >> 16);
      r->dx = (uint16_t) count;
      pc_set_byte (bios->pc, DATA_SEGMENT, DATA_MIDNIGHT, 0);
      break;
    case SET_TICKS:
      set_ticks (bios, (uint32_t) r->cx << 16 | r->dx);
      break;
    case GET_TIME:
      r->cx = decimal_pair (now.tm_hour, now.tm_min);
      r->dx = decimal_pair (now.tm_sec, 0);
      break;
    case GET_DATE:
      r->cx = decimal_pair ((now.tm_year + TM_FIRST_YEAR) / 100, now.tm_year % 100);
      r->dx = decimal_pair (now.tm_mon + 1, now.tm_mday);
      break;
    default:
      set_flag (r, FLAG_CARRY, TRUE);
      break;
    }
  return TRUE;
}
