/* The guest's registers, with the byte halves that DOS's calls are written in. */
#ifndef CORE_GUEST_REGISTERS_H
#define CORE_GUEST_REGISTERS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "dosplug.h"

#if G_BYTE_ORDER != G_LITTLE_ENDIAN
#error "Registers and guest structures are laid over memory, which needs a little-endian host."
#endif

enum
{
  REGISTER_COUNT = 14
};

#define SPLIT(letter)                                                                              \
  union                                                                                            \
  {                                                                                                \
    uint16_t letter##x;                                                                            \
    struct                                                                                         \
    {                                                                                              \
      uint8_t letter##l, letter##h;                                                                \
    };                                                                                             \
  }

/* Another view of DosplugRegisters, so that a call works on the host's own copy. */
typedef union
{
  DosplugRegisters abi;
  uint16_t words[REGISTER_COUNT];
  struct
  {
    SPLIT (a);
    SPLIT (b);
    SPLIT (c);
    SPLIT (d);
    uint16_t si, di, bp, sp, ds, es, ss, cs, ip, flags;
    uint16_t missing, changed;
  };
} Registers;

#undef SPLIT

enum
{
  FLAG_CARRY = 0x0001,
  FLAG_ZERO = 0x0040,
  FLAG_TRAP = 0x0100,
  FLAG_INTERRUPT = 0x0200
};

static inline void
set_flag (Registers *r, uint16_t flag, bool on)
{
  r->flags = (uint16_t) (on ? r->flags | flag : r->flags & ~flag);
}

static inline uint32_t
join_words (uint16_t high, uint16_t low)
{
  return (uint32_t) high << 16 | low;
}
static inline uint16_t
high_word (uint32_t value)
{
  return (uint16_t) (value >> 16);
}
static inline uint16_t
low_word (uint32_t value)
{
  return (uint16_t) value;
}

#endif
