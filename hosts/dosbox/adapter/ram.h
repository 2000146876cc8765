/* Finds the emulator's RAM by the mark that DOSPLUG.COM has put there. */
#ifndef HOSTS_DOSBOX_ADAPTER_RAM_H
#define HOSTS_DOSBOX_ADAPTER_RAM_H

#include <stdint.h>

/* For the stub at that segment, during the handshake. NULL unless there is exactly one such place.
 */
uint8_t *ram_find (uint16_t segment);

/* Call it when the emulator may have freed its RAM. Something harmless is there afterwards. */
void ram_keep_mapped (uint8_t *ram);

#endif
