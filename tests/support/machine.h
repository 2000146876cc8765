/* A host with no CPU, for tests, fuzzers and benchmarks: memory, streams and a scratch drive. Its
 * user plays the guest, by setting registers and memory and making calls through the public ABI. */
#ifndef TESTS_SUPPORT_MACHINE_H
#define TESTS_SUPPORT_MACHINE_H

#include <glib.h>
#include <stdbool.h>

#include "dosplug.h"

enum
{
  MACHINE_MEMORY = 0x100000,
  MACHINE_STREAMS = DOSPLUG_PRINTER + 1,
  MACHINE_OUTPUT_LIMIT = 1 << 20
};

typedef struct
{
  GByteArray *input, *output; /* output beyond the limit is dropped */
  uint32_t next;              /* of the input */
  bool open;                  /* more input may come: at its end the answer is AGAIN, not END */
  int32_t failure;            /* if not 0, what a read or write returns */
} MachineStream;

typedef struct
{
  const DosplugApi *api;
  DosplugHost host; /* may be changed until machine_create */
  Dosplug *dos;
  DosplugRegisters r;
  uint8_t *memory;
  MachineStream streams[MACHINE_STREAMS];
  char *scratch; /* a directory of its own, which goes with it */
  char *root;    /* drive C:, inside that */
} Machine;

/* With handles 0 and 1 redirected, and no instance yet. */
Machine *machine_new (const DosplugApi *api);
void machine_free (Machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Machine, machine_free)

/* Makes the instance. Settings go between this and machine_start. */
DosplugStatus machine_create (Machine *machine);
/* Mounts C: and starts `program`, which may be NULL. */
DosplugStatus machine_start (Machine *machine, const char *program, const char *tail);

/* An INT instruction, by the short cut. */
static inline DosplugResult
machine_int (Machine *machine, uint8_t vector)
{
  return machine->api->service (machine->dos, vector, &machine->r);
}
/* From guest code that DOS has called: IRET, and the trap that it returns to. */
DosplugResult machine_return (Machine *machine);

static inline uint8_t *
machine_at (const Machine *machine, uint16_t segment, uint16_t offset)
{
  return machine->memory + ((uint32_t) segment * 16 + offset) % MACHINE_MEMORY;
}

/* Writes a file on the host, by its path below C:, with any directories that it needs. */
void machine_put_file (const Machine *machine, const char *name, const void *data, size_t size);

#endif
