/* Interrupts, and memory outside the shell's own segment. Most of it is in cpu.s. */
#ifndef DOS_SHELL_SYSTEM_MACHINE_H
#define DOS_SHELL_SYSTEM_MACHINE_H

#include "system/types.h"

typedef struct
{
  uint16_t ax, bx, cx, dx; /* what the last interrupt gave */
  uint16_t si, di;         /* for the next one */
  uint16_t es;             /* for the next one alone; 0 is the shell's own segment */
} Registers;

extern Registers cpu;
extern uint16_t psp; /* the shell's, which is also the segment of the resident part */

/* True if carry comes back clear. It goes in set, so a call that this DOS lacks has failed. */
bool int10 (uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx);
bool int21 (uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx);
bool int2f (uint16_t ax, uint16_t bx, uint16_t cx, uint16_t dx);

uint16_t data_segment (void);
uint8_t far_byte (uint16_t segment, uint16_t offset);
uint16_t far_word (uint16_t segment, uint16_t offset);
uint16_t far_length (uint16_t segment, uint16_t offset);
void far_move (uint16_t to_segment, uint16_t to, uint16_t from_segment, uint16_t from,
               uint16_t count);
void far_read (uint16_t segment, uint16_t offset, void *data, uint16_t count);
void far_write (uint16_t segment, uint16_t offset, const void *data, uint16_t count);
void far_set_byte (uint16_t segment, uint16_t offset, uint8_t value);
void far_set_word (uint16_t segment, uint16_t offset, uint16_t value);
NORETURN void far_jump (uint16_t segment, uint16_t offset);

/* Empties the stack and calls shell_main. */
NORETURN void restart (uint16_t event);
NORETURN void shell_main (uint16_t event);

#endif
