/* What the BIOS's parts share. */
#ifndef HOSTS_PC_BIOS_SERVICES_H
#define HOSTS_PC_BIOS_SERVICES_H

#include "hosts/pc/bios/bios.h"
#include "hosts/pc/chipset.h"
#include "hosts/run/bios-streams.h"

enum
{
  DATA_SEGMENT = 0x40, /* the BIOS data area */
  ROM_SEGMENT = 0xF000,
  XMS_ENTRY = 0xE420, /* in the ROM */
  KIBIBYTE = 1024
};

typedef struct Video Video;
typedef struct Keyboard Keyboard;
typedef struct Xms Xms;
typedef struct Ems Ems;

struct Bios
{
  Pc *pc;
  BiosStreams streams;
  Video *video;
  Keyboard *keyboard;
  Xms *xms; /* these two are NULL when switched off */
  Ems *ems;

  int64_t last_tick; /* on the monotonic clock */
  int64_t wake_time; /* of INT 15h's wait, or 0 */
};

/* A service sees the registers as its caller had them, FLAGS included. It returns FALSE to be
 * called again, once it has slept. */
typedef gboolean (*Service) (Bios *bios, DosplugRegisters *r);

/* Whether a program may want that interrupt: it has set the vector, or has a table of its own. */
gboolean bios_is_hooked (const Bios *bios, uint8_t vector);

gboolean system_service (Bios *bios, DosplugRegisters *r);

void clock_install (Bios *bios);
gboolean clock_service (Bios *bios, DosplugRegisters *r);
gboolean clock_wait (Bios *bios, uint32_t microseconds);
/* TRUE if the tick count has advanced. */
gboolean clock_tick (Bios *bios);

Keyboard *keyboard_new (Bios *bios); /* free it with g_free */
/* For the ConsoleDriver. */
int32_t keyboard_peek_for_dos (void *bios);
int32_t keyboard_read_for_dos (void *bios, void *data, uint32_t count);
gboolean keyboard_service (Bios *bios, DosplugRegisters *r);
gboolean keyboard_interrupt (Bios *bios, DosplugRegisters *r);
/* Sends the guest the next key or scan code, if they go that way. TRUE if there was one. */
gboolean keyboard_deliver (Keyboard *keyboard);
void keyboard_tick (Keyboard *keyboard);
/* Whether keys reach the guest as on a PC: by IRQ 1 and the BIOS's buffer. */
gboolean keyboard_is_emulated (const Keyboard *keyboard);

Xms *xms_new (Pc *pc); /* free it with g_free */
gboolean xms_service (Bios *bios, DosplugRegisters *r);

Ems *ems_new (Pc *pc);
void ems_free (Ems *ems);
gboolean ems_service (Bios *bios, DosplugRegisters *r);

#endif
