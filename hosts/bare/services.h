/* What the BIOS's parts share. */
#ifndef HOSTS_BARE_SERVICES_H
#define HOSTS_BARE_SERVICES_H

#include "hosts/bare/bios.h"
#include "hosts/common/bios-streams.h"

enum
{
  DATA_SEGMENT = 0x40 /* the BIOS data area */
};

struct Bios
{
  Machine *machine;

  BiosStreams streams;
  gboolean screen_was_used;
  int64_t last_tick; /* on the monotonic clock */
  int64_t wake_time; /* of INT 15h's wait, or 0 */
};

/* A service sees the registers as its caller had them, FLAGS included. It returns FALSE to be
 * called again, once it has slept. */
typedef gboolean (*Service) (Bios *bios, DosplugRegisters *r);

void video_install (Bios *bios);
gboolean video_service (Bios *bios, DosplugRegisters *r);
/* Says, once, that the program has drawn on the screen that nobody sees. */
void video_notice_drawing (Bios *bios);

void clock_install (Bios *bios);
gboolean clock_service (Bios *bios, DosplugRegisters *r);
gboolean clock_wait (Bios *bios, uint32_t microseconds);
void clock_tick (Bios *bios);

#endif
