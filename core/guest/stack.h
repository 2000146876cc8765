/* The guest's stack. */
#ifndef CORE_GUEST_STACK_H
#define CORE_GUEST_STACK_H

#include "core/calls/calls.h"
#include "core/guest/guest.h"

static inline Far
stack_top (const Registers *r)
{
  return far_at (r->ss, r->sp);
}

static inline void
set_stack (Registers *r, Far top)
{
  r->ss = top.segment;
  r->sp = top.offset;
}

static inline void
jump_to (Registers *r, Far target)
{
  r->cs = target.segment;
  r->ip = target.offset;
}

void push_word (const Dos *dos, Registers *r, uint16_t value);
uint16_t pop_word (const Dos *dos, Registers *r);
/* CS, IP and the flags, as INT and IRET move them. */
void push_interrupt_frame (const Dos *dos, Registers *r);
void pop_interrupt_frame (const Dos *dos, Registers *r);
/* Every register, as a CallerFrame. */
void push_caller_frame (const Dos *dos, Registers *r);
void pop_caller_frame (const Dos *dos, Registers *r);
/* What an INT instruction at CS:IP does. */
void enter_handler (const Dos *dos, Registers *r, Far handler);
/* And what a far CALL does. */
void call_far (const Dos *dos, Registers *r, Far target);

#endif
