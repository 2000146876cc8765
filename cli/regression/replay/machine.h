/* A machine with memory and no CPU. It makes calls on an instance, and stands in for the guest code
 * that DOS calls out to. */
#ifndef CLI_REGRESSION_REPLAY_MACHINE_H
#define CLI_REGRESSION_REPLAY_MACHINE_H

#include "cli/regression/traces/record.h"
#include "hosts/run/session.h"

/* DOS's memory ends below these, so nothing that a replay stages can land on its structures. */
enum
{
  SEGMENT_DS = 0xB000,
  SEGMENT_ES = 0xC000,
  SEGMENT_DTA = 0xD000,
  SEGMENT_SPARE = 0xF000, /* the stacks are at its end */
  SEGMENT_CODE = 0xFFFF,  /* no code is there: handlers are at their vector's number */
  MACHINE_DEPTH = 64
};

typedef struct
{
  const uint8_t *bytes;
  uint32_t count;
  int32_t next; /* after those: a byte that may be looked at, or a DOSPLUG_STREAM code */
} Feed;

typedef struct
{
  Session *session;
  uint8_t *memory;
  FILE *nowhere;
  uint8_t entries[256 * 4]; /* the vectors, before any program has hooked them */
  DosplugRegisters first;   /* as `start` gave them */
  Feed feeds[DOSPLUG_PRINTER + 1];
  int64_t clock, position;
} Machine;

/* Where the guest would go on. */
typedef enum
{
  LANDING_CALLER,
  LANDING_HANDLER,
  LANDING_ELSEWHERE,
  LANDING_EXITED
} Landing;

/* Starts a process with no code. `options` must outlive the machine. */
Machine *machine_new (const RunOptions *options, uint32_t redirected, uint16_t end_segment,
                      GError **error);
void machine_free (Machine *machine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Machine, machine_free)

uint16_t machine_word (const Machine *machine, uint16_t segment, uint16_t offset);

/* Makes a call, on the stack for that depth. With `stops_in_handler` it lands in an INT 23h or 24h
 * handler; otherwise such a handler says to go on, or to fail. */
Landing machine_call (Machine *machine, uint8_t vector, uint32_t depth, gboolean stops_in_handler,
                      DosplugRegisters *r);
/* Returns from the handler that `r` landed in: by IRET, or to ask for an abort, by RETF with carry.
 */
Landing machine_return (Machine *machine, gboolean aborts, gboolean stops_in_handler,
                        DosplugRegisters *r);

#endif
