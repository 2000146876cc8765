/* As much of a BIOS as text programs use, with drivers for XMS and EMS. */
#ifndef HOSTS_PC_BIOS_BIOS_H
#define HOSTS_PC_BIOS_BIOS_H

#include "hosts/pc/pc.h"

enum
{
  BIOS_TRAP = 0xFE, /* the INT in each of the ROM's stubs */
  BIOS_TICK_MICROSECONDS = 54925
};

Bios *bios_new (Pc *pc);
/* DOS's CON, by way of the BIOS's key buffer and video memory. */
ConsoleDriver bios_console (Bios *bios);
/* Writes the ROM, the vector table and the data area. */
void bios_install (Bios *bios);
/* Writes out its text and gives the terminal back. Call it before session_finish. */
void bios_finish (Bios *bios);
void bios_free (Bios *bios);

/* Serves INT BIOS_TRAP. FALSE if it did not come from a stub. */
gboolean bios_trap (Bios *bios, DosplugRegisters *registers);
/* Before DOS is called: the BIOS's text must come before DOS's. */
void bios_flush (Bios *bios);

/* Sleep until the next tick; the first also wakes when there may be input. */
void bios_await_key (Bios *bios);
void bios_await_interrupt (Bios *bios);

/* At each of the PC's ticks. TRUE if the tick count has advanced. */
gboolean bios_tick (Bios *bios);

/* Gives the terminal its own screen back, until the next tick. Safe in a signal handler. */
void bios_release_screen (Bios *bios);

#endif
