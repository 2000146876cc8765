/* Reads and writes memory in other segments: the part of cpu.h that needs no assembly. */
#include "system/cpu.h"

Registers cpu;
uint16_t psp;

void
far_read (uint16_t segment, uint16_t offset, void *data, uint16_t count)
{
  far_move (data_segment (), OFFSET (data), segment, offset, count);
}

void
far_write (uint16_t segment, uint16_t offset, const void *data, uint16_t count)
{
  far_move (segment, offset, data_segment (), OFFSET (data), count);
}

void
far_set_byte (uint16_t segment, uint16_t offset, uint8_t value)
{
  far_write (segment, offset, &value, 1);
}

void
far_set_word (uint16_t segment, uint16_t offset, uint16_t value)
{
  far_write (segment, offset, &value, 2);
}
