/* Where libx86emu differs from a PC without a coprocessor. */
#ifndef HOSTS_X86EMU_GAPS_H
#define HOSTS_X86EMU_GAPS_H

#include "hosts/pc/pc.h"

#include <x86emu.h>

/* TRUE if a PC would not have raised this interrupt, and the CPU should go on. Otherwise CS:IP is
 * made what the interrupt's frame should hold. */
gboolean gaps_absorb_interrupt (x86emu_t *emu, Pc *pc, uint8_t vector, unsigned type);

#endif
