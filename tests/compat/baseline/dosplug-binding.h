/* dosplug's binding extension.                                         SPDX-License-Identifier: MIT
 *
 * For emulators in the style of DOSBox: a table of callbacks that take no argument, registers in
 * variables, and memory behind functions such as `uint8_t readb (uint32_t)`. The extension makes
 * the glue at run time, so that such a host needs no global for its instance.
 *
 *     bind = api->extension (DOSPLUG_BINDING);
 *     bind->memory (&host, readers, 2, writers, 2, &memory);        before `create`
 *     bind->slot (dos, &slot, &callbacks[n], &binding);             after it
 *
 * The rules of dosplug.h hold here too. A call through a binding costs some tens of nanoseconds
 * more than a plain one. docs/embedding.md has an example.
 */
#ifndef DOSPLUG_BINDING_H
#define DOSPLUG_BINDING_H

#include "dosplug.h"

#define DOSPLUG_BINDING "dosplug.binding/1"

typedef struct DosplugBinding DosplugBinding;

/* Any function. Cast to it and from it. */
typedef void (*DosplugFunction) (void);

/* One of the emulator's memory functions, in the platform's C calling convention:
 *
 *     VALUE reader ([void *object,] ADDRESS address);
 *     void  writer ([void *object,] ADDRESS address, VALUE value);
 *
 * Both types are unsigned integers, given by their sizeof. This structure is fixed. */
typedef struct DosplugAccessor
{
  DosplugFunction function;
  void *object;         /* passed first, unless it is NULL */
  uint8_t width;        /* how many bytes it moves, the first being the lowest: 1, 2, 4 or 8 */
  uint8_t address_size; /* 4 or 8 */
  uint8_t value_size;   /* 1, 2, 4 or 8, and at least `width` */
} DosplugAccessor;

/* Indexes of `registers` in a slot: the order of DosplugRegisters. */
enum
{
  DOSPLUG_SLOT_AX,
  DOSPLUG_SLOT_BX,
  DOSPLUG_SLOT_CX,
  DOSPLUG_SLOT_DX,
  DOSPLUG_SLOT_SI,
  DOSPLUG_SLOT_DI,
  DOSPLUG_SLOT_BP,
  DOSPLUG_SLOT_SP,
  DOSPLUG_SLOT_DS,
  DOSPLUG_SLOT_ES,
  DOSPLUG_SLOT_SS,
  DOSPLUG_SLOT_CS,
  DOSPLUG_SLOT_IP,
  DOSPLUG_SLOT_FLAGS,
  DOSPLUG_SLOT_REGISTERS
};

/* A callback that takes no argument. It reads the registers, calls `service`, and writes back those
 * that changed. Zero it, then fill it in. What it points at must outlive the binding. */
typedef struct DosplugSlot
{
  uint32_t size;
  uint8_t vector;      /* for `service`; usually DOSPLUG_TRAP */
  uint8_t result_size; /* the sizeof the callback's unsigned result; 0 if it is void */

  /* Where the emulator keeps each register, or its low half. FLAGS may be NULL for a trap. */
  uint16_t *registers[DOSPLUG_SLOT_REGISTERS];
  /* Where it keeps a segment's base address, if it does. That is written with the segment. */
  uint32_t *bases[DOSPLUG_SLOT_REGISTERS];

  /* The callback's result is 0 after DOSPLUG_DONE. After any other answer it is what this function
   * returns, or without one, the answer itself. The registers have been written back by then. It
   * may use or destroy the instance, but not release this binding. */
  uint64_t (*attend) (void *context, DosplugResult answer);
  void *context;
} DosplugSlot;

/* On failure these set `*binding` to NULL and change nothing else: DOSPLUG_ERROR_INVALID for a bad
 * description, DOSPLUG_ERROR_IO if the system gives no executable memory. */
typedef struct DosplugBindingApi
{
  uint32_t size;

  /* Sets `read_memory` and `write_memory` in `host` to functions that go through the accessors,
   * using the widest that fits and is aligned. Each list needs one of width 1, and is copied. The
   * host's `context` stays its own. Release the binding after `destroy`. Any thread. */
  DosplugStatus (*memory) (DosplugHost *host, const DosplugAccessor *readers, uint32_t reader_count,
                           const DosplugAccessor *writers, uint32_t writer_count,
                           DosplugBinding **binding);
  /* Copies `slot` and sets `*callback` to a new function. Calling that is a use of the instance. */
  DosplugStatus (*slot) (Dosplug *dos, const DosplugSlot *slot, DosplugFunction *callback,
                         DosplugBinding **binding);
  /* Frees a binding, whose functions must not be called again. NULL is allowed. */
  void (*release) (DosplugBinding *binding);
} DosplugBindingApi;

#endif
