/* The hooks by which the tracer sees calls. While they are set, the fast paths are off, so that it
 * sees every call. */
#ifndef CORE_OBSERVER_H
#define CORE_OBSERVER_H

#include "core/guest/registers.h"

/* Both get the registers as the caller has them: CS:IP just past its INT, and nothing pushed.
 * Changes that they make to them count.
 *
 * Calls nest (EXEC, INT 23h, 24h, 28h), and a call leaves with the SS:SP that it entered with,
 * except that INT 25h and 26h leave the flags on the stack and a DOS 2 EXEC keeps no register.
 * A call that waits, or is retried after INT 24h, enters once. Some never leave: those that end a
 * program, one cut short by Ctrl-C (which then enters anew), and one that an INT 24h handler
 * unwinds. When a child ends, its parent leaves the EXEC, and `child_ended` is true. */
typedef struct
{
  void (*enter) (void *data, uint8_t vector, Registers *r);
  void (*leave) (void *data, Registers *r, bool child_ended);

  /* What a call learns from outside the guest's memory. Any of these may be NULL. */
  /* Input that was taken, or only looked at. `count` may be a DOSPLUG_STREAM code. */
  void (*input) (void *data, DosplugStream stream, const uint8_t *bytes, int32_t count, bool taken);
  /* "clock", before any offset; or "position", of a redirected stream. */
  void (*reading) (void *data, const char *name, int64_t value);
  /* INT 24h has answered AL; or INT 23h has answered 1 to abort or 0 to go on. */
  void (*answered) (void *data, uint8_t vector, uint8_t answer);
  /* A process has been made of the program at this path. Before DOS 3, guest memory does not hold
   * it. */
  void (*loaded) (void *data, const char *path);

  void *data;
} Observer;

#define OBSERVE(dos, event, ...)                                                                   \
  ((dos)->observer.event ? (dos)->observer.event ((dos)->observer.data, __VA_ARGS__) : (void) 0)

#endif
