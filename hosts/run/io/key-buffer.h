/* The BIOS's ring of keys, in its data area. A key is its scan code and then its character. */
#ifndef HOSTS_RUN_IO_KEY_BUFFER_H
#define HOSTS_RUN_IO_KEY_BUFFER_H

#include <glib.h>
#include <stdint.h>

enum
{
  BIOS_DATA_SHIFTS = 0x17,
  BIOS_DATA_SIZE = 0x100
};

/* `data` is the BIOS's data area. If the guest can write to it, 64 KiB and one byte must lie there.
 */
void key_buffer_init (uint8_t *data);
gboolean key_buffer_is_empty (const uint8_t *data);
gboolean key_buffer_is_full (const uint8_t *data);
uint16_t key_buffer_first (const uint8_t *data);
void key_buffer_drop (uint8_t *data);
/* FALSE if it is full. */
gboolean key_buffer_add (uint8_t *data, uint16_t key);

#endif
