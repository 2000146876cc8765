/* The halves of a register, and the flags. */
#ifndef HOSTS_RUN_REGISTERS_H
#define HOSTS_RUN_REGISTERS_H

#include "dosplug.h"

#include <glib.h>

enum
{
  FLAG_CARRY = 0x0001,
  FLAG_ZERO = 0x0040,
  FLAG_TRAP = 0x0100,
  FLAG_INTERRUPT = 0x0200
};

static inline uint8_t
high (uint16_t word)
{
  return (uint8_t) (word >> 8);
}
static inline uint8_t
low (uint16_t word)
{
  return (uint8_t) word;
}
static inline uint16_t
pair (unsigned high_byte, unsigned low_byte)
{
  return (uint16_t) (high_byte << 8 | (low_byte & UINT8_MAX));
}

static inline void
set_flag (DosplugRegisters *r, uint16_t flag, gboolean on)
{
  r->flags = on ? r->flags | flag : r->flags & (uint16_t) ~flag;
}

#endif
