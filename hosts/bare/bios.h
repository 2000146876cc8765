/* As much of a BIOS as command-line programs use. */
#ifndef HOSTS_BARE_BIOS_H
#define HOSTS_BARE_BIOS_H

#include "hosts/bare/machine.h"

enum
{
  BIOS_TRAP = 0xFE, /* the INT in each of the ROM's stubs */
  BIOS_TICK_MICROSECONDS = 54925
};

Bios *bios_new (Machine *machine);
/* Writes out its text first. */
void bios_free (Bios *bios);
/* Writes the ROM, the vector table and the data area. */
void bios_install (Bios *bios);

/* Serves INT BIOS_TRAP. FALSE if it did not come from a stub. */
gboolean bios_trap (Bios *bios, DosplugRegisters *registers);
/* Before DOS is called: the BIOS's text must come before DOS's. */
void bios_yield_to_dos (Bios *bios);
/* Sleeps until there may be input, or the next tick. */
void bios_await_key (Bios *bios);
void bios_tick (Bios *bios);
gboolean bios_timer_is_hooked (const Bios *bios);

#endif
