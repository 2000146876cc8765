/* dosplug's tracing extension.                                         SPDX-License-Identifier: MIT
 *
 *     trace = api->extension (DOSPLUG_TRACE);
 *     trace->attach (dos, &sink);                  from now on, the sink gets every record
 *         trace->format (record, DOSPLUG_TRACE_JSON, line, sizeof line);        in the sink
 *     trace->detach (dos, NULL);
 *
 * The rules of dosplug.h hold here too. docs/regression-testing.md gives the format.
 */
#ifndef DOSPLUG_TRACE_H
#define DOSPLUG_TRACE_H

#include <string.h>

#include "dosplug.h"

#define DOSPLUG_TRACE "dosplug.trace/1"
#define DOSPLUG_TRACE_FORMAT "dosplug-trace"
#define DOSPLUG_TRACE_FORMAT_VERSION 1

/* ---- Records ---- */

/* What the call table says of a value. */
typedef enum DosplugTraceKind
{
  /* Any two true DOSes agree on these. */
  DOSPLUG_TRACE_NUMBER = 0,
  DOSPLUG_TRACE_BITS = 1, /* flags, modes and codes */
  DOSPLUG_TRACE_CHARACTER = 2,
  DOSPLUG_TRACE_TEXT = 3, /* bytes: a path, a name or data */

  /* They need not agree on these. */
  DOSPLUG_TRACE_SEGMENT = 4,
  DOSPLUG_TRACE_POINTER = 5, /* the segment is the high word */
  DOSPLUG_TRACE_MEMORY_SIZE = 6,
  DOSPLUG_TRACE_DISK_SIZE = 7,
  DOSPLUG_TRACE_CLOCK = 8,
  DOSPLUG_TRACE_STAMP = 9,      /* of a file: the date is the high word */
  DOSPLUG_TRACE_NEW_NAME = 10,  /* bytes: a path whose last part DOS made up */
  DOSPLUG_TRACE_PRIVATE = 11,   /* DOS's own state, which the program only hands back */
  DOSPLUG_TRACE_INCIDENTAL = 12 /* DOS may read it, but the program need not have set it */
} DosplugTraceKind;

/* This structure is fixed. */
typedef struct DosplugTraceValue
{
  const char *name;
  DosplugTraceKind kind;
  uint32_t undefined; /* the bits of `number` that mean nothing */
  int64_t number;
  const uint8_t *bytes; /* NULL for a number */
  uint32_t count;
} DosplugTraceValue;

typedef struct DosplugTraceList
{
  DosplugTraceValue *values;
  uint32_t count;
} DosplugTraceList;

/* NULL if the list has no value of that name. */
static inline DosplugTraceValue *
dosplug_trace_value (DosplugTraceList list, const char *name)
{
  for (uint32_t i = 0; i < list.count; i++)
    if (strcmp (list.values[i].name, name) == 0)
      return &list.values[i];
  return NULL;
}

typedef enum DosplugTraceType
{
  DOSPLUG_TRACE_START = 0,      /* the first record; its context is the run's set-up */
  DOSPLUG_TRACE_CALL = 1,       /* a whole call */
  DOSPLUG_TRACE_UNFINISHED = 2, /* its arguments: other calls come before its end, if it has one */
  DOSPLUG_TRACE_RESUMED = 3,    /* the results of an unfinished call */
  DOSPLUG_TRACE_HANDLER = 4,    /* the answer of the program's INT 23h or 24h handler */
  DOSPLUG_TRACE_END = 5         /* the last record; its context says how the run ended */
} DosplugTraceType;

/* As a trace file spells them. */
#define DOSPLUG_TRACE_TYPE_NAMES "start", "call", "unfinished", "resumed", "handler", "end"

enum
{
  DOSPLUG_TRACE_NO_ERROR = -1
};

typedef struct DosplugTraceRecord
{
  uint32_t size;
  DosplugTraceType type;
  uint64_t number; /* of the call, from 1 */
  uint32_t depth;  /* how many calls are under way around it */
  const char *process;
  uint16_t psp;
  uint8_t vector;
  const char *name;           /* as in the call table */
  DosplugRegisters registers; /* the caller's, as it made the call */
  int32_t error;
  DosplugTraceList in, out;
  DosplugTraceList context; /* what DOS took from the host meanwhile: input and the time */
} DosplugTraceRecord;

