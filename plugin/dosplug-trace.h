/* dosplug's tracing extension.                                         SPDX-License-Identifier: MIT
 *
 *     trace = api->extension (DOSPLUG_TRACE);
 *     trace->attach (dos, &sink);                      from now on, the sink gets every call
 *
 * The rules of dosplug.h hold here too. docs/regression-testing.md gives the format.
 */
#ifndef DOSPLUG_TRACE_H
#define DOSPLUG_TRACE_H

#include "dosplug.h"

#define DOSPLUG_TRACE "dosplug.trace/1"

typedef struct DosplugTraceCall DosplugTraceCall;

/* Where the calls go. The callback must not call back into the instance. */
typedef struct DosplugTraceSink
{
  uint32_t size;
  void *context;
  void (*call) (void *context, const DosplugTraceCall *call);
} DosplugTraceSink;

/* What a foreign DOS has as its current process and disk transfer address. From DOS 3 on they are
 * at 10h and 0Ch in the swappable data area. */
typedef struct DosplugTraceProcess
{
  uint16_t psp, dta_segment, dta_offset;
} DosplugTraceProcess;

typedef struct DosplugTraceApi
{
  uint32_t size;

  /* Copies `sink`. Fails if there is one already. The fast paths are off until `detach`. */
  DosplugStatus (*attach) (Dosplug *dos, const DosplugTraceSink *sink);
  /* Reports the calls that are still under way, and stops. Call it before `destroy`. */
  void (*detach) (Dosplug *dos);

  /* These trace another DOS, through an instance that can read the guest's memory and is never
   * started. They do nothing without a sink, and never write to the guest.
   *
   * Call `enter` before that DOS's handler of INT 20h, 21h, 25h, 26h, 27h or 2Fh, with the
   * registers as the caller has them: CS:IP just past its INT, and nothing pushed. Call `leave`
   * after the handler, with the registers as its IRET will leave them, wherever that leads: the
   * tracer pairs the two by CS:IP and SS:SP, so it sees when an EXEC enters a child and when an
   * exit comes back to the parent. Calls may nest. */
  void (*enter) (Dosplug *dos, uint8_t vector, const DosplugRegisters *registers,
                 const DosplugTraceProcess *process);
  void (*leave) (Dosplug *dos, const DosplugRegisters *registers);
} DosplugTraceApi;

#endif
