/* Takes the place of the CPU in a replay. It makes calls on an instance, and answers for the guest
 * code that DOS calls. */
#ifndef CLI_REGRESSION_REPLAY_REPLAY_CPU_H
#define CLI_REGRESSION_REPLAY_REPLAY_CPU_H

#include "cli/regression/traces/record.h"
#include "hosts/run/cpuless.h"

/* DOS's memory ends below these, so nothing that a replay stages can land on its structures. */
enum
{
  SEGMENT_DS = 0xB000,
  SEGMENT_ES = 0xC000,
  SEGMENT_DTA = 0xD000,
  SEGMENT_SPARE = 0xF000, /* the stacks are at its end */
  SEGMENT_CODE = 0xFFFF,  /* no code is there: handlers are at their vector's number */
  REPLAY_DEPTH_MAX = 64
};

typedef struct
{
  const uint8_t *bytes;
  uint32_t count;
  int32_t next; /* after those: a byte that may be looked at, or a DOSPLUG_STREAM code */
} StreamInput;

typedef struct
{
  Cpuless *cpuless;
  uint8_t entries[256 * 4]; /* the vectors, before any program has hooked them */

  StreamInput inputs[DOSPLUG_PRINTER + 1];
  int64_t clock, position;
} ReplayCpu;

/* Where the guest would go on. */
typedef enum
{
  RETURN_CALLER,
  RETURN_HANDLER,
  RETURN_ELSEWHERE,
  RETURN_EXITED
} ReturnPoint;

/* Starts a process with no code. `options` must outlive it. */
ReplayCpu *replay_cpu_new (const RunOptions *options, uint32_t redirected, uint16_t end_segment,
                           GError **error);
void replay_cpu_free (ReplayCpu *cpu);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ReplayCpu, replay_cpu_free)

uint16_t replay_cpu_word (const ReplayCpu *cpu, uint16_t segment, uint16_t offset);

/* Makes a call, on the stack for that depth. With `stops_in_handler` it stops in an INT 23h or 24h
 * handler; otherwise such a handler says to go on, or to fail. */
ReturnPoint replay_cpu_call (ReplayCpu *cpu, uint8_t vector, uint32_t depth,
                             gboolean stops_in_handler, DosplugRegisters *r);
/* Returns from the handler that `r` stopped in: by IRET, or to ask for an abort, by RETF with
 * carry.
 */
ReturnPoint replay_cpu_return (ReplayCpu *cpu, gboolean aborts, gboolean stops_in_handler,
                               DosplugRegisters *r);

#endif