typedef enum DosplugTraceStyle
{
  DOSPLUG_TRACE_JSON = 0, /* a line of a trace file */
  DOSPLUG_TRACE_PLAIN = 1 /* for people; long data is cut short */
} DosplugTraceStyle;

/* ---- The extension ---- */

typedef struct DosplugTraceSink
{
  uint32_t size;
  void *context;
  /* The record is borrowed. Of this library, the callback may use `format` alone. */
  void (*record) (void *context, const DosplugTraceRecord *record);
  const char *command; /* NULL, or the words after `dosplug run` that would repeat the run */
  uint32_t foreign;    /* not 0 if the calls will come through `enter` and `leave` */

  /* NULL, or asked as each call begins, to try what the program would do with another answer. It
   * returns NULL, or a record whose `error` and `out` the program is to get in place of DOS's. If
   * it also sets `*instead`, DOS does not carry the call out. Both records are borrowed. */
  const DosplugTraceRecord *(*force) (void *context, const DosplugTraceRecord *call,
                                      uint32_t *instead);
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

  /* Copies `sink`, and gives it the first record. Fails if there is a sink already. The fast paths
   * are off until `detach`. */
  DosplugStatus (*attach) (Dosplug *dos, const DosplugTraceSink *sink);
  /* Gives the sink the last records, and forgets it. `failure` is NULL, or why the host stopped the
   * run. Call it before `destroy`. */
  void (*detach) (Dosplug *dos, const char *failure);

  /* These trace another DOS, through an instance that can read the guest's memory and is never
   * started. They do nothing without a sink, and never write to the guest.
   *
   * Call `enter` before that DOS's handler of INT 20h, 21h or 27h, with the registers as the caller
   * has them: CS:IP just past its INT, and nothing pushed. Call `leave` after the handler, with the
   * registers as its IRET will leave them, wherever that leads: the tracer pairs the two by SS:SP,
   * so it sees when an EXEC enters a child and when an exit comes back to the parent. Calls may
   * nest. */
  void (*enter) (Dosplug *dos, uint8_t vector, const DosplugRegisters *registers,
                 const DosplugTraceProcess *process);
  void (*leave) (Dosplug *dos, const DosplugRegisters *registers);

  /* Write printable ASCII with no line end, as snprintf does: they return the whole length, and
   * store what fits. `format_value` is in the plain style; it begins at byte `from`. Any thread. */
  uint32_t (*format) (const DosplugTraceRecord *record, DosplugTraceStyle style, char *text,
                      uint32_t size);
  uint32_t (*format_value) (const DosplugTraceValue *value, uint32_t from, char *text,
                            uint32_t size);

  /* For a record that was read back from a trace: fills in each value's `kind` and `undefined`,
   * from its name and the record's vector and AX. Any thread. */
  void (*describe) (DosplugTraceRecord *record);
  /* Sets a recorded call up to be made again, on a started instance: puts its arguments into
   * `registers`, and into guest memory where those registers or the DTA then point. The first
   * 40 KiB of `spare_segment` take what has no place of its own. */
  void (*stage) (Dosplug *dos, const DosplugTraceRecord *record, uint16_t spare_segment,
                 DosplugRegisters *registers);

  /* As `enter` and `leave`, for a host that lets the sink force answers. These may change
   * `registers`, which the host then gives to DOS or to the caller, and write to guest memory. */
  void (*before) (Dosplug *dos, uint8_t vector, DosplugRegisters *registers,
                  const DosplugTraceProcess *process);
  void (*after) (Dosplug *dos, DosplugRegisters *registers);

  /* Visits each value that a record can have: the name of its call, "in" or "out", and its own
   * name. Each call is also visited once with the last two NULL. Static strings. Any thread. */
  void (*list_values) (void (*visit) (void *context, const char *call, const char *list,
                                      const char *value),
                       void *context);
} DosplugTraceApi;

#endif
