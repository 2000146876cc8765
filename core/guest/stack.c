/* Pushes and pops words and register frames on the guest's stack. */
#include "core/guest/stack.h"

#include <string.h>

#include "core/dos.h"

/* The frame is usually there already. */
static void
push (const Dos *dos, Registers *r, const void *data, uint16_t size)
{
  r->sp -= size;
  guest_update (&dos->guest, stack_top (r), data, size);
}

static void
pop (const Dos *dos, Registers *r, void *data, uint16_t size)
{
  guest_load (&dos->guest, stack_top (r), data, size);
  r->sp += size;
}

void
push_word (const Dos *dos, Registers *r, uint16_t value)
{
  push (dos, r, &value, sizeof value);
}

uint16_t
pop_word (const Dos *dos, Registers *r)
{
  uint16_t value = 0;

  pop (dos, r, &value, sizeof value);
  return value;
}

void
push_interrupt_frame (const Dos *dos, Registers *r)
{
  const InterruptFrame frame = { r->ip, r->cs, r->flags };

  push (dos, r, &frame, sizeof frame);
}

static void
return_through (Registers *r, InterruptFrame frame)
{
  jump_to (r, far_at (frame.cs, frame.ip));
  r->flags = frame.flags;
}

void
pop_interrupt_frame (const Dos *dos, Registers *r)
{
  InterruptFrame frame;

  pop (dos, r, &frame, sizeof frame);
  return_through (r, frame);
}

void
push_caller_frame (const Dos *dos, Registers *r)
{
  const CallerFrame frame = { r->ax, r->bx, r->cx, r->dx, r->si,
                              r->di, r->bp, r->ds, r->es, { r->ip, r->cs, r->flags } };

  push (dos, r, &frame, sizeof frame);
}

void
pop_caller_frame (const Dos *dos, Registers *r)
{
  CallerFrame frame;

  pop (dos, r, &frame, sizeof frame);
  memcpy (r->words, &frame, offsetof (CallerFrame, ds)); /* AX to BP are in the same order */
  r->ds = frame.ds;
  r->es = frame.es;
  return_through (r, frame.interrupt);
}

void
enter_handler (const Dos *dos, Registers *r, Far handler)
{
  push_interrupt_frame (dos, r);
  jump_to (r, handler);
  set_flag (r, FLAG_INTERRUPT | FLAG_TRAP, false);
}

void
call_far (const Dos *dos, Registers *r, Far target)
{
  push_word (dos, r, r->cs);
  push_word (dos, r, r->ip);
  jump_to (r, target);
}
